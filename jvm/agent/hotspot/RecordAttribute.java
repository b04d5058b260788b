package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Steers a retransformed record around two faults of HotSpot. It counts a component's invisible annotations among the
 * attributes that it rebuilds, but leaves them out (JDK-8315575). And it misreads a component's type annotations when
 * it merges the constant pools, and then goes on with the wrong pool (JDK-8376185).
 */
final class RecordAttribute {
  private static final int LAST_FAULTY_VERSION = 26;

  private RecordAttribute() {}

  /** Corrects the counts and drops the type annotations. Reflection keeps the components that were loaded first. */
  static void mend(ClassFile file) throws IOException {
    Member self = file.members(ClassFile.SELF).get(0);
    byte[] content = self.get("Record");
    if (content == null || Internals.JAVA_VERSION > LAST_FAULTY_VERSION) return;
    ByteBuffer in = ByteBuffer.wrap(content);
    int components = in.getChar();
    Bytes out = new Bytes().u2(components);
    for (int component = 0; component < components; component++) {
      out.add(Bytes.take(in, 4));
      Bytes attributes = new Bytes();
      int kept = 0;
      for (int left = in.getChar(); left > 0 && startsAttribute(in); left--) {
        int name = in.getChar();
        byte[] attribute = Bytes.take(in, in.getInt());
        if (file.pool.text(name).equals("RuntimeVisibleTypeAnnotations")) continue;
        attributes.u2(name).u4(attribute.length).add(attribute);
        kept++;
      }
      out.u2(kept).add(attributes.toByteArray());
    }
    self.put("Record", out.toByteArray());
  }

  /**
   * Tells an attribute from the next component. Bytes 2 and 3 are either the high half of an attribute's length, which
   * is 0, or the index of a component's descriptor, which never is.
   */
  private static boolean startsAttribute(ByteBuffer in) {
    return in.remaining() >= 6 && in.getChar(in.position() + 2) == 0;
  }
}
