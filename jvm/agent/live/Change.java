package io.github.reannotate.plan2;

import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Gives all the loaded classes of one plan the edit, new values, or their old annotations back; or none of them. */
final class Change {
  private static final long LONGEST_WAIT_NANOS = 5_000_000_000L;

  /** The classes that have changed. */
  final List<LoadedClass> changed = new ArrayList<>();
  private final Installation agent;
  /** Null takes the edit back. */
  private final Value[] target;
  /** The variables that the user has named, or null if the change is about the whole plan. */
  private final Set<String> variables;

  Change(Installation agent, Value[] target, Set<String> variables) {
    this.agent = agent;
    this.target = target;
    this.variables = variables;
  }

  /** Refuses what is known to be impossible without trying it. */
  void check() {
    for (LoadedClass loaded : staleClasses().values()) check(loaded, "");
  }

  void make() {
    Value[] before = agent.values;
    try {
      update(staleClasses());
      catchUp(before == null);
    } catch (Refusal refusal) {
      try {
        new Change(agent, before, Collections.<String>emptySet()).catchUp(false);
      } catch (Refusal second) {
        throw new Refusal(refusal.getMessage() + "; taking the change back failed too: " + second.getMessage());
      }
      throw new Refusal(refusal.getMessage() + "; nothing was changed");
    }
  }

  /** At the start of the JVM, a class that was loaded before the agent counts as any other: if it fails, it is left. */
  void makeAtStart() {
    for (Map.Entry<Class<?>, LoadedClass> each : staleClasses().entrySet()) {
      LoadedClass loaded = each.getValue();
      if (loaded.planned.onlyAtLoad != null) check(loaded, agent.neighbours.whyLoadedBeforeStart());
      try {
        update(Collections.<Class<?>, LoadedClass>singletonMap(each.getKey(), loaded));
      } catch (ClassRefusal refusal) {
        agent.leave(loaded, refusal.reason, true);
      }
    }
  }

  /** From now on classes load with the new values. This also changes those that have loaded in the meantime. */
  private void catchUp(boolean isFirstChange) {
    synchronized (agent.classes) {
      agent.values = target;
    }
    // Before the agent was attached, a thread may have begun a class that no transformer of ours has seen.
    long deadline = System.nanoTime() + LONGEST_WAIT_NANOS;
    if (isFirstChange && target != null) {
      for (Map.Entry<Thread, StackTraceElement[]> each : Thread.getAllStackTraces().entrySet()) {
        if (isDefiningClass(each.getValue())) awaitDefinition(each.getKey(), deadline);
      }
    }
    agent.classes.scan();
    for (PlannedClass planned : agent.plan.classes.values()) {
      for (LoadedClass loaded : agent.classes.named(planned)) {
        Reference<Thread> thread = loaded.definingThread;
        if (thread == null || !loaded.differsFrom(target, planned.deferred)) continue;
        if (!awaitDefinition(thread.get(), deadline)) throw new ClassRefusal(planned, "another thread is loading it");
      }
    }
    update(staleClasses());
  }

  private Map<Class<?>, LoadedClass> staleClasses() {
    Map<Class<?>, LoadedClass> stale = new LinkedHashMap<>();
    for (Map.Entry<Class<?>, LoadedClass> each : agent.classes.scan().entrySet()) {
      LoadedClass loaded = each.getValue();
      boolean isStale = loaded.differsFrom(target, loaded.planned.deferred);
      if (isStale && (loaded.problem == null || isWorthRetrying(loaded.planned))) {
        stale.put(each.getKey(), loaded);
      }
    }
    return stale;
  }

  /**
   * A class that was left as it was must not pass for changed, so it is tried again, and will most likely stop the
   * change. It does not if the edit fits a class of the same name: it is then just another version, and was reported.
   */
  private boolean isWorthRetrying(PlannedClass planned) {
    for (LoadedClass namesake : agent.classes.named(planned)) {
      if (namesake.problem == null && namesake.edit != null && !namesake.isPassedOver()) return false;
    }
    return variables == null || agent.plan.dependsOn(planned.deferred, variables);
  }

  private void check(LoadedClass loaded, String whyLoaded) {
    PlannedClass planned = loaded.planned;
    if (loaded.isPassedOver()) return;
    if (LoadedClasses.HIDDEN.equals(loaded.problem)) throw new ClassRefusal(planned, loaded.problem);
    if (planned.onlyAtLoad != null && loaded.differsFrom(target, planned.deferredOnlyAtLoad)) {
      throw new Refusal(planned + " is already loaded, and " + planned.onlyAtLoad + whyLoaded);
    }
    if (loaded.isRedefined && Internals.JAVA_VERSION < 21) {
      throw new ClassRefusal(planned, "a debugger or agent has given it new code, which a JVM before 21 would undo");
    }
  }

  private void update(Map<Class<?>, LoadedClass> stale) {
    Map<Class<?>, LoadedClass> edited = new LinkedHashMap<>();
    for (Map.Entry<Class<?>, LoadedClass> each : stale.entrySet()) {
      LoadedClass loaded = each.getValue();
      check(loaded, "");
      if (loaded.isPassedOver()) continue;
      edited.put(each.getKey(), loaded);
      loaded.mergedPool.size = agent.internals.poolSizeOf(each.getKey());
      boolean losesNames = Internals.JAVA_VERSION < 21 && !loaded.areBytesKept;
      if (losesNames && loaded.names == null) loaded.names = new ParameterNames(each.getKey());
    }
    for (Map.Entry<Class<?>, LoadedClass> each : stale.entrySet()) {
      if (each.getValue().values == null) defineNewTypes(each.getKey(), each.getValue().planned);
    }
    if (!edited.isEmpty()) retransform(edited);
    for (LoadedClass loaded : stale.values()) loaded.values = target;
  }

  private void defineNewTypes(Class<?> type, PlannedClass planned) {
    if (planned.newTypes.length == 0) return;
    try {
      agent.defineNewTypes(planned, type.getClassLoader(), type.getProtectionDomain(), null);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
      throw new ClassRefusal(planned, Refusal.describe(failure));
    }
  }

  private void retransform(Map<Class<?>, LoadedClass> classes) {
    // If this JVM does not allow it, this is the time to learn that.
    clearCaches(classes.keySet());
    Map<LoadedClass, Value[]> before = new LinkedHashMap<>();
    for (LoadedClass loaded : classes.values()) {
      before.put(loaded, loaded.values);
      loaded.values = target;
    }
    Retransformation call = new Retransformation(agent.instrumentation, classes.keySet().toArray(new Class<?>[0]));
    if (call.isDone) clearCaches(classes.keySet());
    for (LoadedClass loaded : classes.values()) {
      if (call.isDone) loaded.problem = null;
      else loaded.values = before.get(loaded);
    }
    if (call.reason != null) {
      PlannedClass culprit = classes.get(call.culprit).planned;
      throw new ClassRefusal(culprit, call.reason + agent.neighbours.rivalsFor(culprit));
    }
    changed.addAll(classes.values());
  }

  private void clearCaches(Collection<Class<?>> classes) {
    ReflectionCaches.clear(classes, agent.instrumentation.getAllLoadedClasses(), agent.internals);
  }

  /** False if the thread is still at it when the time is up. */
  private static boolean awaitDefinition(Thread thread, long deadline) {
    while (thread != null && thread != Thread.currentThread() && isDefiningClass(thread.getStackTrace())) {
      if (System.nanoTime() - deadline > 0) return false;
      LockSupport.parkNanos(1_000_000);
    }
    return true;
  }

  private static boolean isDefiningClass(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.isNativeMethod() && frame.getMethodName().startsWith("defineClass")) return true;
    }
    return false;
  }

  /** A refusal that one class is the cause of. */
  private static final class ClassRefusal extends Refusal {
    private static final long serialVersionUID = 1;

    final String reason;

    ClassRefusal(PlannedClass planned, String reason) {
      super(planned + " cannot be changed: " + reason);
      this.reason = reason;
    }
  }
}
