package io.github.reannotate.plan2;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * A `Class` keeps the methods and fields that it inherits, with their annotations. After a retransformation the JVM
 * drops those of the subclasses, but not those of the types that extend or implement an interface.
 */
final class InheritedMembers {
  private InheritedMembers() {}

  /** Drops what the loaded types keep of the changed interfaces. */
  static void forget(Collection<Class<?>> changed, Class<?>[] loaded, Internals internals) {
    Set<Class<?>> subtypes = new HashSet<>();
    for (Class<?> supertype : changed) {
      if (!supertype.isInterface()) continue;
      for (Class<?> type : loaded) {
        if (type != supertype && supertype.isAssignableFrom(type)) subtypes.add(type);
      }
    }
    if (subtypes.isEmpty()) return;
    try {
      Field cache = internals.open(Class.class.getDeclaredField("reflectionData"));
      for (Class<?> type : new HashSet<>(subtypes)) forgetFromTop(type, subtypes, cache);
    } catch (ReflectiveOperationException failure) {
      throw new Refusal("this JVM would keep the old annotations of an interface in its subtypes: " + failure);
    }
  }

  /** Supertypes come first, or another thread could fill a type's cache again from a stale one. */
  private static void forgetFromTop(Class<?> type, Set<Class<?>> left, Field cache) throws IllegalAccessException {
    if (!left.remove(type)) return;
    forgetFromTop(type.getSuperclass(), left, cache);
    for (Class<?> implemented : type.getInterfaces()) forgetFromTop(implemented, left, cache);
    cache.set(type, null);
  }
}
