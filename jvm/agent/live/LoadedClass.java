package io.github.reannotate.plan2;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;

/**
 * What one agent has done to one class in one class loader.
 *
 * <p>An edit is made in one of two passes; see `Patcher`. Each retransformation starts from the result of the early
 * pass. So an early edit is first taken back, while a late one is simply not there.
 */
final class LoadedClass {
  final PlannedClass planned;
  /** Null for the boot class loader. */
  final Reference<ClassLoader> loader;
  /** The thread that is defining the class. Null once the class is known to exist. */
  volatile Reference<Thread> definingThread;
  /** The deferred values that the class has, or is being given. Null while it is to be without the edit. */
  volatile Value[] values;
  /** Why the class was left as it was, if it was. */
  volatile String problem;
  /** Which of the plan's edits for this name fits. Null until one has. */
  volatile ClassEdit edit;
  volatile List<String> newUses = Collections.emptyList();
  /** Whether the JVM has kept the bytes that the class was loaded from. If not, it rebuilds them from memory. */
  volatile boolean areBytesKept;
  volatile ParameterNames names;
  /** Whether a debugger or an agent has given the class new code since the edit. */
  volatile boolean isRedefined;

  private final MergedPool mergedPool = new MergedPool();
  private volatile Value[] firstValues;
  private volatile ClassEdit inverseOfEarlyEdit;

  LoadedClass(PlannedClass planned, ClassLoader loader) {
    this.planned = planned;
    this.loader = loader == null ? null : new WeakReference<>(loader);
  }

  /** Whether the rules passed over this class, and edited another of its name. */
  boolean isPassedOver() {
    return !planned.isEdited() || (edit != null && edit.isEmpty());
  }

  /** Whether the class differs from `target`: in having the edit at all, or in one of these deferred values. */
  boolean differsFrom(Value[] target, int[] indexes) {
    Value[] own = values;
    if (own == null || target == null) return own != target;
    for (int index : indexes) {
      if (!Value.same(own[index], target[index], null)) return true;
    }
    return false;
  }

  boolean isHidden() {
    return LoadedClasses.HIDDEN.equals(problem);
  }

  boolean isEditedEarly() {
    return inverseOfEarlyEdit != null;
  }

  synchronized byte[] editEarly(byte[] bytes, List<Reach> reaches, boolean isLoaded) throws IOException {
    forgetEdit();
    chooseEdit(bytes, reaches, isLoaded);
    if (edit.isEmpty()) return null;
    ClassFile file = new ClassFile(bytes);
    inverseOfEarlyEdit = edit.apply(file, new Occasion(values, values, isLoaded));
    return file.toBytes();
  }

  synchronized void forgetEdit() {
    edit = null;
    inverseOfEarlyEdit = null;
  }

  /**
   * One agent's early edit can build on another's. So the first of those agents acts for all: it takes their early
   * edits back from the last to the first, and then makes each with its present values.
   *
   * @param editedEarly this class's state in each agent that has edited it early, in the order of the agents
   * @param poolSize that of the JVM's constant pool for the class, or 0 if the class is still loading
   */
  synchronized byte[] editLate(byte[] bytes, List<Reach> reaches, List<LoadedClass> editedEarly, int poolSize,
      boolean isLoaded) throws IOException {
    if (values != null && edit == null) chooseEdit(bytes, reaches, isLoaded);
    boolean actsForAll = editedEarly.indexOf(this) == 0;
    ClassFile file = new ClassFile(bytes);
    try {
      for (int at = editedEarly.size() - 1; actsForAll && at >= 0; at--) editedEarly.get(at).takeBack(file, isLoaded);
      for (int at = 0; actsForAll && at < editedEarly.size(); at++) editedEarly.get(at).apply(file, isLoaded);
      if (!isEditedEarly()) apply(file, isLoaded);
    } catch (Refusal misfit) {
      // Another agent has changed an annotation after our early edit. That is no fault if we have nothing to change.
      boolean isAsWanted = actsForAll;
      for (LoadedClass each : editedEarly) isAsWanted &= !each.differsFrom(each.firstValues, each.planned.deferred);
      if (isAsWanted) return bytes;
      throw misfit;
    }
    mergedPool.merge(file.pool, isLoaded, poolSize);
    return file.toBytes();
  }

  /** Puts right what the JVM drops or garbles when it hands over a loaded class. */
  byte[] mend(byte[] bytes) throws IOException {
    ClassFile file = new ClassFile(bytes);
    ParameterNames known = names;
    if (known != null) known.putBack(file);
    RecordAttribute.mend(file);
    return file.toBytes();
  }

  private void takeBack(ClassFile file, boolean isLoaded) throws IOException {
    inverseOfEarlyEdit.apply(file, new Occasion(firstValues, firstValues, isLoaded));
  }

  private void apply(ClassFile file, boolean isLoaded) throws IOException {
    Value[] wanted = values;
    if (wanted != null) edit.apply(file, new Occasion(wanted, firstValues, isLoaded));
  }

  /** Takes the first edit that fits, or else throws the refusal of the first that was tried. */
  private void chooseEdit(byte[] bytes, List<Reach> reaches, boolean isLoaded) throws IOException {
    ClassFile original = new ClassFile(bytes);
    List<Site> sites = Site.allIn(original);
    Refusal first = null;
    for (ClassEdit candidate : planned.editsFor(original, sites)) {
      try {
        candidate.apply(new ClassFile(bytes), new Occasion(values, values, isLoaded));
        firstValues = values;
        newUses = Reach.newUses(reaches, planned, sites, candidate, values);
        edit = candidate;
        return;
      } catch (Refusal misfit) {
        if (first == null) first = misfit;
      }
    }
    throw first;
  }
}
