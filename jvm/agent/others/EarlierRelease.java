package io.github.reannotate.plan2;

import io.github.reannotate.Agent;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Agents that have plan 1. They have a runtime of their own, and share only the class `Agent` with this one. */
final class EarlierRelease {
  private static final String PACKAGE = "io/github/reannotate/";

  private EarlierRelease() {}

  /** If such an agent came first, the application gets its `Agent`, which lacks `with`. */
  static boolean hasSuppliedAgent() {
    return isOld(Agent.class);
  }

  /**
   * A loaded class cannot be given a method, so the application's calls to the old `Agent` are sent to `CurrentAgent`.
   * Returns null if the class has no such call.
   */
  static byte[] redirectCalls(String name, ClassLoader loader, byte[] bytes) {
    if (loader == null || name.startsWith(PACKAGE)) return null;
    try {
      ClassFile file = new ClassFile(bytes.clone());
      boolean isCaller = file.pool.redirectClass(PACKAGE + "Agent", PACKAGE + "CurrentAgent");
      // A loader with its own copy of the present `Agent` needs no help. An isolated one cannot see `CurrentAgent`.
      if (!isCaller || !isOld(Class.forName(Agent.class.getName(), false, loader))) return null;
      return loader.getResource(PACKAGE + "CurrentAgent.class") != null ? file.toBytes() : null;
    } catch (IOException | ClassNotFoundException | RuntimeException unusable) {
      return null;
    }
  }

  /** The entry classes of those among them whose plan names this class. */
  static List<Class<?>> agentsThatEdit(PlannedClass planned, List<Class<?>> loaded) {
    List<Class<?>> agents = new ArrayList<>();
    for (Class<?> type : loaded) {
      if (!type.getName().startsWith("io.github.reannotate.plan1.Start_")) continue;
      try {
        if (Plan.bytesOf(type).toLatin1().contains(new Bytes().text(planned.name).toLatin1())) agents.add(type);
      } catch (IOException | Refusal jarIsGone) {
        continue;
      }
    }
    return agents;
  }

  private static boolean isOld(Class<?> agent) {
    for (Method method : agent.getDeclaredMethods()) {
      if (method.getName().equals("with")) return false;
    }
    return true;
  }
}
