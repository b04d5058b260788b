package io.github.reannotate.plan1;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The edits to one class. They apply whole or not at all. */
final class ClassEdit {
  private final boolean raisesVersion;
  private final List<MemberEdit> members = new ArrayList<>();

  ClassEdit(DataInputStream in) throws IOException {
    raisesVersion = in.readBoolean();
    for (int left = in.readInt(); left > 0; left--) members.add(new MemberEdit(in));
  }

  byte[] apply(byte[] bytes, Occasion occasion) throws IOException {
    ClassFile file = new ClassFile(bytes);
    for (MemberEdit member : members) member.apply(file, occasion);
    if (raisesVersion) file.raiseToJava5();
    return file.toBytes();
  }

  private static final class MemberEdit {
    private final char kind;
    private final String name;
    private final String descriptor;
    private final List<AnnotationEdit> annotations = new ArrayList<>();
    private final Value oldDefault;
    private final Value newDefault;
    private final Value initialValue;

    MemberEdit(DataInputStream in) throws IOException {
      kind = (char) in.readByte();
      name = in.readUTF();
      descriptor = in.readUTF();
      for (int left = in.readInt(); left > 0; left--) annotations.add(new AnnotationEdit(in));
      oldDefault = Value.fromPlan(in);
      newDefault = Value.fromPlan(in);
      initialValue = Value.fromPlan(in);
    }

    void apply(ClassFile file, Occasion occasion) throws IOException {
      Member member = file.find(kind, name, descriptor);
      String subject = kind == ClassFile.SELF ? "the class" : name + (kind == ClassFile.METHOD ? descriptor : "");
      if (member == null) throw new Refusal("it has no member " + subject);
      Map<String, AnnotationTable> tables = new TreeMap<>();
      for (AnnotationEdit edit : annotations) {
        if (occasion.isLoaded && edit.attribute.startsWith("RuntimeInvisible")) continue;
        if (!tables.containsKey(edit.attribute)) {
          tables.put(edit.attribute, new AnnotationTable(edit.attribute, member.get(edit.attribute), file.pool));
        }
        edit.apply(tables.get(edit.attribute), file.pool, occasion, subject);
      }
      for (String attribute : tables.keySet()) member.put(attribute, tables.get(attribute).toBytes());
      if (oldDefault != null || newDefault != null) setDefault(member, file.pool, occasion);
      if (initialValue != null) InitialValues.set(file, member, initialValue);
    }

    private void setDefault(Member element, Pool pool, Occasion occasion) throws IOException {
      byte[] stored = element.get("AnnotationDefault");
      Value now = stored == null ? null : Value.fromClass(ByteBuffer.wrap(stored), pool);
      if (!Value.isExpectedOrWanted(now, oldDefault, newDefault, occasion)) {
        throw new Refusal("the default of " + name + " is neither as expected nor as wanted");
      }
      Bytes out = new Bytes();
      if (newDefault != null) newDefault.write(out, pool, occasion.resolved);
      element.put("AnnotationDefault", newDefault == null ? null : out.toByteArray());
    }
  }
}
