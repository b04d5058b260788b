package io.github.reannotate.plan2;

import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reaches the private parts of the JDK. */
final class Internals {
  /** Such as 8 or 21. */
  static final int JAVA_VERSION = Integer.parseInt(System.getProperty("java.specification.version").replace("1.", ""));

  private final Instrumentation instrumentation;
  private final Set<String> openPackages = Collections.synchronizedSet(new HashSet<String>());

  Internals(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  <T extends AccessibleObject & java.lang.reflect.Member> T open(T member) throws ReflectiveOperationException {
    if (JAVA_VERSION > 8) openPackageOf(member.getDeclaringClass());
    member.setAccessible(true);
    return member;
  }

  /** The JVM's options in their order, with those from `JAVA_TOOL_OPTIONS` and from files. Empty if unknown. */
  List<String> jvmOptions() {
    try {
      // From Java 9 on, this public way needs the module java.management, which a runtime from jlink may lack.
      if (JAVA_VERSION == 8) return ManagementFactory.getRuntimeMXBean().getInputArguments();
      Method arguments = open(Class.forName("jdk.internal.misc.VM").getMethod("getRuntimeArguments"));
      String[] options = (String[]) arguments.invoke(null);
      return Arrays.asList(options == null ? new String[0] : options);
    } catch (ReflectiveOperationException | LinkageError unknownJvm) {
      return Collections.emptyList();
    }
  }

  /** The JVM's own list can hold a null, as for a class that is unloaded while the list is made. */
  List<Class<?>> loadedClasses() {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type != null) classes.add(type);
    }
    return classes;
  }

  /** The size of a loaded class's constant pool, or 0 if the JVM does not tell. */
  int poolSizeOf(Class<?> type) {
    try {
      Object pool = open(Class.class.getDeclaredMethod("getConstantPool")).invoke(type);
      return (Integer) open(pool.getClass().getMethod("getSize")).invoke(pool);
    } catch (ReflectiveOperationException unknownJvm) {
      return 0;
    }
  }

  /** Opens it to the runtime's class loader alone. This goes by reflection, since Java 8 has no modules. */
  private void openPackageOf(Class<?> type) throws ReflectiveOperationException {
    String name = type.getPackage().getName();
    if (openPackages.contains(name)) return;
    Method getModule = Class.class.getMethod("getModule");
    Object runtime = getModule.invoke(getClass());
    Map<String, Set<Object>> opens = Collections.singletonMap(name, Collections.singleton(runtime));
    Instrumentation.class
        .getMethod("redefineModule", getModule.getReturnType(), Set.class, Map.class, Map.class, Set.class, Map.class)
        .invoke(instrumentation, getModule.invoke(type), Collections.emptySet(), Collections.emptyMap(), opens,
            Collections.emptySet(), Collections.emptyMap());
    openPackages.add(name);
  }
}
