package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Puts instructions in front of a method's code, and shifts every table that holds an offset (JVMS 4.7.3). */
final class CodeShift {
  /** `frame_type` (JVMS 4.7.4); each is the first of its range. */
  private static final int SAME_ONE_ITEM = 64;
  private static final int RESERVED = 128;
  private static final int SAME_ONE_ITEM_EXTENDED = 247;
  private static final int SAME_EXTENDED = 251;
  private static final int FULL = 255;
  private static final int OBJECT = 7;
  private static final int UNINITIALIZED = 8;
  /** `this` and a long. */
  private static final int STACK_NEEDED = 3;

  private final ByteBuffer in;
  private final Bytes out = new Bytes();
  private final int distance;

  private CodeShift(byte[] content, int distance) {
    in = ByteBuffer.wrap(content);
    this.distance = distance;
  }

  /** The length of `instructions` must be a multiple of four, which keeps the padding of switches valid. */
  static byte[] prepend(byte[] instructions, byte[] code, Pool pool) throws IOException {
    CodeShift shift = new CodeShift(code, instructions.length);
    ByteBuffer in = shift.in;
    shift.out.u2(Math.max(STACK_NEEDED, in.getChar())).u2(in.getChar());
    byte[] old = Bytes.take(in, in.getInt());
    shift.out.u2(0).u2(instructions.length + old.length).add(instructions).add(old);
    for (int left = shift.copy(); left > 0; left--) {
      shift.out.u2(shift.offset()).u2(shift.offset()).u2(shift.offset()).u2(in.getChar());
    }
    Member tables = new Member(in, 0, pool);
    for (int at = 0; at < tables.contents.size(); at++) {
      CodeShift table = new CodeShift(tables.contents.get(at), instructions.length);
      table.shiftTable(pool.text(tables.nameIndexes.get(at)), pool);
      tables.contents.set(at, table.out.toByteArray());
    }
    return tables.write(shift.out).toByteArray();
  }

  private void shiftTable(String name, Pool pool) throws IOException {
    int rows = copy();
    for (int row = 0; row < rows; row++) {
      if (name.equals("LineNumberTable")) {
        int start = in.getChar();
        out.u2(start == 0 ? 0 : start + distance).u2(in.getChar());
      } else if (name.equals("LocalVariableTable") || name.equals("LocalVariableTypeTable")) {
        shiftRange();
        out.add(Bytes.take(in, 6));
      } else if (name.equals("StackMapTable")) {
        shiftFrame(row == 0 ? distance : 0);
      } else if (name.endsWith("isibleTypeAnnotations")) {
        shiftTypeAnnotation(pool);
      } else {
        throw new Refusal("a constructor's code has the attribute " + name + ", whose offsets cannot be shifted");
      }
    }
  }

  /** What begins at 0, such as `this` and the parameters, covers the new instructions too. */
  private void shiftRange() {
    int start = in.getChar();
    out.u2(start == 0 ? 0 : start + distance).u2(in.getChar() + (start == 0 ? distance : 0));
  }

  private void shiftTypeAnnotation(Pool pool) throws IOException {
    CodeShift target = new CodeShift(AnnotationTable.readTarget(in), distance);
    int type = target.in.get();
    target.out.u1(type);
    if (type == 0x40 || type == 0x41) {
      for (int left = target.copy(); left > 0; left--) {
        target.shiftRange();
        target.copy();
      }
    } else if (type >= 0x43) {
      target.out.u2(target.offset());
    }
    out.add(target.out.toByteArray()).add(Bytes.take(target.in, target.in.remaining()));
    int start = in.position();
    Value.annotationFromClass(in, pool);
    out.write(in.array(), start, in.position() - start);
  }

  /** Only the first frame's offset is absolute, and so is the offset of the `new` in each uninitialised item. */
  private void shiftFrame(int by) {
    int type = in.get() & 0xff;
    boolean isShort = type < RESERVED;
    boolean hasOneItem = isShort ? type >= SAME_ONE_ITEM : type == SAME_ONE_ITEM_EXTENDED;
    int delta = (isShort ? type % SAME_ONE_ITEM : in.getChar()) + by;
    if (!isShort) out.u1(type).u2(delta);
    else if (delta < SAME_ONE_ITEM) out.u1(delta + (hasOneItem ? SAME_ONE_ITEM : 0));
    else out.u1(hasOneItem ? SAME_ONE_ITEM_EXTENDED : SAME_EXTENDED).u2(delta);

    if (hasOneItem) {
      copyItems(1);
    } else if (type == FULL) {
      copyItems(copy());
      copyItems(copy());
    } else if (type > SAME_EXTENDED) {
      copyItems(type - SAME_EXTENDED);
    }
  }

  private void copyItems(int count) {
    for (int left = count; left > 0; left--) {
      int tag = in.get();
      out.u1(tag);
      if (tag == OBJECT) copy();
      if (tag == UNINITIALIZED) out.u2(offset());
    }
  }

  private int offset() {
    return in.getChar() + distance;
  }

  private int copy() {
    int number = in.getChar();
    out.u2(number);
    return number;
  }
}
