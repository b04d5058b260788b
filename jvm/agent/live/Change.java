package io.github.reannotate.plan2;

import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives all the loaded classes of one plan the edit, new values, or their old annotations back; or none of them. */
final class Change {
  /** Pass this to skip the classes that did not fit when they loaded, instead of failing on them. */
  static final Set<String> NO_VARIABLES = Collections.emptySet();

  /** The classes that have changed. */
  final List<LoadedClass> changed = new ArrayList<>();
  private final Installation agent;
  /** Null takes the edit back. */
  private final Value[] target;
  /** A class that did not fit makes the change fail only if it uses one of these. Null stands for the whole plan. */
  private final Set<String> variables;

  Change(Installation agent, Value[] target, Set<String> variables) {
    this.agent = agent;
    this.target = target;
    this.variables = variables;
  }

  /** Refuses what is known to be impossible. A class that did not fit may fit now, as after another agent's `undo`. */
  void check() {
    for (Map.Entry<Class<?>, LoadedClass> each : staleClasses().entrySet()) {
      LoadedClass loaded = each.getValue();
      check(loaded, "");
      if (loaded.problem != null) tryOut(each.getKey(), loaded);
      loaded.problem = null;
    }
  }

  void make() {
    Value[] before = agent.values;
    try {
      if (before == null && target != null) prepareToEdit();
      update(staleClasses());
      publish();
      update(staleOnceLoaded());
    } catch (RuntimeException failure) {
      throw new Refusal(Refusal.describe(failure) + "; " + new Change(agent, before, NO_VARIABLES).rollBack());
    }
  }

  /** When the JVM starts, the classes that are already loaded are changed one by one, and one that fails is left. */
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

  /** Goes back after a failure, as far as it can. Returns the end of the message that tells the user how far. */
  private String rollBack() {
    try {
      publish();
      Map<Class<?>, LoadedClass> stale = staleOnceLoaded();
      StringBuilder kept = new StringBuilder();
      for (Iterator<LoadedClass> all = stale.values().iterator(); all.hasNext(); ) {
        LoadedClass loaded = all.next();
        if (!isTooLateFor(loaded)) continue;
        kept.append(loaded.planned).append(" has loaded with the edit and must keep it; ");
        all.remove();
      }
      update(stale);
      return kept.length() == 0 ? "nothing was changed" : kept + "nothing else was changed";
    } catch (Refusal failure) {
      return "taking the change back failed too: " + failure.getMessage();
    }
  }

  /**
   * A generated type cannot be taken back, and nor can an edit that works only at load. So a plan that has either is
   * first tried on the loaded classes. That can load more classes, which are then tried too.
   */
  private void prepareToEdit() {
    ClassDefinitions.awaitAll();
    if (!agent.plan.hasLastingEffects()) return;
    agent.valuesOnTrial.set(target);
    try {
      Set<Class<?>> tried = new HashSet<>();
      Map<Class<?>, LoadedClass> untried;
      do {
        untried = staleClasses();
        untried.keySet().removeAll(tried);
        for (Class<?> type : untried.keySet()) tryOut(type, untried.get(type));
        // Reading the names of parameters comes last, because it loads every type in the signatures.
        for (Class<?> type : untried.keySet()) {
          LoadedClass loaded = untried.get(type);
          keepParameterNames(type, loaded);
          if (loaded.names != null) tryOut(type, loaded);
        }
      } while (tried.addAll(untried.keySet()));
    } finally {
      agent.valuesOnTrial.remove();
    }
    // At once, because a class that another thread loads without its edit could make the change fail after all.
    publish();
  }

  /** From now on, classes load with the new values. */
  private void publish() {
    synchronized (agent.classes) {
      agent.values = target;
    }
  }

  /** The stale classes, after a wait for those that other threads had begun to load with other values. */
  private Map<Class<?>, LoadedClass> staleOnceLoaded() {
    // The scan marks the classes whose definition has ended.
    agent.classes.scan();
    for (PlannedClass planned : agent.plan.classes.values()) {
      for (LoadedClass loaded : agent.classes.named(planned)) {
        Reference<Thread> thread = loaded.definingThread;
        if (thread != null && loaded.differsFrom(target, planned.deferred)) ClassDefinitions.await(thread.get());
      }
    }
    return staleClasses();
  }

  /**
   * A class that did not fit when it loaded is tried again, so that the change fails and does not claim a success. It
   * is skipped if the edit fits a class of the same name in another loader, since it is then just another version.
   */
  private Map<Class<?>, LoadedClass> staleClasses() {
    Map<Class<?>, LoadedClass> all = agent.classes.scan();
    Set<PlannedClass> fitting = new HashSet<>();
    for (LoadedClass loaded : all.values()) {
      if (loaded.problem == null && loaded.edit != null && !loaded.isPassedOver()) fitting.add(loaded.planned);
    }
    Map<Class<?>, LoadedClass> stale = new LinkedHashMap<>();
    for (Map.Entry<Class<?>, LoadedClass> each : all.entrySet()) {
      LoadedClass loaded = each.getValue();
      if (!loaded.differsFrom(target, loaded.planned.deferred)) continue;
      boolean isConcerned = variables == null || agent.plan.dependsOn(loaded.planned.deferred, variables);
      boolean isRetried = isConcerned && !fitting.contains(loaded.planned);
      if (loaded.problem == null || isRetried) stale.put(each.getKey(), loaded);
    }
    return stale;
  }

  private void check(LoadedClass loaded, String whyLoaded) {
    PlannedClass planned = loaded.planned;
    if (loaded.isPassedOver()) return;
    if (loaded.isHidden()) throw new ClassRefusal(planned, loaded.problem);
    if (isTooLateFor(loaded)) throw new Refusal(planned + " is already loaded, and " + planned.onlyAtLoad + whyLoaded);
    if (loaded.isRedefined && Internals.JAVA_VERSION < 21) {
      throw new ClassRefusal(planned, "a debugger or agent has given it new code, which a JVM before 21 would undo");
    }
  }

  private boolean isTooLateFor(LoadedClass loaded) {
    PlannedClass planned = loaded.planned;
    if (planned.onlyAtLoad == null || loaded.isPassedOver()) return false;
    return loaded.differsFrom(target, planned.deferredOnlyAtLoad);
  }

  private void update(Map<Class<?>, LoadedClass> stale) {
    for (LoadedClass loaded : stale.values()) check(loaded, "");
    Map<Class<?>, LoadedClass> edited = new LinkedHashMap<>();
    for (Map.Entry<Class<?>, LoadedClass> each : stale.entrySet()) {
      LoadedClass loaded = each.getValue();
      if (loaded.values == null) defineNewTypes(each.getKey(), loaded.planned);
      if (loaded.isPassedOver()) continue;
      edited.put(each.getKey(), loaded);
      keepParameterNames(each.getKey(), loaded);
    }
    if (!edited.isEmpty()) {
      // Clearing beforehand shows whether this JVM allows it, while nothing has changed yet.
      ReflectionCaches.clear(edited.keySet(), agent.internals);
      retransform(edited, false);
      ReflectionCaches.clear(edited.keySet(), agent.internals);
      changed.addAll(edited.values());
    }
    for (LoadedClass loaded : stale.values()) loaded.values = target;
  }

  private static void keepParameterNames(Class<?> type, LoadedClass loaded) {
    boolean losesNames = Internals.JAVA_VERSION < 21 && !loaded.areBytesKept && !loaded.isPassedOver();
    if (losesNames && loaded.names == null) loaded.names = new ParameterNames(type);
  }

  /** Refuses what changing this class would, but leaves it as it is. */
  private void tryOut(Class<?> type, LoadedClass loaded) {
    if (!loaded.isPassedOver() && !loaded.isHidden()) {
      retransform(Collections.<Class<?>, LoadedClass>singletonMap(type, loaded), true);
    }
    check(loaded, "");
  }

  private void defineNewTypes(Class<?> type, PlannedClass planned) {
    if (planned.newTypes.length == 0) return;
    try {
      agent.defineNewTypes(planned, type.getClassLoader(), type.getProtectionDomain(), null);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
      throw new ClassRefusal(planned, Refusal.describe(failure));
    }
  }

  private void retransform(Map<Class<?>, LoadedClass> classes, boolean isTrial) {
    Map<LoadedClass, Value[]> before = new LinkedHashMap<>();
    for (LoadedClass loaded : classes.values()) {
      before.put(loaded, loaded.values);
      loaded.values = target;
    }
    Retransformation call = Retransformation.run(agent, classes.keySet().toArray(new Class<?>[0]), isTrial);
    for (LoadedClass loaded : classes.values()) {
      if (call.isDone) loaded.problem = null;
      else loaded.values = before.get(loaded);
    }
    if (call.reason != null) {
      PlannedClass culprit = classes.get(call.culprit).planned;
      throw new ClassRefusal(culprit, call.reason + agent.neighbours.rivalsFor(culprit));
    }
  }

  /** A refusal that one class is the cause of. */
  static final class ClassRefusal extends Refusal {
    private static final long serialVersionUID = 1;

    final String reason;

    ClassRefusal(PlannedClass planned, String reason) {
      super(planned + " cannot be changed: " + reason);
      this.reason = reason;
    }
  }
}
