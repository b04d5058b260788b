import type { Value } from '../model/annotation.js';
import type { ClassModel, Member, NestedClass, StoredAnnotation } from '../model/class-model.js';
import { once } from '../model/collections.js';
import { hasCode } from '../model/diagnostic.js';
import { annotationAttributesByName, readAnnotationAttribute } from './annotations/annotation-attributes.js';
import { readValue } from './annotations/annotation-codec.js';
import {
  findAttribute,
  hasAttribute,
  readerOf,
  readOptional,
  readStructure,
  type RawAttribute,
  type RawClass,
  type StoredClass,
} from './format/structure.js';
import { ClassFileMember } from './members/member.js';
import type { ClassContext } from './members/member-view.js';
import { readComponents } from './members/records.js';
import { mayHaveAnnotations, mentions } from './quick-look.js';

/** A parsed class. Rules edit `model`; `writeClass` then applies their edits to `raw`, the structure of the file. */
export interface ClassFile {
  readonly model: ClassModel;
  readonly bytes: Buffer;
  readonly raw: StoredClass;
  readonly members: readonly ClassFileMember[];
}

/** If `only` is given, annotations and defaults are decoded just for the class and the members with those indexes. */
export function readClass(bytes: Buffer, only?: readonly number[]): ClassFile {
  const raw = readStructure(bytes);
  const pool = raw.constant_pool;
  const name = pool.className(raw.this_class);
  const superName = raw.super_class ? pool.className(raw.super_class) : undefined;
  const members: ClassFileMember[] = [];
  const methodNames = once(
    () =>
      new Set(members.filter((each) => each.kind === 'method' && !each.recordCopy?.isCopy).map((each) => each.name)),
  );
  const context: ClassContext = { name, raw, members, methodNames, nestedClasses: once(() => readNestedClasses(raw)) };

  const record = superName === 'java.lang.Record' && findAttribute(pool, raw.attributes, 'Record');
  for (const component of record ? readComponents(record) : []) {
    members.push(new ClassFileMember(context, component, 'record-component'));
  }
  for (const field of raw.fields) members.push(new ClassFileMember(context, field, 'field'));
  for (const method of raw.methods) members.push(new ClassFileMember(context, method, 'method'));

  const wanted = only?.flatMap((index) => members[index] ?? []) ?? members;
  const { annotations, defaults, junkAttributes } = readAllAnnotations(raw, wanted);
  const attributeNames = raw.attributes.map(({ nameIndex }) => pool.utf8(nameIndex));
  const model: ClassModel = {
    name,
    majorVersion: raw.major_version,
    access: raw.access_flags,
    superName,
    interfaces: raw.interfaces.map((index) => pool.className(index)),
    signature: readOptional(findAttribute(pool, raw.attributes, 'Signature'), (reader) => pool.utf8(reader.u2())),
    nestedClasses: context.nestedClasses,
    members,
    attributeNames,
    isReweavable: isReweavable(raw.attributes[attributeNames.indexOf('org.aspectj.weaver.WeaverState')]),
    mentions: (text) => mentions(pool.raw, text),
    isSealed: attributeNames.includes('PermittedSubclasses'),
    annotations,
    defaults,
    junkAttributes,
  };
  return { model, bytes, raw, members };
}

/** AspectJ sets a bit in its `WeaverState` attribute if it has stored the unwoven class there. */
function isReweavable(weaverState: RawAttribute | undefined): boolean {
  return readOptional(weaverState, (reader) => (reader.u1() & 0x10) !== 0) ?? false;
}

function readAllAnnotations(
  raw: RawClass,
  members: readonly ClassFileMember[],
): Required<Pick<ClassModel, 'annotations' | 'defaults' | 'junkAttributes'>> {
  const pool = raw.constant_pool;
  const annotations = new Map<Member | undefined, StoredAnnotation[]>();
  const defaults = new Map<Member, Value>();
  const junkAttributes: string[] = [];
  const constants = pool.raw;
  if (!mayHaveAnnotations(constants)) return { annotations, defaults, junkAttributes };
  const codeMayHaveAnnotations = mentions(constants, 'TypeAnnotations');

  const read = (attributes: readonly RawAttribute[], member: ClassFileMember | undefined, inCode: boolean): void => {
    for (const attribute of attributes) {
      const name = pool.utf8(attribute.nameIndex);
      const known = annotationAttributesByName.get(name);
      if (known && (!inCode || known.form === 'type')) {
        try {
          const stored = readAnnotationAttribute(attribute, known, pool, member, inCode);
          if (stored.length > 0) annotations.set(member, annotations.get(member)?.concat(stored) ?? stored);
        } catch (error) {
          if ((known.visible && !inCode) || !hasCode(error, 'damaged-class')) throw error;
          junkAttributes.push(name);
        }
      } else if (!inCode && name === 'AnnotationDefault' && member?.kind === 'method') {
        defaults.set(member, readValue(readerOf(attribute), pool));
      } else if (!inCode && codeMayHaveAnnotations && name === 'Code') {
        read(member?.codeAttributes ?? [], member, true);
      }
    }
  };
  read(raw.attributes, undefined, false);
  const mayHold = (nameIndex: number): boolean => {
    const name = pool.utf8(nameIndex);
    return name === 'Code'
      ? codeMayHaveAnnotations
      : name === 'AnnotationDefault' || annotationAttributesByName.has(name);
  };
  for (const member of members) if (hasAttribute(member.raw, mayHold)) read(member.raw.attributes, member, false);
  return { annotations, defaults, junkAttributes };
}

export function readNestedClasses({ constant_pool: pool, attributes }: RawClass): NestedClass[] {
  const nested = readOptional(findAttribute(pool, attributes, 'InnerClasses'), (reader) =>
    reader.table(() => {
      const [name, outer, simpleName, access] = [reader.u2(), reader.u2(), reader.u2(), reader.u2()];
      return {
        name: pool.className(name),
        outer: outer ? pool.className(outer) : undefined,
        simpleName: pool.optionalUtf8(simpleName),
        access,
      };
    }),
  );
  return nested ?? [];
}
