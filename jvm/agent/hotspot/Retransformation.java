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
  /** What went wrong and in which class, or null. */
  String reason;
  Class<?> culprit;

  Retransformation(Instrumentation instrumentation, Class<?>[] classes) {
    RUNNING.set(this);
    try {
      instrumentation.retransformClasses(classes);
      isDone = true;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError failure) {
      if (reason == null) reason = "the JVM refuses it with " + failure;
      if (culprit == null) blameFailedClass(instrumentation, classes);
    } finally {
      RUNNING.remove();
    }
  }

  /** The call that a transformer is working for, or null if another agent has made it. */
  static Retransformation reaching(Class<?> type) {
    Retransformation running = RUNNING.get();
    // The JVM stops at the first class that it rejects, so that is the last one that a transformer sees.
    if (running != null && running.reason == null) running.culprit = type;
    return running;
  }

  /**
   * The JVM ignores what a transformer throws. So this returns the class with another modifier, which the JVM must
   * reject, and which the transformers after ours can still read.
   */
  byte[] veto(String why, byte[] bytes) {
    reason = why;
    try {
      ClassFile file = new ClassFile(bytes);
      file.togglePublic();
      return file.toBytes();
    } catch (IOException | RuntimeException unreadable) {
      return new byte[1];
    }
  }

  /** The JVM checks the state of each class before any transformer runs. A primitive type then stops it, harmlessly. */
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
