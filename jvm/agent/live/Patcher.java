package io.github.reannotate.plan2;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.ref.WeakReference;
import java.security.ProtectionDomain;
import java.util.List;

/**
 * Sees every class that loads. One that the plan does not name costs one lookup in each pass.
 *
 * <p>Whatever the order of the agents, the JVM first runs all transformers that cannot retransform, such as AspectJ's,
 * and then the others. So an agent has one of each kind. The early pass makes the edit that weavers see. The late pass
 * makes it where the early one did not, and runs again for each later change.
 */
final class Patcher implements ClassFileTransformer {
  private final Installation agent;
  private final boolean isEarly;
  private final boolean redirectsCalls = EarlierRelease.hasSuppliedAgent();

  Patcher(Installation agent, boolean isEarly) {
    this.agent = agent;
    this.isEarly = isEarly;
  }

  @Override
  public byte[] transform(ClassLoader loader, String given, Class<?> type, ProtectionDomain domain, byte[] bytes) {
    if (loader == Patcher.class.getClassLoader()) return null;
    // A class loader need not say what it defines.
    String name = given != null ? given : ClassFile.nameOf(bytes);
    if (name == null) return null;
    PlannedClass planned = agent.plan.classes.get(name);
    if (isEarly) {
      agent.neighbours.notice(name);
      return planned == null ? null : early(planned, loader, type != null, domain, bytes);
    }
    byte[] patched = null;
    if (planned != null) patched = type == null ? late(planned, loader, domain, bytes) : again(planned, type, bytes);
    if (!redirectsCalls) return patched;
    byte[] redirected = EarlierRelease.redirectCalls(name, loader, patched != null ? patched : bytes);
    return redirected != null ? redirected : patched;
  }

  /** The JVM calls the early pass with a loaded class only when someone gives that class new code. */
  private byte[] early(PlannedClass planned, ClassLoader loader, boolean isLoaded, ProtectionDomain domain,
      byte[] bytes) {
    LoadedClass loaded = agent.classes.find(planned, loader);
    boolean editsNow;
    if (isLoaded) {
      if (loaded == null) return null;
      loaded.names = null;
      loaded.isRedefined = loaded.edit != null;
      editsNow = loaded.isEditedEarly();
      if (loaded.values == null) loaded.forgetEdit();
    } else {
      // The JVM is going to reject a second definition of a class that exists.
      if (loaded != null && agent.classes.exists(loaded)) return null;
      loaded = begin(planned, loader);
      editsNow = planned.isEdited() && agent.editsEarly();
    }
    if (!editsNow || loaded.values == null) return null;
    try {
      byte[] patched = loaded.editEarly(bytes, agent.plan.reaches, isLoaded);
      if (patched != null) agent.defineNewTypes(planned, loader, domain, agent.latePass);
      return patched;
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError | StackOverflowError misfit) {
      // The edit may be meant for the result of another agent. The late pass tries again, and reports a failure.
      loaded.forgetEdit();
      return null;
    }
  }

  /** Returning the class, even unchanged, makes the JVM keep its bytes, so that it need not rebuild them later. */
  private byte[] late(PlannedClass planned, ClassLoader loader, ProtectionDomain domain, byte[] bytes) {
    LoadedClass loaded = agent.classes.find(planned, loader);
    if (loaded == null) loaded = begin(planned, loader);
    // A class without a defining thread exists already, and the JVM is going to reject this second definition.
    if (loaded.values == null || loaded.definingThread == null) return null;
    try {
      List<LoadedClass> editedEarly = Neighbours.editedEarly(planned.name, loader);
      byte[] patched = planned.isEdited() ? loaded.editLate(bytes, agent.plan.reaches, editedEarly, 0, false) : null;
      if (!loaded.isEditedEarly()) agent.defineNewTypes(planned, loader, domain, this);
      loaded.areBytesKept = patched != null;
      agent.reports.patchedAtLoad(loaded);
      return patched;
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError
        | StackOverflowError failure) {
      // The JVM would swallow it.
      agent.leave(loaded, Refusal.describe(failure) + agent.neighbours.rivalsFor(planned), true);
      return null;
    }
  }

  /** The late pass over a loaded class, for a change of ours or because another agent has asked for it. */
  private byte[] again(PlannedClass planned, Class<?> type, byte[] bytes) {
    LoadedClass loaded = agent.classes.find(planned, type.getClassLoader());
    if (loaded == null || !planned.isEdited()) return null;
    Retransformation ours = Retransformation.reaching(type);
    if (ours != null && ours.isVetoed) return null;
    byte[] mended = null;
    try {
      mended = loaded.mend(bytes);
      List<LoadedClass> editedEarly = Neighbours.editedEarly(planned.name, type.getClassLoader());
      byte[] patched = loaded.editLate(mended, agent.plan.reaches, editedEarly, agent.internals.poolSizeOf(type), true);
      return ours != null && ours.triedAgent == agent ? ours.veto(null, mended) : patched;
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError failure) {
      if (ours != null) return ours.veto(Refusal.describe(failure), mended != null ? mended : bytes);
      agent.leave(loaded, Refusal.describe(failure) + agent.neighbours.rivalsFor(planned), false);
      return mended;
    }
  }

  /** The class is listed before it takes the values, so that a change on another thread cannot miss it. */
  private LoadedClass begin(PlannedClass planned, ClassLoader loader) {
    agent.reports.haltIfUnready();
    synchronized (agent.classes) {
      LoadedClass loaded = agent.classes.add(planned, loader);
      loaded.definingThread = new WeakReference<>(Thread.currentThread());
      boolean isLastChance = agent.values == null && planned.onlyAtLoad != null;
      loaded.values = isLastChance ? agent.valuesOnTrial.get() : agent.values;
      return loaded;
    }
  }
}
