package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The edits to one class. They apply whole or not at all. */
final class ClassEdit {
  private final List<MemberEdit> members = new ArrayList<>();
  private boolean raisesVersion;

  ClassEdit(DataInputStream in) throws IOException {
    raisesVersion = in.readBoolean();
    for (int left = in.readInt(); left > 0; left--) members.add(new MemberEdit(in));
  }

  private ClassEdit() {}

  /** True for a class that the rules passed over, while they edited another of its name. */
  boolean isEmpty() {
    return members.isEmpty() && !raisesVersion;
  }

  /** Returns the edit that takes this one back. After a refusal, `file` is half edited and must be dropped. */
  ClassEdit apply(ClassFile file, Occasion occasion) throws IOException {
    ClassEdit inverse = new ClassEdit();
    for (MemberEdit member : members) inverse.members.add(member.apply(file, occasion));
    if (raisesVersion) file.raiseToJava5();
    return inverse;
  }

  /** Whether the edit writes this very annotation somewhere. */
  boolean writes(Value annotation, Value[] resolved) {
    for (MemberEdit member : members) {
      for (AnnotationEdit edit : member.annotations) {
        if (Value.same(edit.wanted, annotation, resolved)) return true;
      }
    }
    return false;
  }
}
