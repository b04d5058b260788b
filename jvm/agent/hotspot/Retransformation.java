package io.github.reannotate.plan2;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;

/**
 * One call of `retransformClasses`, which the JVM carries out for all its classes or for none. The transformers of all
 * the agents of this release run on the calling thread, and each of them can make the call fail.
 */
final class Retransformation {
  private static final ThreadLocal<Retransformation> RUNNING = new ThreadLocal<>();

  /** Whether the JVM has replaced the classes. */
  boolean isDone;
  /** Whether a transformer has made the call fail. */
  boolean isVetoed;
  /** What went wrong and in which class, or null. */
  String reason;
  Class<?> culprit;
  /** In a trial, the agent that vetoes the call even if its edit fits. Else null. */
  Installation triedAgent;

  private Retransformation() {}

  static Retransformation run(Installation agent, Class<?>[] classes, boolean isTrial) {
    Retransformation call = new Retransformation();
    call.triedAgent = isTrial ? agent : null;
    RUNNING.set(call);
    try {
      agent.instrumentation.retransformClasses(classes);
      call.isDone = true;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
      // A veto ends in an UnsupportedOperationException, unless the JVM finds a fault of its own first.
      if (call.reason != null || (call.isVetoed && failure instanceof UnsupportedOperationException)) return call;
      call.reason = "the JVM refuses it with " + failure;
      if (call.culprit == null) call.blameFailedClass(agent.instrumentation, classes);
      call.explainFailedLinking();
    } finally {
      RUNNING.remove();
    }
    return call;
  }

  /** The call that a transformer is working for, or null if another agent has made it. */
  static Retransformation reaching(Class<?> type) {
    Retransformation running = RUNNING.get();
    // The JVM stops at the first class that it rejects, so that is the last one that a transformer sees.
    if (running != null && !running.isVetoed) running.culprit = type;
    return running;
  }

  /**
   * The JVM ignores what a transformer throws. So this returns the class with another modifier, which the JVM must
   * reject, and which the transformers after ours can still read. `why` is null at the end of a trial that went well.
   */
  byte[] veto(String why, byte[] bytes) {
    isVetoed = true;
    reason = why;
    try {
      ClassFile file = new ClassFile(bytes);
      file.togglePublic();
      return file.toBytes();
    } catch (IOException | RuntimeException unreadable) {
      return new byte[1];
    }
  }

  /** The JVM links a class before it changes it, but does not say why that failed. Reflection does. */
  private void explainFailedLinking() {
    try {
      culprit.getDeclaredConstructors();
    } catch (LinkageError cause) {
      // Older JVMs answer with the class's own name if its initialiser has failed.
      if (culprit.getName().replace('.', '/').equals(cause.getMessage())) return;
      reason = "the JVM cannot link it (" + cause + "), so make the agent with --exclude " + culprit.getName();
    }
  }

  /**
   * Finds the class that the JVM has rejected before any transformer ran: its initialiser has failed or, on a newer
   * JVM, its linking. Each class is tried together with `int.class`, which the JVM always rejects, so nothing changes.
   */
  private void blameFailedClass(Instrumentation instrumentation, Class<?>[] classes) {
    culprit = classes[0];
    for (Class<?> type : classes) {
      try {
        instrumentation.retransformClasses(type, int.class);
      } catch (InternalError invalidClass) {
        culprit = type;
        reason = "its static initialiser has failed, and the JVM changes no such class";
        return;
      } catch (UnmodifiableClassException | RuntimeException soundSoFar) {
        continue;
      }
    }
  }
}
