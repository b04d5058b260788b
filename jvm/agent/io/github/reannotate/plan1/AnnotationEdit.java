package io.github.reannotate.plan1;

import java.io.DataInputStream;
import java.io.IOException;

/** One annotation that is added, changed or removed. Its neighbours may be whatever they are. */
final class AnnotationEdit {
  final String attribute;
  /** Where in the attribute it stands: nothing, a parameter's index, or a type annotation's target and path. */
  private final byte[] place;
  private final int parameterCount;
  /** Its position among the annotations at that place. */
  private final int position;
  private final Value expected;
  private final Value wanted;

  AnnotationEdit(DataInputStream in) throws IOException {
    attribute = in.readUTF();
    place = Plan.readBytes(in);
    parameterCount = in.readInt();
    position = in.readInt();
    expected = Value.fromPlan(in);
    wanted = Value.fromPlan(in);
  }

  void apply(AnnotationTable table, Pool pool, Occasion occasion, String subject) throws IOException {
    String type = (wanted == null ? expected : wanted).text;
    if (!Value.isExpectedOrWanted(table.find(place, type), expected, wanted, occasion)) {
      String name = type.substring(1, type.length() - 1).replace('/', '.');
      throw new Refusal("@" + name + " on " + subject + " is neither as expected nor as wanted");
    }
    table.remove(place, type);
    if (wanted != null) {
      Bytes out = new Bytes();
      wanted.writeAnnotation(out, pool, occasion.resolved);
      table.insert(place, parameterCount, position, wanted, out.toByteArray());
    }
  }
}
