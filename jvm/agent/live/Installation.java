package io.github.reannotate.plan2;

import io.github.reannotate.Agent;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.Collections;

/** One agent in one JVM. To start or change it, hold the lock on `Agent.class`. Its transformers never take that. */
final class Installation implements Agent.Variables {
  /** The agent's entry class, which stands for its JAR. */
  final Class<?> start;
  final Plan plan;
  final Instrumentation instrumentation;
  final Internals internals;
  final LoadedClasses classes;
  final Neighbours neighbours;
  final Patcher latePass = new Patcher(this, false);
  final Reports reports = new Reports(this);
  /** The deferred values that a class gets as it loads. Null while the agent is not in force, as after `undo`. */
  volatile Value[] values;
  /** Set on the thread that tries an attach. A class that it loads, and that cannot be edited later, gets these. */
  final ThreadLocal<Value[]> valuesOnTrial = new ThreadLocal<>();

  /** Null if the plan generates no type. */
  private final Definer definer;
  private final Patcher earlyPass = new Patcher(this, true);
  /** The transformers are registered with this. It can be later than `instrumentation`; see `addTransformers`. */
  private Instrumentation host;
  private volatile boolean isFromStart;
  /** Null until the agent has been in force. */
  private Variables variables;

  Installation(Class<?> start, Instrumentation instrumentation) throws IOException {
    this.start = start;
    this.instrumentation = instrumentation;
    plan = new Plan(start);
    internals = new Internals(instrumentation);
    classes = new LoadedClasses(plan, internals);
    neighbours = new Neighbours(this);
    definer = plan.newTypes.isEmpty() ? null : new Definer(internals);
  }

  /**
   * The JVM gives each attach an `Instrumentation` of its own, and runs their transformers in that order.
   * An agent that is not in force moves to the latest, so that it comes after the agents that it may build on.
   */
  void addTransformers(Instrumentation latest) {
    if (values != null || isFromStart) return;
    latest.addTransformer(earlyPass, false);
    latest.addTransformer(latePass, true);
    if (host != null) {
      host.removeTransformer(earlyPass);
      host.removeTransformer(latePass);
    }
    host = latest;
  }

  void start(Options options) {
    if (options.undo) throw new Refusal("undo is for an agent that is already in a JVM");
    Variables given = with(options);
    Change change = new Change(this, given.resolved, null);
    reports.configure(options);
    isFromStart = true;
    variables = given;
    values = given.resolved;
    change.makeAtStart();
    for (LoadedClass loaded : change.changed) reports.patchedAtLoad(loaded);
    neighbours.reportEarlierAgents(true);
    String clash = neighbours.clashOfGeneratedTypes();
    if (clash != null) Log.report(clash);
  }

  void attach(Options options) {
    boolean wasInForce = values != null;
    Variables given = with(options);
    String clash = wasInForce ? null : neighbours.clashOfGeneratedTypes();
    if (clash != null) throw new Refusal(clash);
    boolean isAboutValues = wasInForce && !options.values.isEmpty();
    Change change = new Change(this, given.resolved, isAboutValues ? options.values.keySet() : null);
    change.make();
    variables = given;
    reports.configure(options);
    reports.attached(change.changed);
    if (!wasInForce) neighbours.reportEarlierAgents(isFromStart);
  }

  void undo() {
    if (variables == null) throw new Refusal("this agent was never in force in that JVM, so there is nothing to undo");
    if (values == null) Log.report("this agent was already undone");
    else new Change(this, null, null).make();
    reports.reset();
  }

  @Override
  public boolean has(String name) {
    return values != null && variables.has(name);
  }

  @Override
  public String get(String name) {
    return variables.get(name);
  }

  @Override
  public void check(String name, String value) {
    Value[] resolved = variables.with(Collections.singletonMap(name, value)).resolved;
    try {
      new Change(this, resolved, Collections.singleton(name)).check();
    } catch (Change.ClassRefusal refusal) {
      throw new IllegalStateException(refusal.getMessage());
    }
  }

  @Override
  public void set(String name, String value) {
    Variables given = variables.with(Collections.singletonMap(name, value));
    // A scope can be closed after `undo`. The value is then kept for a later attach.
    Change change = new Change(this, values == null ? null : given.resolved, Change.NO_VARIABLES);
    try {
      change.make();
    } catch (Refusal refusal) {
      throw new IllegalStateException(refusal.getMessage());
    }
    variables = given;
    reports.patchedLive(change.changed);
  }

  /** An attached agent comes after all others anyway, so it has only the late pass. */
  boolean editsEarly() {
    return isFromStart && neighbours.allowEarlyEdits();
  }

  void defineNewTypes(PlannedClass user, ClassLoader loader, ProtectionDomain domain, Patcher caller)
      throws ReflectiveOperationException {
    for (int index : user.newTypes) definer.define(plan.newTypes.get(index), user.name, loader, domain, caller);
  }

  /** Under `strict`, this halts the JVM if the class is loading, but not if another agent is retransforming it. */
  void leave(LoadedClass loaded, String problem, boolean isLoading) {
    loaded.problem = problem;
    if (!loaded.isEditedEarly()) loaded.values = null;
    reports.left(loaded, isLoading);
  }

  private Variables with(Options options) {
    return variables == null ? Variables.first(plan, options.values) : variables.with(options.values);
  }
}
