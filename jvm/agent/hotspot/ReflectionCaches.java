package io.github.reannotate.plan2;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What reflection keeps of a class in other objects, and the JVM does not drop when the class changes. */
final class ReflectionCaches {
  private ReflectionCaches() {}

  static void clear(Collection<Class<?>> changed, Internals internals) {
    // A `Class` keeps the members that it inherits. The JVM sees to subclasses, but not to an interface's subtypes.
    List<Class<?>> interfaces = new ArrayList<>();
    for (Class<?> type : changed) {
      if (type.isInterface()) interfaces.add(type);
    }
    if (interfaces.isEmpty()) return;
    Set<Class<?>> subtypes = new HashSet<>();
    for (Class<?> type : internals.loadedClasses()) {
      for (Class<?> supertype : interfaces) {
        if (type != supertype && supertype.isAssignableFrom(type)) subtypes.add(type);
      }
    }
    if (subtypes.isEmpty()) return;
    try {
      Field cache = internals.open(Class.class.getDeclaredField("reflectionData"));
      for (Class<?> type : new HashSet<>(subtypes)) clearFromTop(type, subtypes, cache);
    } catch (ReflectiveOperationException failure) {
      throw new Refusal("this JVM would go on showing an interface's old annotations through its subtypes: " + failure);
    }
  }

  /** A `Package` remembers that it had no `package-info`, so it is told when the agent defines one. */
  static void announce(Class<?> defined, Internals internals) throws ReflectiveOperationException {
    if (!defined.getName().endsWith(".package-info") || defined.getPackage() == null) return;
    internals.open(Package.class.getDeclaredField("packageInfo")).set(defined.getPackage(), defined);
  }

  /** Supertypes come first, or another thread could fill a type's cache again from a stale one. */
  private static void clearFromTop(Class<?> type, Set<Class<?>> left, Field cache) throws IllegalAccessException {
    if (!left.remove(type)) return;
    clearFromTop(type.getSuperclass(), left, cache);
    for (Class<?> implemented : type.getInterfaces()) clearFromTop(implemented, left, cache);
    cache.set(type, null);
  }
}
