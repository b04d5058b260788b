// The kinds of classes that scalac writes.
import { Access, hasAccess, type ClassModel } from '../../../model/class-model.js';
import { listOf, once } from '../../../model/collections.js';
import type { Declarations } from '../../resolve/types/declarations.js';

export function isFromScala({ attributeNames = [] }: ClassModel): boolean {
  return attributeNames.some((name) => name === 'Scala' || name === 'ScalaSig' || name === 'TASTY');
}

export function isFromScala2({ attributeNames = [] }: ClassModel): boolean {
  return attributeNames.some((name) => name === 'ScalaSig' || name === 'ScalaInlineInfo');
}

export function isObject(model: ClassModel): boolean {
  return model.name.endsWith('$');
}

/**
 * Whether this is a mirror class: the `Obj` of static forwarders that scalac writes for an object with no companion.
 */
export function isMirror(model: ClassModel): boolean {
  return !hasAccess(model, Access.interface) && model.members.every(({ kind }) => kind !== 'constructor');
}

/** `Obj$` for `Obj`, and the other way round. */
export function scalaCompanionName(model: ClassModel): string {
  return isObject(model) ? model.name.slice(0, -1) : `${model.name}$`;
}

/** A companion and its supertypes, each looked up at most once. */
export interface Companion {
  readonly model: () => ClassModel | undefined;
  readonly supertypes: () => ClassModel[];
}

export function companionOf(owner: ClassModel, declarations: Declarations): Companion {
  const model = once(() => scalaClassNamed(scalaCompanionName(owner), declarations));
  return { model, supertypes: once(() => listOf(model()).flatMap((each) => supertypesOf(each, declarations))) };
}

export function scalaClassNamed(name: string, declarations: Declarations): ClassModel | undefined {
  const model = declarations.inputClassNamed(name);
  return model && isFromScala(model) ? model : undefined;
}

/** The possible outer classes. scalac records `Outer` even for a class that is nested in the object `Outer$`. */
export function outerOf(model: ClassModel): string[] {
  const outer = model.nestedClasses().find(({ name }) => name === model.name)?.outer;
  return outer === undefined ? [] : [outer, `${outer}$`];
}

/**
 * The class's Scala supertypes in the input, each before its own supertypes, and a later trait before an earlier one.
 */
export function supertypesOf(model: ClassModel, declarations: Declarations): ClassModel[] {
  const seen = new Set<string>();
  const basesFirst = ({ superName = '', interfaces }: ClassModel): ClassModel[] =>
    [superName, ...interfaces].flatMap((name) => {
      const parent = !seen.has(name) && scalaClassNamed(name, declarations);
      seen.add(name);
      return parent ? [...basesFirst(parent), parent] : [];
    });
  return basesFirst(model).reverse();
}
