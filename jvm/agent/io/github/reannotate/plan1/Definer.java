package io.github.reannotate.plan1;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Map;
import java.util.Set;

/** Defines generated types in the application's own class loaders, where the classes that use them can see them. */
final class Definer {
  private final Method defineClass;

  Definer(Instrumentation instrumentation) throws IOException {
    URL jar = Definer.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader apart = new URLClassLoader(new URL[] {jar}, null)) {
      Class<?> opener = apart.loadClass(Opener.class.getName());
      openJavaLang(opener, instrumentation);
      defineClass = ClassLoader.class.getDeclaredMethod(
          "defineClass", String.class, byte[].class, int.class, int.class, ProtectionDomain.class);
      opener.getMethod("open", Method.class).invoke(null, defineClass);
    } catch (ReflectiveOperationException failure) {
      throw new Refusal("this JVM does not let an agent define the generated types: " + failure);
    }
  }

  /** `user` is the internal name of the class that is being loaded, and the other two are its own. */
  void define(Plan.NewType type, String user, ClassLoader loader, ProtectionDomain domain)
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
    try {
      defineClass.invoke(home, type.name, type.bytes, 0, type.bytes.length, signers);
    } catch (InvocationTargetException failure) {
      // Another thread may have been quicker.
      if (!isVisible(type.name, loader)) throw new Refusal("cannot define " + type.name + ": " + failure.getCause());
    }
  }

  /** By reflection, since Java 8 has no modules. */
  private static void openJavaLang(Class<?> to, Instrumentation instrumentation) throws ReflectiveOperationException {
    if (System.getProperty("java.specification.version").startsWith("1.")) return;
    Method getModule = Class.class.getMethod("getModule");
    Class<?> module = getModule.getReturnType();
    Map<String, Set<Object>> opens = Collections.singletonMap("java.lang", Collections.singleton(getModule.invoke(to)));
    Instrumentation.class.getMethod("redefineModule", module, Set.class, Map.class, Map.class, Set.class, Map.class)
        .invoke(instrumentation, getModule.invoke(Object.class), Collections.emptySet(), Collections.emptyMap(), opens,
            Collections.emptySet(), Collections.emptyMap());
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
