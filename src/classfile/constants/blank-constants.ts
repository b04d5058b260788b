// Empties the constants that an edit has left unused. Every entry keeps its index and its tag.
import { Tag } from '../format/constant-pool.js';
import { ConstantUses, type Use } from './constant-uses.js';

/** The magic number, the two versions and the count of constants. */
const headerLength = 10;
const blankableTags = new Set([Tag.utf8, Tag.int, Tag.float, Tag.long, Tag.double]);
/** The uses that rules can remove: those in annotations, and the field values that `initFields` replaces. */
const editableRoles = new Set<Use['role']>(['annotation-value', 'annotation-name', 'constant-field', 'code']);

/** An unused string becomes empty, which hides its length too, and a number 0. Returns `edited` if none is unused. */
export function blankUnusedConstants(original: Buffer, edited: Buffer): Buffer {
  const [before, after] = [new ConstantUses(original), new ConstantUses(edited)];
  // Constants are compared by content, because a pool can hold the same constant twice.
  const wereUsed = new Set<string>();
  for (const [index, entry] of before.entries) {
    if (blankableTags.has(entry.readUInt8(0)) && before.of(index).some(({ role }) => editableRoles.has(role)))
      wereUsed.add(entry.toString('latin1'));
  }
  const entries = [...after.entries].map(([index, entry]) =>
    after.of(index).length === 0 && wereUsed.has(entry.toString('latin1')) ? blank(entry) : entry,
  );
  const pool = Buffer.concat(entries);
  if (pool.equals(after.pool.raw)) return edited;
  return Buffer.concat([edited.subarray(0, headerLength), pool, edited.subarray(after.pool.end)]);
}

function blank(entry: Buffer): Buffer {
  const tag = entry.readUInt8(0);
  const blanked = Buffer.alloc(tag === Tag.utf8 ? 3 : entry.length);
  blanked.writeUInt8(tag);
  return blanked;
}
