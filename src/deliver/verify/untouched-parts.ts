// Checks by a checksum that the rest of an edited class is unchanged, so that the original need not be read again.
import { MemberLayout } from '../../classfile/format/outline.js';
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
  for (const index of [...edited].filter((each) => each >= firstField).sort((a, b) => a - b)) {
    const member = raw.fields[index - firstField] ?? raw.methods[index - firstField - raw.fields.length];
    if (!member) continue;
    parts.push(bytes.subarray(start, member.start + MemberLayout.attributes));
    start = member.end;
  }
  // A record's components come before the fields among the members, and are stored in an attribute of the class.
  const editsClassAttributes = [...edited].some((each) => each < firstField);
  const { attributesOffset } = raw;
  const end = editsClassAttributes ? attributesOffset : (raw.attributes.at(-1)?.end ?? attributesOffset + 2);
  return crcOfAll([...parts, bytes.subarray(start, end)]);
}
