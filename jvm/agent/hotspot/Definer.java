package io.github.reannotate.plan2;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.security.ProtectionDomain;

/** Defines generated types in the application's own class loaders, where the classes that use them can see them. */
final class Definer {
  private final Internals internals;
  private final Method defineClass;

  Definer(Internals internals) {
    this.internals = internals;
    try {
      defineClass = internals.open(ClassLoader.class.getDeclaredMethod(
          "defineClass", String.class, byte[].class, int.class, int.class, ProtectionDomain.class));
    } catch (ReflectiveOperationException failure) {
      throw new Refusal("this JVM does not let an agent define the generated types: " + failure);
    }
  }

  /**
   * `user` is the internal name of the class that needs the type, and `loader` and `domain` are that class's. The JVM
   * does not run a transformer on a class that is defined inside it. So a transformer passes the late `Patcher` as
   * `caller`, and others pass null.
   */
  void define(Plan.NewType type, String user, ClassLoader loader, ProtectionDomain domain, Patcher caller)
      throws ReflectiveOperationException {
    if (isVisible(type.name, loader)) return;
    if (loader == null) throw new Refusal("a class of the JDK cannot see the generated type " + type.name);
    ClassLoader home = loader;
    ProtectionDomain signers = domain;
    // The package must get its seal and its signers from one of its own classes first.
    if (type.neighbour != null && !packageOf(user.replace('/', '.')).equals(packageOf(type.name))) {
      if (isVisible(type.neighbour, loader)) {
        Class<?> neighbour = Class.forName(type.neighbour, false, loader);
        home = neighbour.getClassLoader();
        signers = neighbour.getProtectionDomain();
      }
    }
    byte[] patched = caller == null ? null : caller.transform(home, null, null, signers, type.bytes);
    byte[] bytes = patched != null ? patched : type.bytes;
    try {
      Class<?> defined = (Class<?>) defineClass.invoke(home, type.name, bytes, 0, bytes.length, signers);
      type.isDefined = true;
      ReflectionCaches.announce(defined, internals);
    } catch (InvocationTargetException failure) {
      // Another thread may have been quicker.
      if (!isVisible(type.name, loader)) throw new Refusal("cannot define " + type.name + ": " + failure.getCause());
    }
  }

  private static boolean isVisible(String name, ClassLoader loader) {
    try {
      Class.forName(name, false, loader);
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  private static String packageOf(String name) {
    return name.substring(0, name.lastIndexOf('.') + 1);
  }
}
