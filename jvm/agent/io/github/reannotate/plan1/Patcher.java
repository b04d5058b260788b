package io.github.reannotate.plan1;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Sees every class that loads. One that the plan does not name costs one lookup. */
final class Patcher implements ClassFileTransformer, Runnable {
  private final Plan plan;
  private final Definer definer;
  private final List<String> problems = new ArrayList<>();
  private volatile Value[] resolved;
  private volatile boolean strict;
  private volatile boolean verbose;

  Patcher(Plan plan, Definer definer, Value[] resolved) {
    this.plan = plan;
    this.definer = definer;
    this.resolved = resolved;
  }

  void configure(Options options) {
    if (options.verbose && !verbose) Runtime.getRuntime().addShutdownHook(new Thread(this, "reannotate"));
    verbose |= options.verbose;
    strict |= options.strict;
  }

  boolean isStrict() {
    return strict;
  }

  void use(Value[] values) {
    resolved = values;
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> loaded, ProtectionDomain domain, byte[] bytes) {
    Plan.PlannedClass planned = plan.classes.get(name);
    if (planned == null) return null;
    planned.wasSeen = true;
    try {
      byte[] patched = planned.isEdited() ? patch(planned, bytes, loaded != null) : null;
      for (int index : planned.newTypes) definer.define(plan.newTypes.get(index), name, loader, domain);
      planned.wasPatched |= patched != null;
      if (verbose && patched != null) Refusal.report("patched " + planned);
      return patched;
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError
        | StackOverflowError failure) {
      // The JVM would swallow it.
      complain(planned, failure, loaded != null);
      return null;
    }
  }

  byte[] patch(Plan.PlannedClass planned, byte[] bytes, boolean isLoaded) throws IOException {
    Occasion occasion = new Occasion(resolved, isLoaded, isLoaded && planned.wasPatched);
    Refusal first = null;
    for (ClassEdit variant : planned.variants()) {
      try {
        return variant.apply(bytes, occasion);
      } catch (Refusal mismatch) {
        if (first == null) first = mismatch;
      }
    }
    throw first;
  }

  /** A loaded class is changed on someone's request, who is told; that is no reason to halt a live JVM. */
  void complain(Plan.PlannedClass planned, Throwable failure, boolean isLoaded) {
    String problem = planned + " is left as it was: " + Refusal.describe(failure);
    Refusal.report(problem);
    if (!isLoaded && strict) Runtime.getRuntime().halt(Launcher.REFUSED);
    synchronized (problems) {
      if (isLoaded) problems.add(problem);
    }
  }

  List<String> takeProblems() {
    synchronized (problems) {
      List<String> taken = new ArrayList<>(problems);
      problems.clear();
      return taken;
    }
  }

  /** At exit, under `verbose`. */
  @Override
  public void run() {
    Set<String> unseen = new TreeSet<>();
    for (Plan.PlannedClass planned : plan.classes.values()) {
      if (planned.isEdited() && !planned.wasSeen) unseen.add(planned.toString());
    }
    for (String name : unseen) Refusal.report("never loaded " + name);
  }
}
