package io.github.reannotate.plan1;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What is to be done, as `src/deliver/destinations/agent/encode-plan.ts` wrote it. */
final class Plan {
  final List<Deferred> deferred = new ArrayList<>();
  final List<NewType> newTypes = new ArrayList<>();
  /** By internal name, such as `com/acme/Foo`. */
  final Map<String, PlannedClass> classes = new HashMap<>();

  Plan(String resource) throws IOException {
    InputStream stream = Plan.class.getResourceAsStream(resource);
    if (stream == null) throw new Refusal("the agent's JAR has no " + resource);
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(stream))) {
      for (int left = in.readInt(); left > 0; left--) deferred.add(new Deferred(in));
      for (int left = in.readInt(); left > 0; left--) newTypes.add(new NewType(in));
      for (int left = in.readInt(); left > 0; left--) {
        PlannedClass planned = new PlannedClass(in);
        classes.put(planned.name, planned);
      }
    }
  }

  static byte[] readBytes(DataInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  static int[] readNumbers(DataInputStream in) throws IOException {
    int[] numbers = new int[in.readInt()];
    for (int at = 0; at < numbers.length; at++) numbers[at] = in.readInt();
    return numbers;
  }

  static String readOptional(DataInputStream in) throws IOException {
    return in.readBoolean() ? in.readUTF() : null;
  }

  /** A generated class. */
  static final class NewType {
    final String name;
    /** A class of its package that is safe to load first, to learn that package's loader and signers. */
    final String neighbour;
    final byte[] bytes;

    NewType(DataInputStream in) throws IOException {
      name = in.readUTF();
      neighbour = readOptional(in);
      bytes = readBytes(in);
    }
  }

  /** A class that is edited, or whose loading calls for generated types. */
  static final class PlannedClass {
    final String name;
    /** Why the edit cannot work once the class is loaded, if it cannot. */
    final String onlyAtLoad;
    /** Indexes into the plan's lists. */
    final int[] deferred;
    /** Those deferred values that stand where the JVM takes no second change. */
    final int[] deferredOnlyAtLoad;
    final int[] newTypes;
    volatile boolean wasSeen;
    volatile boolean wasPatched;
    /** Decoded only when the class loads. */
    private final byte[] edits;

    PlannedClass(DataInputStream in) throws IOException {
      name = in.readUTF();
      onlyAtLoad = readOptional(in);
      deferred = readNumbers(in);
      deferredOnlyAtLoad = readNumbers(in);
      newTypes = readNumbers(in);
      edits = readBytes(in);
    }

    boolean isEdited() {
      return edits.length > 0;
    }

    /** One for each different class of this name in the input, as a multi-release JAR has. The largest comes first. */
    List<ClassEdit> variants() throws IOException {
      List<ClassEdit> variants = new ArrayList<>();
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(edits));
      while (in.available() > 0) variants.add(new ClassEdit(in));
      return variants;
    }

    @Override
    public String toString() {
      return name.replace('/', '.');
    }
  }
}
