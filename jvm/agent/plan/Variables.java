package io.github.reannotate.plan2;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The variables of a plan at one time. Making one checks every value. */
final class Variables {
  /** What each deferred value of the plan comes to. */
  final Value[] resolved;
  private final Plan plan;
  /** A variable that is absent or null here takes its default. */
  private final Map<String, String> given;

  private Variables(Plan plan, Map<String, String> before, Map<String, String> changes) {
    this.plan = plan;
    given = new HashMap<>(before);
    given.putAll(changes);
    for (String name : changes.keySet()) {
      if (!has(name)) throw new Refusal("this agent has no variable " + name + "; it defers " + namesIn(plan));
    }
    resolved = new Value[plan.deferred.size()];
    for (int at = 0; at < resolved.length; at++) resolved[at] = plan.deferred.get(at).resolve(given);
  }

  /** An option wins over a system property, and that over the environment. */
  static Variables first(Plan plan, Map<String, String> options) {
    Map<String, String> ofJvm = new HashMap<>();
    for (String name : namesIn(plan)) {
      String value = System.getProperty(name, name.startsWith("env.") ? System.getenv(name.substring(4)) : null);
      if (value != null && !options.containsKey(name)) ofJvm.put(name, decoded(name, value));
    }
    return new Variables(plan, ofJvm, options);
  }

  /** The JVM decodes its arguments and environment by the locale, and puts U+FFFD where that fails. */
  static String decoded(String name, String value) {
    if (value.indexOf('\ufffd') < 0) return value;
    throw new Refusal("the JVM could not decode the value of the variable " + name
        + "; start it in a locale that fits, such as LC_ALL=C.UTF-8");
  }

  Variables with(Map<String, String> changes) {
    return new Variables(plan, given, changes);
  }

  boolean has(String name) {
    return namesIn(plan).contains(name);
  }

  /** Null if the variable's uses are at different defaults. */
  String get(String name) {
    if (given.get(name) != null) return given.get(name);
    Set<String> defaults = new HashSet<>();
    for (Deferred deferred : plan.deferred) {
      for (int at = 0; at < deferred.names.size(); at++) {
        if (deferred.names.get(at).equals(name)) defaults.add(deferred.defaults.get(at));
      }
    }
    return defaults.size() == 1 ? defaults.iterator().next() : null;
  }

  private static Set<String> namesIn(Plan plan) {
    Set<String> names = new TreeSet<>();
    for (Deferred deferred : plan.deferred) names.addAll(deferred.names);
    return names;
  }
}
