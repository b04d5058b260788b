package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The content of one of the six attributes that hold annotations (JVMS 4.7.16 to 4.7.21). */
final class AnnotationTable {
  private static final byte[] DECLARATION = {};

  final List<Item> items = new ArrayList<>();
  int parameterCount;
  private final boolean ofParameters;

  /** `content` is null where the attribute is absent. */
  AnnotationTable(String attribute, byte[] content, Pool pool) throws IOException {
    ofParameters = attribute.contains("Parameter");
    if (content == null) return;
    ByteBuffer in = ByteBuffer.wrap(content);
    parameterCount = ofParameters ? in.get() & 0xff : 0;
    for (int list = 0; list < (ofParameters ? parameterCount : 1); list++) {
      for (int left = in.getChar(); left > 0; left--) {
        byte[] place = ofParameters ? new byte[] {(byte) list} : DECLARATION;
        if (attribute.contains("Type")) place = readTarget(in);
        int start = in.position();
        Value annotation = Value.annotationFromClass(in, pool);
        items.add(new Item(place, annotation, Arrays.copyOfRange(content, start, in.position())));
      }
    }
  }

  /** `target_type`, `target_info` and `type_path` (JVMS 4.7.20). */
  static byte[] readTarget(ByteBuffer in) {
    int start = in.position();
    int type = in.get() & 0xff;
    int size = 2;
    if (type <= 0x01 || type == 0x16) size = 1;
    else if (type >= 0x13 && type <= 0x15) size = 0;
    else if (type == 0x40 || type == 0x41) size = 6 * in.getChar();
    else if (type >= 0x47) size = 3;
    Bytes.take(in, size);
    Bytes.take(in, 2 * (in.get() & 0xff));
    return Arrays.copyOfRange(in.array(), start, in.position());
  }

  Value find(byte[] place, String type) {
    for (Item item : items) {
      if (item.is(place, type)) return item.annotation;
    }
    return null;
  }

  /** Returns the position that the annotation had among those at its place. */
  int remove(byte[] place, String type) {
    int position = 0;
    for (int at = items.size() - 1; at >= 0; at--) {
      if (items.get(at).is(place, type)) {
        items.remove(at);
        position = 0;
      } else if (Arrays.equals(items.get(at).place, place)) {
        position++;
      }
    }
    return position;
  }

  void insert(byte[] place, int parameters, int position, Value annotation, byte[] bytes) {
    if (ofParameters && parameters != parameterCount && !items.isEmpty()) {
      throw new Refusal("a table of parameter annotations has " + parameterCount + " entries, not " + parameters);
    }
    parameterCount = parameters;
    int at = 0;
    for (int passed = 0; at < items.size() && passed < position; at++) {
      if (Arrays.equals(items.get(at).place, place)) passed++;
    }
    items.add(at, new Item(place, annotation, bytes));
  }

  /** Null if no annotation is left. */
  byte[] toBytes() {
    if (items.isEmpty()) return null;
    Bytes out = new Bytes();
    if (!ofParameters) {
      out.u2(items.size());
      for (Item item : items) out.add(item.place).add(item.bytes);
      return out.toByteArray();
    }
    out.u1(parameterCount);
    for (int parameter = 0; parameter < parameterCount; parameter++) {
      List<Item> own = new ArrayList<>();
      for (Item item : items) {
        if (item.place[0] == (byte) parameter) own.add(item);
      }
      out.u2(own.size());
      for (Item item : own) out.add(item.bytes);
    }
    return out.toByteArray();
  }

  static final class Item {
    final byte[] place;
    final Value annotation;
    final byte[] bytes;

    Item(byte[] place, Value annotation, byte[] bytes) {
      this.place = place;
      this.annotation = annotation;
      this.bytes = bytes;
    }

    boolean is(byte[] at, String type) {
      return Arrays.equals(place, at) && annotation.text.equals(type);
    }
  }
}
