package io.github.reannotate.plan2;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The JVM shows a class to the transformers, then loads its supertypes, and only then lists it as loaded. A change in
 * between would miss the class, so it waits for the thread that is defining it.
 */
final class ClassDefinitions {
  private static final long LONGEST_WAIT_SECONDS = 5;

  private ClassDefinitions() {}

  /** For an agent that has just been attached, and so cannot know which classes other threads have begun. */
  static void awaitAll() {
    for (Map.Entry<Thread, StackTraceElement[]> each : Thread.getAllStackTraces().entrySet()) {
      if (isDefiningClass(each.getValue())) await(each.getKey());
    }
  }

  /** `thread` is null if it has been collected. */
  static void await(Thread thread) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LONGEST_WAIT_SECONDS);
    while (thread != null && thread != Thread.currentThread() && isDefiningClass(thread.getStackTrace())) {
      if (System.nanoTime() - deadline > 0) {
        throw new Refusal("the thread " + thread.getName() + " has been loading a class for " + LONGEST_WAIT_SECONDS
            + " seconds, and that class could miss the change");
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  private static boolean isDefiningClass(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.isNativeMethod() && frame.getMethodName().startsWith("defineClass")) return true;
    }
    return false;
  }
}
