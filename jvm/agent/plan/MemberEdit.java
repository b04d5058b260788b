package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The edits to one field, method or record component, or to the class itself. */
final class MemberEdit {
  final List<AnnotationEdit> annotations = new ArrayList<>();
  private final char kind;
  private final String name;
  private final String descriptor;
  private Value oldDefault;
  private Value newDefault;
  private Value initialValue;

  MemberEdit(DataInputStream in) throws IOException {
    this((char) in.readByte(), in.readUTF(), in.readUTF());
    for (int left = in.readInt(); left > 0; left--) annotations.add(new AnnotationEdit(in));
    oldDefault = Value.fromPlan(in);
    newDefault = Value.fromPlan(in);
    initialValue = Value.fromPlan(in);
  }

  private MemberEdit(char kind, String name, String descriptor) {
    this.kind = kind;
    this.name = name;
    this.descriptor = descriptor;
  }

  /** Returns the edit that takes the annotations back. A default or an initial value can never be taken back. */
  MemberEdit apply(ClassFile file, Occasion occasion) throws IOException {
    MemberEdit inverse = new MemberEdit(kind, name, descriptor);
    // The JVM keeps the components that a record was loaded with.
    if (occasion.isLoaded && kind == ClassFile.COMPONENT) return inverse;
    Member member = file.find(kind, name, descriptor);
    String subject = kind == ClassFile.SELF ? "the class" : name + (kind == ClassFile.METHOD ? descriptor : "");
    if (member == null) throw new Refusal("it has no member " + subject);
    Map<String, AnnotationTable> tables = new TreeMap<>();
    for (AnnotationEdit edit : annotations) {
      if (occasion.isLoaded && edit.attribute.startsWith("RuntimeInvisible")) continue;
      if (!tables.containsKey(edit.attribute)) {
        tables.put(edit.attribute, new AnnotationTable(edit.attribute, member.get(edit.attribute), file.pool));
      }
      AnnotationEdit back = edit.apply(tables.get(edit.attribute), file.pool, occasion, subject);
      if (back != null) inverse.annotations.add(0, back);
    }
    for (String attribute : tables.keySet()) member.put(attribute, tables.get(attribute).toBytes());
    if (oldDefault != null || newDefault != null) setDefault(member, file.pool, occasion);
    if (initialValue != null) InitialValues.set(file, member, initialValue);
    return inverse;
  }

  private void setDefault(Member element, Pool pool, Occasion occasion) throws IOException {
    byte[] stored = element.get("AnnotationDefault");
    Value now = stored == null ? null : Value.fromClass(ByteBuffer.wrap(stored), pool);
    if (!occasion.isExpectedOrWanted(now, oldDefault, newDefault)) {
      throw new Refusal("the default of " + name + " is neither as expected nor as wanted");
    }
    Bytes out = new Bytes();
    if (newDefault != null) newDefault.write(out, pool, occasion.resolved);
    element.put("AnnotationDefault", newDefault == null ? null : out.toByteArray());
  }
}
