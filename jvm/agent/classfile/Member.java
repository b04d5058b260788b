package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Anything that has attributes: a field, a method, a record component, a `Code` attribute, or the class itself. */
final class Member {
  /** The numbers before the attributes, such as a method's flags, name and descriptor. */
  final byte[] head;
  final List<Integer> nameIndexes = new ArrayList<>();
  final List<byte[]> contents = new ArrayList<>();
  private final Pool pool;

  Member(ByteBuffer in, int headLength, Pool pool) {
    this.pool = pool;
    head = Bytes.take(in, headLength);
    for (int left = in.getChar(); left > 0; left--) {
      nameIndexes.add((int) in.getChar());
      contents.add(Bytes.take(in, in.getInt()));
    }
  }

  static List<Member> readAll(ByteBuffer in, int headLength, Pool pool) {
    List<Member> members = new ArrayList<>();
    for (int left = in.getChar(); left > 0; left--) members.add(new Member(in, headLength, pool));
    return members;
  }

  static Bytes writeAll(List<Member> members, Bytes out) {
    out.u2(members.size());
    for (Member member : members) member.write(out);
    return out;
  }

  int access() {
    return ByteBuffer.wrap(head).getChar(0);
  }

  String name() throws IOException {
    return pool.text(nameIndex());
  }

  String descriptor() throws IOException {
    return pool.text(descriptorIndex());
  }

  int nameIndex() {
    return ByteBuffer.wrap(head).getChar(head.length - 4);
  }

  int descriptorIndex() {
    return ByteBuffer.wrap(head).getChar(head.length - 2);
  }

  byte[] get(String attribute) throws IOException {
    int at = indexOf(attribute);
    return at < 0 ? null : contents.get(at);
  }

  /** Null removes the attribute. */
  void put(String attribute, byte[] content) throws IOException {
    int at = indexOf(attribute);
    if (at >= 0 && content != null) {
      contents.set(at, content);
    } else if (at >= 0) {
      nameIndexes.remove(at);
      contents.remove(at);
    } else if (content != null) {
      nameIndexes.add(pool.addText(attribute));
      contents.add(content);
    }
  }

  Bytes write(Bytes out) {
    out.add(head).u2(contents.size());
    for (int at = 0; at < contents.size(); at++) {
      out.u2(nameIndexes.get(at)).u4(contents.get(at).length).add(contents.get(at));
    }
    return out;
  }

  private int indexOf(String attribute) throws IOException {
    for (int at = 0; at < nameIndexes.size(); at++) {
      if (pool.text(nameIndexes.get(at)).equals(attribute)) return at;
    }
    return -1;
  }
}
