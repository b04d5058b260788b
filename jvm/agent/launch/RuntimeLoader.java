package io.github.reannotate.plan2;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/**
 * The class loader of the rest of this package, which an agent's JAR has in one file. One file compresses far better
 * than many, and is still at hand if the JAR is deleted after an attach. A loader of its own also lets packages of the
 * JDK be opened to the runtime without opening them to the application.
 */
public final class RuntimeLoader extends ClassLoader {
  private static RuntimeLoader instance;

  private final Map<String, byte[]> classes = new HashMap<>();

  static {
    registerAsParallelCapable();
  }

  private RuntimeLoader() throws IOException {
    super(null);
    String file = "/META-INF/reannotate/plan2.classes";
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(getClass().getResourceAsStream(file)))) {
      for (int left = in.readInt(); left > 0; left--) {
        String name = in.readUTF();
        classes.put(name, new byte[in.readInt()]);
        in.readFully(classes.get(name));
      }
    }
  }

  /** Calls a static method of `Launcher`. It is not for applications. */
  public static void launch(String methodName, Object... arguments) throws Throwable {
    synchronized (RuntimeLoader.class) {
      if (instance == null) instance = new RuntimeLoader();
    }
    for (Method method : instance.loadClass("io.github.reannotate.plan2.Launcher").getDeclaredMethods()) {
      if (!method.getName().equals(methodName)) continue;
      method.setAccessible(true);
      try {
        method.invoke(null, arguments);
      } catch (InvocationTargetException failure) {
        throw failure.getCause();
      }
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = classes.get(name);
    if (bytes == null) return getClass().getClassLoader().loadClass(name);
    return defineClass(name, bytes, 0, bytes.length, getClass().getProtectionDomain());
  }
}
