package io.github.reannotate.plan2;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;

/** A class, split into members and attributes and no further (JVMS 4.1). */
final class ClassFile {
  /** The kinds of member in a plan. */
  static final char SELF = 'c';
  static final char FIELD = 'f';
  static final char METHOD = 'm';
  static final char COMPONENT = 'r';
  private static final int JAVA_5 = 49;
  private static final int PUBLIC = 0x0001;
  private static final int SUPER = 0x0020;
  private static final int INTERFACE = 0x0200;

  final Pool pool;
  final int thisClass;
  private final int magic;
  private final int superClass;
  private final byte[] interfaces;
  private final List<Member> fields;
  private final List<Member> methods;
  private final Member self;
  private List<Member> components;
  private int minorVersion;
  private int majorVersion;
  private int access;

  ClassFile(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    magic = in.getInt();
    minorVersion = in.getChar();
    majorVersion = in.getChar();
    pool = new Pool(in);
    access = in.getChar();
    thisClass = in.getChar();
    superClass = in.getChar();
    interfaces = Bytes.take(in, 2 * in.getChar());
    fields = Member.readAll(in, 6, pool);
    methods = Member.readAll(in, 6, pool);
    self = new Member(in, 0, pool);
  }

  /** The internal name, or null if the bytes are no class. */
  static String nameOf(byte[] bytes) {
    try {
      ClassFile file = new ClassFile(bytes);
      return file.pool.className(file.thisClass);
    } catch (IOException | RuntimeException malformed) {
      return null;
    }
  }

  List<Member> members(char kind) throws IOException {
    if (kind == SELF) return Collections.singletonList(self);
    return kind == FIELD ? fields : kind == METHOD ? methods : components();
  }

  Member find(char kind, String name, String descriptor) throws IOException {
    for (Member member : members(kind)) {
      if (kind == SELF || (member.name().equals(name) && member.descriptor().equals(descriptor))) return member;
    }
    return null;
  }

  void togglePublic() {
    access ^= PUBLIC;
  }

  /** The JVM ignores annotations below this version. An agent is made only for classes that need no more than this. */
  void raiseToJava5() {
    if (majorVersion >= JAVA_5) return;
    majorVersion = JAVA_5;
    minorVersion = 0;
    if ((access & INTERFACE) != 0) access &= ~SUPER;
  }

  byte[] toBytes() throws IOException {
    if (components != null) self.put("Record", Member.writeAll(components, new Bytes()).toByteArray());
    Bytes out = new Bytes().u4(magic).u2(minorVersion).u2(majorVersion);
    pool.write(out);
    out.u2(access).u2(thisClass).u2(superClass).u2(interfaces.length / 2).add(interfaces);
    return self.write(Member.writeAll(methods, Member.writeAll(fields, out))).toByteArray();
  }

  private List<Member> components() throws IOException {
    byte[] record = self.get("Record");
    if (record == null) return Collections.emptyList();
    if (components == null) components = Member.readAll(ByteBuffer.wrap(record), 4, pool);
    return components;
  }
}
