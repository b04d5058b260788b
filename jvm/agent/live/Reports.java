package io.github.reannotate.plan2;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What one agent tells the user of its classes, and the options `strict` and `verbose`, which last until `undo`. */
final class Reports implements Runnable {
  private final Installation agent;
  private volatile boolean strict;
  private volatile boolean verbose;
  private volatile String whyUnready;
  private boolean hasHook;

  Reports(Installation agent) {
    this.agent = agent;
  }

  void configure(Options options) {
    verbose |= options.verbose;
    strict |= options.strict;
    if (hasHook || !(strict || verbose)) return;
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this, "reannotate"));
    } catch (IllegalStateException shuttingDown) {
      return;
    }
    hasHook = true;
  }

  void reset() {
    verbose = false;
    strict = false;
  }

  /** The agent could not start. That is to stop the JVM only if a class of the plan loads. */
  void postpone(String refusal) {
    whyUnready = refusal;
  }

  void haltIfUnready() {
    if (whyUnready == null || agent.values != null) return;
    Log.report(whyUnready);
    Runtime.getRuntime().halt(Launcher.REFUSED);
  }

  void left(LoadedClass loaded, boolean mayHalt) {
    Log.report(loaded.planned + " is left as it was: " + loaded.problem);
    if (mayHalt && strict) Runtime.getRuntime().halt(Launcher.REFUSED);
  }

  void patchedAtLoad(LoadedClass loaded) {
    patched(loaded);
    newUses(loaded);
  }

  void patchedLive(List<LoadedClass> changed) {
    for (LoadedClass loaded : changed) patched(loaded);
  }

  /** This repeats earlier findings, because the attach command cannot see the JVM's standard error. */
  void attached(List<LoadedClass> changed) {
    patchedLive(changed);
    Collection<LoadedClass> all = agent.classes.scan().values();
    boolean isAnyLoaded = false;
    for (LoadedClass loaded : all) {
      if (loaded.isPassedOver()) continue;
      isAnyLoaded = true;
      if (loaded.problem != null) left(loaded, false);
      else newUses(loaded);
    }
    Set<String> names = editedNames(false);
    if (isAnyLoaded || names.isEmpty()) return;
    Log.report("no class that this agent edits is loaded yet, such as " + names.iterator().next()
        + "; each is patched if it loads");
  }

  /** At exit, under `strict` or `verbose`. */
  @Override
  public void run() {
    if (!(strict || verbose) || JdkTools.isRunning()) return;
    for (LoadedClass loaded : agent.classes.scan().values()) {
      if (loaded.isPassedOver() || loaded.values != null) continue;
      if (loaded.problem != null && !loaded.isHidden()) continue;
      if (loaded.problem == null) loaded.problem = "it loaded unseen, while the agent was editing another class";
      left(loaded, false);
    }
    Set<String> unseen = editedNames(true);
    if (verbose) {
      for (String name : unseen) Log.report("never loaded " + name);
    }
    if (strict && !unseen.isEmpty() && unseen.size() == editedNames(false).size()) {
      Log.report("no class that " + Neighbours.jarOf(agent.start) + " edits was loaded, such as "
          + unseen.iterator().next() + "; if this build has renamed or moved them, make the agent again");
    }
  }

  private void patched(LoadedClass loaded) {
    if (!verbose || !loaded.planned.isEdited()) return;
    String name = loaded.planned.toString();
    Log.report(loaded.isPassedOver() ? "passed over this " + name + ", as the rules did" : "patched " + name);
  }

  private void newUses(LoadedClass loaded) {
    if (!strict && !verbose) return;
    for (String line : loaded.newUses) Log.report(line);
  }

  private Set<String> editedNames(boolean onlyUnseen) {
    Set<String> names = new TreeSet<>();
    for (PlannedClass planned : agent.plan.classes.values()) {
      if (planned.isEdited() && !(onlyUnseen && agent.classes.wasSeen(planned))) names.add(planned.toString());
    }
    return names;
  }
}
