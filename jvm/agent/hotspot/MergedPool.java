package io.github.reannotate.plan2;

import java.util.HashSet;
import java.util.Set;

/**
 * The constant pool that the JVM keeps for a retransformed class. It has every constant that any version of the class
 * has had. This refuses an edit whose constants the JVM would get wrong when it merges them into that pool.
 */
final class MergedPool {
  /** An index has 16 bits. The rest is left for what the JVM and other agents add, and for `undo`. */
  private static final int LARGEST_SIZE = 65000;

  private final Set<String> added = new HashSet<>();

  /**
   * `pool` is that of the edited class. `size` is that of the JVM's pool, which also grows by itself on JDK 17 and 21.
   */
  void merge(Pool pool, boolean isLoaded, int size) {
    int newSlots = 0;
    for (String entry : pool.appended) {
      if (added.contains(entry)) continue;
      String otherZero = otherZero(entry);
      if (isLoaded && (added.contains(otherZero) || pool.entries().contains(otherZero))) {
        throw new Refusal("it would have both 0.0 and -0.0, and the JVM would take one for the other");
      }
      newSlots += Pool.slotsOf(entry.charAt(0));
    }
    if (!pool.appended.isEmpty() && size + newSlots > LARGEST_SIZE) {
      throw new Refusal("its constant pool is full, since the JVM keeps every value that the class has had");
    }
    added.addAll(pool.appended);
  }

  /** For a floating-point zero, the entry with the other sign; else null. */
  private static String otherZero(String entry) {
    char tag = entry.charAt(0);
    if ((tag != Pool.FLOAT && tag != Pool.DOUBLE) || !entry.matches(".[\\x00\\x80]\\x00*")) return null;
    return "" + tag + (char) (entry.charAt(1) ^ 0x80) + entry.substring(2);
  }
}
