// Checks by a checksum that the rest of an edited class is unchanged, so that the original need not be read again.
import type { ClassFile } from '../../classfile/read-class.js';
import type { ClassModel } from '../../model/class-model.js';
import type { EditedDeclaration } from '../../model/plan.js';
import { crcOfAll } from '../../storage/zip/entry-data.js';

/** The checksum of the original class. Undefined for the few edits that change more than the listed declarations. */
export function checksumBeforeEdit(
  original: ClassFile,
  edited: ClassModel,
  declarations: readonly EditedDeclaration[],
): number | undefined {
  const { majorVersion, members, nestedClasses } = original.model;
  const staysWithin =
    edited.majorVersion === majorVersion &&
    edited.members === members &&
    edited.nestedClasses === nestedClasses &&
    !edited.newInitialValues;
  return staysWithin ? checksumOutside(original, declarations) : undefined;
}

/** The CRC of all that follows the constant pool (JVMS 4.1), without the attributes of these declarations. */
export function checksumOutside(
  { bytes, raw, members }: ClassFile,
  declarations: readonly EditedDeclaration[],
): number {
  const firstField = members.length - raw.fields.length - raw.methods.length;
  const edited = new Set(declarations.map(({ index = -1 }) => index));
  const parts = [];
  let start = raw.constant_pool.end;
  // The flags, the class, its superclass, and its interfaces with their count.
  let at = start + 8 + 2 * raw.interfaces.length;
  let index = firstField;
  for (const table of [raw.fields, raw.methods]) {
    at += 2;
    for (const { attributes } of table) {
      // The flags, the name and the descriptor come before the count of attributes.
      const attributesStart = at + 6;
      at = attributes.at(-1)?.end ?? attributesStart + 2;
      if (!edited.has(index++)) continue;
      parts.push(bytes.subarray(start, attributesStart));
      start = at;
    }
  }
  // A record's components come before the fields among the members, and are stored in an attribute of the class.
  const editsClassAttributes = [...edited].some((each) => each < firstField);
  const end = editsClassAttributes ? at : (raw.attributes.at(-1)?.end ?? at + 2);
  return crcOfAll([...parts, bytes.subarray(start, end)]);
}
