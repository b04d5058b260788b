package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;

/** One annotation that is added, changed or removed. Its neighbours may be whatever they are. */
final class AnnotationEdit {
  final String attribute;
  final Value wanted;
  /** Where in the attribute it stands: nothing, a parameter's index, or a type annotation's target and path. */
  private final byte[] place;
  private final int parameterCount;
  /** Its position among the annotations at that place. */
  private final int position;
  private final Value expected;

  AnnotationEdit(DataInputStream in) throws IOException {
    this(in.readUTF(), Plan.readBytes(in), in.readInt(), in.readInt(), Value.fromPlan(in), Value.fromPlan(in));
  }

  private AnnotationEdit(
      String attribute, byte[] place, int parameterCount, int position, Value expected, Value wanted) {
    this.attribute = attribute;
    this.place = place;
    this.parameterCount = parameterCount;
    this.position = position;
    this.expected = expected;
    this.wanted = wanted;
  }

  /** Returns the edit that takes this one back, or null if the annotation was already as wanted. */
  AnnotationEdit apply(AnnotationTable table, Pool pool, Occasion occasion, String subject) throws IOException {
    String type = (wanted == null ? expected : wanted).text;
    Value found = table.find(place, type);
    if (Value.same(wanted, found, occasion.resolved)) return null;
    if (!occasion.isExpectedOrWanted(found, expected, wanted)) {
      String name = type.substring(1, type.length() - 1).replace('/', '.');
      throw new Refusal("@" + name + " on " + subject + " is neither as expected nor as wanted");
    }
    int oldPosition = table.remove(place, type);
    if (wanted != null) {
      Bytes out = new Bytes();
      wanted.writeAnnotation(out, pool, occasion.resolved);
      table.insert(place, parameterCount, position, wanted, out.toByteArray());
    }
    return new AnnotationEdit(attribute, place, table.parameterCount, oldPosition, wanted, found);
  }
}
