// The `StackMapTable` attribute (JVMS 4.7.4), which tells the verifier the types of the local variables and the stack.
import { fail } from '../../model/diagnostic.js';
import { ByteWriter, type ByteReader } from './bytes.js';
import { contentOf, readerOf, type RawAttribute } from './structure.js';

/** Values of `frame_type`. Where a kind of frame has a range of values, this is the lowest. */
const Frame = { same: 0, sameOneItem: 64, reserved: 128, sameOneItemExtended: 247, sameExtended: 251, full: 255 };

/** The two tags of `verification_type_info` that have an operand: a class constant, or the offset of a `new`. */
export const FrameItem = { object: 7, uninitialized: 8 };

/** Reads all frames, and calls `visit` right after it has read the operand of an item. */
export function walkStackMap(reader: ByteReader, visit: (tag: number, operand: number) => void): void {
  const walkItems = (count: number): void => {
    for (let left = count; left > 0; left--) {
      const tag = reader.u1();
      if (tag === FrameItem.object || tag === FrameItem.uninitialized) visit(tag, reader.u2());
    }
  };
  for (let left = reader.u2(); left > 0; left--) {
    const type = reader.u1();
    if (type >= Frame.sameOneItemExtended) reader.skip(2);
    else if (type >= Frame.reserved) fail('damaged-class', `a stack map frame has the unknown type ${type}`);

    if (type === Frame.full) {
      walkItems(reader.u2());
      walkItems(reader.u2());
    } else if (type > Frame.sameExtended) walkItems(type - Frame.sameExtended);
    else if (type >= Frame.sameOneItem && type <= Frame.sameOneItemExtended) walkItems(1);
  }
}

/**
 * The table for code that has moved. Each frame stores its distance from the frame before, so only the first one
 * changes. An `Uninitialized` item holds the absolute offset of a `new` instruction, so it is shifted in every frame.
 */
export function shiftStackMap(attribute: RawAttribute, shift: (offset: number) => number): Buffer {
  const [reader, copy] = [readerOf(attribute), Buffer.from(contentOf(attribute))];
  walkStackMap(reader, (tag, operand) => {
    if (tag === FrameItem.uninitialized) copy.writeUInt16BE(shift(operand), reader.offset - attribute.start - 2);
  });
  const table = copy.subarray(0, reader.offset - attribute.start);
  const type = table[2];
  if (type === undefined) return table;

  const writer = new ByteWriter().bytes(table.subarray(0, 2));
  const isShort = type < Frame.reserved;
  const delta = shift(isShort ? type % Frame.sameOneItem : table.readUInt16BE(3));
  const hasOneItem = type >= Frame.sameOneItem;
  if (!isShort) writer.u1(type).u2(delta);
  else if (delta < Frame.sameOneItem) writer.u1(delta + (hasOneItem ? Frame.sameOneItem : Frame.same));
  else writer.u1(hasOneItem ? Frame.sameOneItemExtended : Frame.sameExtended).u2(delta);
  return writer.bytes(table.subarray(isShort ? 3 : 5)).finish();
}
