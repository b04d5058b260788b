package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** An `element_value` (JVMS 4.7.16.1) apart from any constant pool. */
final class Value {
  /** Not in a class file: a value that waits for variables. `bits` is its index in the plan. */
  private static final char DEFERRED = '?';

  final char tag;
  /** Of a number, char or boolean. */
  final long bits;
  /** A string, or the descriptor of a class, enum or annotation. */
  final String text;
  /** An annotation's elements, or an enum's one constant. */
  final List<String> names = new ArrayList<>(0);
  /** The values of those elements, or an array's items. */
  final List<Value> items = new ArrayList<>(0);

  Value(char tag, long bits, String text) {
    this.tag = tag;
    this.bits = bits;
    this.text = text;
  }

  /** A plan has every part of every value, whatever its tag. The tag 0 is no value. */
  static Value fromPlan(DataInputStream in) throws IOException {
    char tag = (char) in.readByte();
    if (tag == 0) return null;
    Value value = new Value(tag, in.readLong(), in.readUTF());
    for (int left = in.readInt(); left > 0; left--) value.names.add(in.readUTF());
    for (int left = in.readInt(); left > 0; left--) value.items.add(fromPlan(in));
    return value;
  }

  static Value fromClass(ByteBuffer in, Pool pool) throws IOException {
    char tag = (char) in.get();
    if (tag == '@') return annotationFromClass(in, pool);
    if (tag == '[') {
      Value array = new Value(tag, 0, "");
      for (int left = in.getChar(); left > 0; left--) array.items.add(fromClass(in, pool));
      return array;
    }
    if ("sce".indexOf(tag) < 0) return new Value(tag, narrowed(tag, pool.bits(in.getChar())), "");
    Value value = new Value(tag, 0, pool.text(in.getChar()));
    if (tag == 'e') value.names.add(pool.text(in.getChar()));
    return value;
  }

  static Value annotationFromClass(ByteBuffer in, Pool pool) throws IOException {
    Value annotation = new Value('@', 0, pool.text(in.getChar()));
    for (int left = in.getChar(); left > 0; left--) {
      annotation.names.add(pool.text(in.getChar()));
      annotation.items.add(fromClass(in, pool));
    }
    return annotation;
  }

  /** Null is an annotation or default that is absent. `resolved` fills in the deferred parts of `planned`. */
  static boolean same(Value planned, Value found, Value[] resolved) {
    return planned == null || found == null ? planned == found : planned.matches(found, resolved);
  }

  void write(Bytes out, Pool pool, Value[] resolved) throws IOException {
    if (tag == DEFERRED) {
      resolved[(int) bits].write(out, pool, resolved);
      return;
    }
    out.u1(tag);
    if (tag == '@') writeAnnotation(out, pool, resolved);
    else if (tag == '[') {
      out.u2(items.size());
      for (Value item : items) item.write(out, pool, resolved);
    } else if (tag == 'e') out.u2(pool.addText(text)).u2(pool.addText(names.get(0)));
    else out.u2(tag == 's' || tag == 'c' ? pool.addText(text) : pool.addNumber(tag, bits));
  }

  void writeAnnotation(Bytes out, Pool pool, Value[] resolved) throws IOException {
    out.u2(pool.addText(text)).u2(items.size());
    for (int at = 0; at < items.size(); at++) items.get(at).write(out.u2(pool.addText(names.get(at))), pool, resolved);
  }

  /** The order of an annotation's elements means nothing. */
  private boolean matches(Value found, Value[] resolved) {
    if (tag == DEFERRED) return resolved[(int) bits].matches(found, resolved);
    if (tag != found.tag || bits != found.bits || !text.equals(found.text)) return false;
    if (items.size() != found.items.size() || !found.names.containsAll(names)) return false;
    boolean isInOrder = names.equals(found.names);
    for (int at = 0; at < items.size(); at++) {
      if (!items.get(at).matches(found.items.get(isInOrder ? at : found.names.indexOf(names.get(at))), resolved)) {
        return false;
      }
    }
    return true;
  }

  /** As the JVM reads an integer constant for a narrower element. */
  private static long narrowed(char tag, long bits) {
    if (tag == 'B') return (byte) bits;
    if (tag == 'S') return (short) bits;
    if (tag == 'C') return (char) bits;
    return tag == 'Z' && bits != 0 ? 1 : bits;
  }
}
