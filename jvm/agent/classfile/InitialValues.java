package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * `init-fields`, as `src/classfile/members/prologue.ts` does it: `aload_0; ldc_w; putfield; nop` in each constructor.
 */
final class InitialValues {
  private static final int STATIC = 0x0008;
  private static final int FINAL = 0x0010;
  private static final byte ALOAD_0 = 0x2a;
  private static final byte LDC_W = 0x13;
  private static final byte LDC2_W = 0x14;
  private static final byte PUTFIELD = (byte) 0xb5;

  private InitialValues() {}

  static void set(ClassFile file, Member field, Value value) throws IOException {
    Pool pool = file.pool;
    String name = field.name();
    if ((field.access() & FINAL) != 0) throw new Refusal("its field " + name + " is final");
    int constant = value.tag == 's'
        ? pool.addReference(Pool.STRING, pool.addText(value.text))
        : pool.addNumber(value.tag, value.bits);
    if ((field.access() & STATIC) != 0) {
      field.put("ConstantValue", new Bytes().u2(constant).toByteArray());
      return;
    }
    int nameAndType = pool.addReference(Pool.NAME_AND_TYPE, field.nameIndex(), field.descriptorIndex());
    int reference = pool.addReference(Pool.FIELD, file.thisClass, nameAndType);
    byte load = value.tag == 'J' || value.tag == 'D' ? LDC2_W : LDC_W;
    byte[] assignment = new Bytes().u1(ALOAD_0).u1(load).u2(constant).u1(PUTFIELD).u2(reference).u1(0).toByteArray();
    for (Member method : file.members(ClassFile.METHOD)) {
      if (!method.name().equals("<init>")) continue;
      byte[] code = method.get("Code");
      if (!replaceEarlier(code, name, assignment, pool)) method.put("Code", CodeShift.prepend(assignment, code, pool));
    }
  }

  /** An earlier edit may have given the field a value already, which would otherwise run later and win. */
  private static boolean replaceEarlier(byte[] code, String name, byte[] assignment, Pool pool) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(code);
    int start = 8;
    for (int at = start; at + assignment.length <= start + in.getInt(4); at += assignment.length) {
      boolean loads = code[at + 1] == LDC_W || code[at + 1] == LDC2_W;
      if (code[at] != ALOAD_0 || !loads || code[at + 4] != PUTFIELD || code[at + 7] != 0) return false;
      if (!pool.isFieldNamed(in.getChar(at + 5), name)) continue;
      System.arraycopy(assignment, 0, code, at, assignment.length);
      return true;
    }
    return false;
  }
}
