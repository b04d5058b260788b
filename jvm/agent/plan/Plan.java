package io.github.reannotate.plan2;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is to be done, as `src/deliver/destinations/agent/encode-plan.ts` wrote it. */
final class Plan {
  final List<Deferred> deferred = new ArrayList<>();
  final List<NewType> newTypes = new ArrayList<>();
  final List<Reach> reaches = new ArrayList<>();
  /** By internal name, such as `com/acme/Foo`. */
  final Map<String, PlannedClass> classes = new LinkedHashMap<>();

  /** `start` is the agent's entry class. */
  Plan(Class<?> start) throws IOException {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytesOf(start).toByteArray()))) {
      for (int left = in.readInt(); left > 0; left--) deferred.add(new Deferred(in));
      for (int left = in.readInt(); left > 0; left--) newTypes.add(new NewType(in));
      for (int left = in.readInt(); left > 0; left--) reaches.add(new Reach(in));
      for (int left = in.readInt(); left > 0; left--) {
        PlannedClass planned = new PlannedClass(in);
        classes.put(planned.name, planned);
      }
    }
  }

  /** The agents of every release keep their plan under this name. */
  static Bytes bytesOf(Class<?> start) throws IOException {
    String name = "/META-INF/reannotate/" + start.getSimpleName() + ".plan";
    try (InputStream in = start.getResourceAsStream(name)) {
      if (in == null) throw new Refusal("the agent's JAR has no " + name);
      Bytes content = new Bytes();
      byte[] chunk = new byte[8192];
      for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) content.write(chunk, 0, length);
      return content;
    }
  }

  /** Whether the plan does something that no later change can take back. */
  boolean hasLastingEffects() {
    for (PlannedClass planned : classes.values()) {
      if (planned.onlyAtLoad != null) return true;
    }
    return !newTypes.isEmpty();
  }

  /** Whether a variable among these is part of one of the deferred values at these indexes. */
  boolean dependsOn(int[] indexes, Set<String> variables) {
    for (int index : indexes) {
      if (!Collections.disjoint(deferred.get(index).names, variables)) return true;
    }
    return false;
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
    /** Whether the agent's JAR also has it as a class file. */
    final boolean isInJar;
    volatile boolean isDefined;

    NewType(DataInputStream in) throws IOException {
      name = in.readUTF();
      neighbour = readOptional(in);
      bytes = readBytes(in);
      isInJar = in.readBoolean();
    }
  }
}
