package io.github.reannotate;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One variable in all the agents that defer it. Its state is a map from each of those agents to its value there.
 *
 * <p>Agents register with the class {@code Agent} of the system class loader. That need not be the one beside this
 * class: a WAR may bundle a copy, and an agent of an earlier release may have come first. So this class reaches the
 * agents by reflection.
 */
final class Variable {
  /** By variable, the state for which `set` last returned null. */
  private static final Map<String, Map<Object, String>> MIXED_STATES = new HashMap<>();

  private final String name;

  Variable(String name) {
    this.name = name;
  }

  static String set(String name, String value) {
    synchronized (registry()) {
      Variable variable = new Variable(name);
      boolean restores = value == null && MIXED_STATES.containsKey(name);
      Map<Object, String> before = restores ? variable.change(MIXED_STATES.get(name)) : variable.assign(value);
      Set<String> values = new HashSet<>(before.values());
      String old = values.size() == 1 ? values.iterator().next() : null;
      if (old == null) MIXED_STATES.put(name, before);
      return old;
    }
  }

  /** Returns the state before. */
  Map<Object, String> assign(String value) {
    if (name == null || value == null) throw new IllegalArgumentException("a name and a value are needed");
    synchronized (registry()) {
      Map<Object, String> state = new LinkedHashMap<>();
      for (Object agent : agents()) {
        if ((Boolean) call(agent, "has", name)) state.put(agent, value);
      }
      if (state.isEmpty()) throw new IllegalArgumentException("no agent in this JVM defers the variable " + name);
      for (Object agent : state.keySet()) call(agent, "check", name, value);
      return change(state);
    }
  }

  /** Returns the state before. If one agent fails, those that have already changed are changed back. */
  Map<Object, String> change(Map<Object, String> state) {
    synchronized (registry()) {
      Map<Object, String> before = new LinkedHashMap<>();
      try {
        for (Object agent : state.keySet()) {
          before.put(agent, (String) call(agent, "get", name));
          call(agent, "set", name, state.get(agent));
        }
        return before;
      } catch (RuntimeException failure) {
        // This includes the agent that has failed, since one of an earlier release may have changed some classes.
        for (Object agent : before.keySet()) {
          try {
            call(agent, "set", name, before.get(agent));
          } catch (RuntimeException second) {
            failure.addSuppressed(second);
          }
        }
        throw failure;
      }
    }
  }

  /** The class that agents register with, and whose lock guards each change. An attach can add it at any time. */
  static Class<?> registry() {
    // In parts, because a tool that relocates this package would also rewrite the whole name.
    String agent = String.join(".", "io", "github", "reannotate", "Agent");
    try {
      return Class.forName(agent, true, ClassLoader.getSystemClassLoader());
    } catch (ClassNotFoundException noAgentYet) {
      return Agent.class;
    }
  }

  private static List<?> agents() {
    try {
      Field installed = registry().getDeclaredField("INSTALLED");
      installed.setAccessible(true);
      return (List<?>) installed.get(null);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** Calls a method of `Agent.Variables`, which is the one interface of an agent. */
  private static Object call(Object agent, String methodName, String... arguments) {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.fill(types, String.class);
    try {
      Method method = agent.getClass().getInterfaces()[0].getMethod(methodName, types);
      return method.invoke(agent, (Object[]) arguments);
    } catch (InvocationTargetException failure) {
      if (failure.getCause() instanceof RuntimeException) throw (RuntimeException) failure.getCause();
      throw new IllegalStateException(failure.getCause());
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
