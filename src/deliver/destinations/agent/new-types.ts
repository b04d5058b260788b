// Decides when, and in which class loader, the agent's runtime defines each generated class.
import { generatedClassBytes } from '../../../classfile/create-class.js';
import { isClassFile } from '../../../classfile/format/structure.js';
import { mentions } from '../../../classfile/quick-look.js';
import { readClass } from '../../../classfile/read-class.js';
import { entryNameOf, packageOf, type ClassModel } from '../../../model/class-model.js';
import { deferredVariablesIn } from '../../../model/deferred.js';
import { descriptorOfClass } from '../../../model/descriptor.js';
import { folderOf } from '../../../model/place.js';
import { kindOf } from '../../../model/site.js';
import { isClassEntry } from '../../../storage/archive/entry.js';
import type { Draft } from '../../draft.js';
import { refuseAgent } from './class-edit.js';

export interface NewType {
  readonly name: string;
  readonly bytes: Buffer;
  /** A class of the same package that can be loaded without loading any class that the agent edits. */
  readonly neighbour: string | undefined;
  readonly isInJar: boolean;
  /** The type is defined as soon as one of these classes loads: those of its package, and those that use it. */
  readonly triggers: ReadonlySet<string>;
}

/** `inJar` has the types that can also go into the agent's JAR, where `Class.forName` finds them without a trigger. */
export function newTypesOf(draft: Draft): { newTypes: NewType[]; inJar: Map<string, Buffer> } {
  const replacing = draft.plan.generated.find(({ replaces }) => replaces);
  if (replacing?.place)
    refuseAgent(replacing.place.source, 'it patches classes, and never swaps one for a generated one');
  const types = [...new Map(draft.plan.generated.map(({ model }) => [model.name, model])).values()].map((model) => {
    const [bytes, neighbours, triggers] = [bytesToDefine(model), new Array<ClassModel>(), new Set<string>()];
    const needs = typesMentionedIn(generatedClassBytes(model));
    return { name: model.name, bytes, needs, neighbours, triggers };
  });
  const edited = new Set(draft.plan.edited.map(({ name }) => name));
  for (const [path, bytes] of types.length ? classesOf(draft) : []) {
    for (const type of types) {
      const mayBeBeside = `/${folderOf(path)}`.endsWith(`/${folderOf(entryNameOf(type.name))}`);
      const isUser = mentions(bytes, descriptorOfClass(type.name));
      const model = mayBeBeside || isUser ? readClass(bytes).model : undefined;
      const isBeside = model !== undefined && packageOf(model.name) === packageOf(type.name);
      if (model && (isUser || isBeside)) type.triggers.add(model.name);
      if (isBeside) type.neighbours.push({ ...model, members: [], annotations: new Map() });
    }
  }

  const needed = (type: (typeof types)[number]): typeof types => {
    const all = new Set([type]);
    for (const each of all) for (const other of types) if (each.needs.includes(other.name)) all.add(other);
    return [...all];
  };
  for (const type of types)
    for (const other of needed(type)) for (const name of type.triggers) other.triggers.add(name);
  const standsAlone = ({ neighbours, needs }: (typeof types)[number]): boolean =>
    neighbours.length === 0 &&
    needs.every((name) => name.startsWith('java.') || types.some((other) => other.name === name));
  const inJar = types.filter((type) => draft.inputs.length === 0 || needed(type).every(standsAlone));
  const unreachable = types.find((type) => type.triggers.size === 0 && !inJar.includes(type));
  const reason = 'no class uses this type or shares its package, so nothing tells which class loader it is for';
  if (unreachable) refuseAgent(unreachable.name, reason);
  const isSafe = ({ name, superName = '', interfaces }: ClassModel): boolean =>
    !edited.has(name) && [superName, ...interfaces].every((supertype) => supertype.startsWith('java.'));
  return {
    newTypes: types.map((type) => ({
      ...type,
      neighbour: type.neighbours.find(isSafe)?.name,
      isInJar: inJar.includes(type),
    })),
    inJar: new Map(inJar.map(({ name, bytes }) => [entryNameOf(name), bytes])),
  };
}

export function isPackageInfo(model: ClassModel): boolean {
  return kindOf({ owner: model }) === 'package';
}

/**
 * A class cannot be removed from a JVM. So a new `package-info` is defined without its annotations, and gets them by an
 * edit, which can have deferred variables and be undone. Any other generated class is defined as it is.
 */
export function bytesToDefine(model: ClassModel): Buffer {
  if (isPackageInfo(model)) return generatedClassBytes({ ...model, annotations: new Map() });
  const annotations = [...model.annotations.values()].flat();
  const values = annotations.flatMap(({ annotation }) => annotation.elements.map(({ value }) => value));
  const [variable] = [...values, ...model.defaults.values()].flatMap(deferredVariablesIn);
  if (variable) refuseAgent(model.name, `a generated type cannot wait for the variable ${variable.name}`);
  return generatedClassBytes(model);
}

/** The classes of the input after the edit, each with its path. */
function* classesOf({ places, patch }: Draft): Generator<[string, Buffer]> {
  for (const archive of places.archives) {
    for (const entry of archive.entries.filter(isClassEntry)) {
      const bytes = patch.read({ archive, entry });
      if (isClassFile(bytes)) yield [archive.pathOf(entry), bytes];
    }
  }
}

function typesMentionedIn(bytes: Buffer): string[] {
  return [...bytes.toString().matchAll(/L([\p{L}\p{N}_$/]+)[;<]/gu)].map(([, name = '']) => name.replaceAll('/', '.'));
}
