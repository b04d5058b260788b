// Raises a class to version 49 (Java 5), the first in which the JVM reads annotations. From that version on, HotSpot
// also reads attributes that it skipped before, and rejects oddities that it let pass. A program must notice nothing
// but the edit. So we correct such a thing if no program can see the correction, and otherwise refuse the class.
import { containedIn, type Annotation } from '../../model/annotation.js';
import { firstAnnotatedVersion, type ClassModel, type StoredAnnotation } from '../../model/class-model.js';
import { annotationAttributesByName } from '../annotations/annotation-attributes.js';
import { ByteWriter } from '../format/bytes.js';
import { readCode, writeCode } from '../format/code.js';
import type { ConstantPool, PoolAppender } from '../format/constant-pool.js';
import {
  newAttribute,
  readerOf,
  withAttributes,
  writeStructure,
  type RawAttribute,
  type RawClass,
  type RawMember,
} from '../format/structure.js';
import type { ClassFile } from '../read-class.js';
import { assertLegalMembers, legalClassFlags, refuseRaise } from './old-flags.js';
import { assertLegalNames, withShortestUtf8 } from './old-texts.js';

/** We drop these attributes, or reflection would begin to show them. Tools like `javac -target jsr14` write them. */
const dormantAttributes = new Set(['Signature', 'EnclosingMethod']);

/** Writes `patched` as a class of version 49. It is the structure of `file` with the edits of `edited` applied. */
export function writeRaised(file: ClassFile, edited: ClassModel, patched: RawClass, appender: PoolAppender): Buffer {
  const { raw } = file;
  const pool = appender.snapshot();
  assertNothingWakes(file.model, edited);
  assertLegalMembers(raw);
  assertLegalNames(raw);

  const unedited = new Set([raw, ...raw.fields, ...raw.methods].flatMap(({ attributes }) => attributes));
  const raiseAttributes = (attributes: readonly RawAttribute[], holder: 'class' | 'field' | 'method'): RawAttribute[] =>
    attributes.flatMap((attribute) => {
      const name = pool.utf8(attribute.nameIndex);
      // An unedited annotation attribute is empty, or `assertNothingWakes` would have refused the class. We drop the
      // attribute, because even an empty table can make reflection throw.
      const isEmpty = annotationAttributesByName.get(name)?.visible && unedited.has(attribute);
      if (isEmpty || dormantAttributes.has(name)) return [];
      if (name === 'InnerClasses' && holder === 'class') return raiseInnerClasses(attribute, raw);
      return name === 'Code' && holder === 'method' ? raiseCode(attribute, pool) : attribute;
    });
  const raiseMembers = (members: readonly RawMember[], holder: 'field' | 'method'): RawMember[] =>
    members.map((member) => withAttributes(member, raiseAttributes(member.attributes, holder)));
  const raised: RawClass = {
    ...patched,
    major_version: firstAnnotatedVersion,
    minor_version: 0,
    access_flags: legalClassFlags(raw.access_flags, edited.name),
    fields: raiseMembers(patched.fields, 'field'),
    methods: raiseMembers(patched.methods, 'method'),
    attributes: raiseAttributes(patched.attributes, 'class'),
  };
  return writeStructure(raised, { count: pool.count, finish: () => withShortestUtf8(pool) });
}

/** Refuses a class with old annotations or defaults that the JVM ignores now, but would read after the raise. */
function assertNothingWakes(before: ClassModel, after: ClassModel): void {
  const visibleIn = (stored: readonly StoredAnnotation[]): Annotation[] =>
    stored.flatMap(({ annotation, visible }) => (visible ? [annotation, ...containedIn(annotation)] : []));
  for (const [member, stored] of before.annotations) {
    const kept = visibleIn((after.annotations.get(member) ?? []).filter(({ position }) => !position?.storage?.inCode));
    const woken = visibleIn(stored).find((annotation) => kept.includes(annotation));
    const holder = member?.name ?? 'the class';
    if (woken)
      refuseRaise(`@${woken.type} on ${holder}, which the JVM now ignores, would take effect; remove it first`);
  }
  for (const [member, value] of before.defaults) {
    if (after.defaults.get(member) === value)
      refuseRaise(`the default of ${member.name}, which the JVM now ignores, would take effect`);
  }
}

/** From version 49 on, HotSpot checks the flags of each entry, and rejects repeated entries and trailing bytes. */
function raiseInnerClasses(attribute: RawAttribute, { constant_pool: pool, this_class }: RawClass): RawAttribute {
  const reader = readerOf(attribute);
  const rows = new Map<string, number[]>();
  for (let left = reader.u2(); left > 0; left--) {
    const [inner, outer, simpleName, flags] = [reader.u2(), reader.u2(), reader.u2(), reader.u2()];
    const name = pool.className(inner);
    // HotSpot compares the entries without the flags that it does not know.
    const identity = [inner, outer, simpleName].join();
    if (!rows.has(identity)) rows.set(identity, [inner, outer, simpleName, legalClassFlags(flags, name)]);
    else if (outer && pool.className(outer) === pool.className(this_class))
      refuseRaise(`it lists its member ${name} twice, which reflection shows and that version forbids`);
  }
  return newAttribute(attribute.nameIndex, new ByteWriter().rows([...rows.values()]).finish());
}

/** From version 49 on, HotSpot rejects a local variable that is listed twice, or only in `LocalVariableTypeTable`. */
function raiseCode(attribute: RawAttribute, pool: ConstantPool): RawAttribute {
  const code = readCode(attribute);
  const listed = new Set<string>();
  const attributes = code.attributes.flatMap((inner) => {
    const name = pool.utf8(inner.nameIndex);
    if (name === 'LocalVariableTypeTable') return [];
    if (name !== 'LocalVariableTable') return inner;
    const rows = readerOf(inner).rows(5);
    const unique = rows.filter(([start, length, nameIndex, , slot]) => {
      const identity = [start, length, nameIndex, slot].join();
      return !listed.has(identity) && listed.add(identity);
    });
    return newAttribute(inner.nameIndex, new ByteWriter().rows(unique).finish());
  });
  return newAttribute(attribute.nameIndex, writeCode({ ...code, attributes }));
}
