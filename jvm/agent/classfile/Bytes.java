package io.github.reannotate.plan2;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Writes the big-endian numbers of a class file. */
final class Bytes extends ByteArrayOutputStream {
  /** Reads the next bytes. The length is checked first, since a damaged class can claim any. */
  static byte[] take(ByteBuffer in, int length) {
    if (length < 0 || length > in.remaining()) throw new Refusal("its class file is cut short");
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  Bytes u1(int value) {
    write(value);
    return this;
  }

  Bytes u2(int value) {
    if (value > 0xffff) throw new Refusal("the edit does not fit in a class file");
    return u1(value >> 8).u1(value);
  }

  Bytes u4(int value) {
    return u2(value >>> 16).u2(value & 0xffff);
  }

  Bytes add(byte[] bytes) {
    write(bytes, 0, bytes.length);
    return this;
  }

  /** With its length, in modified UTF-8. */
  Bytes text(String text) throws IOException {
    new DataOutputStream(this).writeUTF(text);
    return this;
  }

  String toLatin1() {
    return new String(buf, 0, count, StandardCharsets.ISO_8859_1);
  }
}
