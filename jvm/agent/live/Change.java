package io.github.reannotate.plan2;

import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives all the loaded classes of one plan the edit, new values, or their old annotations back; or none of them. */
final class Change {
  /** For a change that no class which did not fit should stop. */
  static final Set<String> NO_VARIABLES = Collections.emptySet();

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
    for (LoadedClass loaded : staleClasses().values()) {
      if (loaded.problem != null) throw new ClassRefusal(loaded.planned, loaded.problem);
      check(loaded, "");
    }
  }

  void make() {
    Value[] before = agent.values;
    try {
      if (before == null && target != null) prepareToEdit();
      update(staleClasses());
      catchUp();
    } catch (RuntimeException failure) {
      String reason = Refusal.describe(failure);
      try {
        new Change(agent, before, NO_VARIABLES).catchUp();
      } catch (Refusal second) {
        throw new Refusal(reason + "; taking the change back failed too: " + second.getMessage());
      }
      throw new Refusal(reason + "; nothing was changed");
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

  /**
   * Changing one class can load others, and an edit that works only at load must reach those too. Such an edit cannot
   * be taken back, and nor can a generated type. So a plan that has either is first tried on the loaded classes.
   */
  private void prepareToEdit() {
    ClassDefinitions.awaitAll();
    if (!agent.plan.hasLastingEffects()) return;
    for (Map.Entry<Class<?>, LoadedClass> each : staleClasses().entrySet()) {
      LoadedClass loaded = each.getValue();
      if (!loaded.isPassedOver() && !loaded.isHidden()) {
        retransform(Collections.<Class<?>, LoadedClass>singletonMap(each.getKey(), loaded), true);
      }
      check(loaded, "");
    }
    publish();
  }

  /** From now on, classes load with the new values. */
  private void publish() {
    synchronized (agent.classes) {
      agent.values = target;
    }
  }

  /** Also changes the classes that have loaded with the old values in the meantime, or are still loading. */
  private void catchUp() {
    publish();
    // The scan marks the classes whose definition has ended.
    agent.classes.scan();
    for (PlannedClass planned : agent.plan.classes.values()) {
      for (LoadedClass loaded : agent.classes.named(planned)) {
        Reference<Thread> thread = loaded.definingThread;
        if (thread != null && loaded.differsFrom(target, planned.deferred)) ClassDefinitions.await(thread.get());
      }
    }
    update(staleClasses());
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
    if (planned.onlyAtLoad != null && loaded.differsFrom(target, planned.deferredOnlyAtLoad)) {
      throw new Refusal(planned + " is already loaded, and " + planned.onlyAtLoad + whyLoaded);
    }
    if (loaded.isRedefined && Internals.JAVA_VERSION < 21) {
      throw new ClassRefusal(planned, "a debugger or agent has given it new code, which a JVM before 21 would undo");
    }
  }

  private void update(Map<Class<?>, LoadedClass> stale) {
    for (LoadedClass loaded : stale.values()) check(loaded, "");
    Map<Class<?>, LoadedClass> edited = new LinkedHashMap<>();
    for (Map.Entry<Class<?>, LoadedClass> each : stale.entrySet()) {
      LoadedClass loaded = each.getValue();
      if (loaded.values == null) defineNewTypes(each.getKey(), loaded.planned);
      if (loaded.isPassedOver()) continue;
      edited.put(each.getKey(), loaded);
      boolean losesNames = Internals.JAVA_VERSION < 21 && !loaded.areBytesKept;
      if (losesNames && loaded.names == null) loaded.names = new ParameterNames(each.getKey());
    }
    if (!edited.isEmpty()) {
      // The first call changes nothing that shows. If this JVM does not allow it, this is the time to learn that.
      ReflectionCaches.clear(edited.keySet(), agent.internals);
      retransform(edited, false);
      ReflectionCaches.clear(edited.keySet(), agent.internals);
      changed.addAll(edited.values());
    }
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
