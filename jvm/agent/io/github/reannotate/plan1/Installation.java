package io.github.reannotate.plan1;

import io.github.reannotate.Agent;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * One plan in one JVM: its variables, and the classes that are already loaded. Its callers hold the lock of `Agent`.
 */
final class Installation implements Agent.Variables {
  private final Plan plan;
  private final Instrumentation instrumentation;
  private final Patcher patcher;
  private final Set<String> names = new TreeSet<>();
  /** A variable that is absent here takes its default. */
  private Map<String, String> values = new HashMap<>();

  /** Makes every check, and changes nothing. */
  Installation(Plan plan, Options options, Instrumentation instrumentation) throws IOException {
    this.plan = plan;
    this.instrumentation = instrumentation;
    for (Deferred deferred : plan.deferred) names.addAll(deferred.names);
    for (String name : names) {
      String value = System.getProperty(name, name.startsWith("env.") ? System.getenv(name.substring(4)) : null);
      if (value != null) values.put(name, value);
    }
    values = with(options.values);
    refuseUndecoded(values);
    Value[] resolved = resolve(values);
    refuseLoaded(null);
    patcher = new Patcher(plan, plan.newTypes.isEmpty() ? null : new Definer(instrumentation), resolved);
    patcher.configure(options);
  }

  void start(boolean isLive) {
    instrumentation.addTransformer(patcher, true);
    List<String> problems = retransform(loadedClasses(null));
    if (!problems.isEmpty() && (isLive || patcher.isStrict())) throw new Refusal(String.join("; ", problems));
  }

  void update(Options options) {
    refuseUndecoded(options.values);
    List<String> problems = assign(options.values);
    patcher.configure(options);
    if (!problems.isEmpty()) throw new Refusal(String.join("; ", problems));
  }

  @Override
  public boolean has(String name) {
    return names.contains(name);
  }

  @Override
  public String get(String name) {
    if (values.containsKey(name)) return values.get(name);
    for (Deferred deferred : plan.deferred) {
      if (deferred.names.contains(name)) return deferred.defaults.get(deferred.names.indexOf(name));
    }
    return null;
  }

  @Override
  public void check(String name, String value) {
    Map<String, String> change = Collections.singletonMap(name, value);
    resolve(with(change));
    refuseLoaded(changedBy(change));
  }

  @Override
  public void set(String name, String value) {
    List<String> problems = assign(Collections.singletonMap(name, value));
    if (!problems.isEmpty()) throw new IllegalStateException(String.join("; ", problems));
  }

  private List<String> assign(Map<String, String> changes) {
    Map<String, String> next = with(changes);
    Value[] resolved = resolve(next);
    Set<String> changed = changedBy(changes);
    refuseLoaded(changed);
    values = next;
    patcher.use(resolved);
    // Asked again, because a class may have loaded with the old values in between.
    return retransform(loadedClasses(changed));
  }

  /** The JVM decodes its arguments and environment by the locale, and puts U+FFFD where that fails. */
  private static void refuseUndecoded(Map<String, String> given) {
    for (Map.Entry<String, String> each : given.entrySet()) {
      if (each.getValue().indexOf('\ufffd') < 0) continue;
      throw new Refusal("the JVM could not decode the value of the variable " + each.getKey()
          + "; start it in a locale that fits, such as LC_ALL=C.UTF-8");
    }
  }

  private Set<String> changedBy(Map<String, String> changes) {
    Set<String> changed = new TreeSet<>();
    for (Map.Entry<String, String> change : changes.entrySet()) {
      if (!change.getValue().equals(values.get(change.getKey()))) changed.add(change.getKey());
    }
    return changed;
  }

  private Map<String, String> with(Map<String, String> changes) {
    for (String name : changes.keySet()) {
      if (!has(name)) throw new Refusal("this agent has no variable " + name + "; it defers " + names);
    }
    Map<String, String> next = new HashMap<>(values);
    next.putAll(changes);
    return next;
  }

  private Value[] resolve(Map<String, String> given) {
    Value[] resolved = new Value[plan.deferred.size()];
    for (int at = 0; at < resolved.length; at++) resolved[at] = plan.deferred.get(at).resolve(given);
    return resolved;
  }

  /** Those of the plan that depend on one of these variables; with null, all of the plan. */
  private List<Class<?>> loadedClasses(Set<String> variables) {
    List<Class<?>> found = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      Plan.PlannedClass planned = plannedFor(type);
      if (planned != null && (variables == null || dependsOn(planned.deferred, variables))) found.add(type);
    }
    return found;
  }

  private boolean dependsOn(int[] deferred, Set<String> variables) {
    for (int index : deferred) {
      if (!Collections.disjoint(plan.deferred.get(index).names, variables)) return true;
    }
    return false;
  }

  private Plan.PlannedClass plannedFor(Class<?> type) {
    return plan.classes.get(type.getName().replace('.', '/'));
  }

  /** Before these variables change; with null, before the plan is installed. */
  private void refuseLoaded(Set<String> variables) {
    for (Class<?> type : loadedClasses(variables)) {
      Plan.PlannedClass planned = plannedFor(type);
      if (planned.onlyAtLoad == null) continue;
      if (variables != null && !dependsOn(planned.deferredOnlyAtLoad, variables)) continue;
      throw new Refusal(planned + " is already loaded, and " + planned.onlyAtLoad + "; nothing was changed");
    }
  }

  /** One at a time, so that a class that the JVM rejects does not hold up the others. Gives what went wrong. */
  private List<String> retransform(List<Class<?>> loaded) {
    List<String> problems = new ArrayList<>();
    for (Class<?> type : loaded) {
      try {
        instrumentation.retransformClasses(type);
      } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
        patcher.complain(plannedFor(type), failure, true);
      }
      problems.addAll(patcher.takeProblems());
    }
    return problems;
  }
}
