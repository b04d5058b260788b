package io.github.reannotate.plan1;

import java.lang.reflect.Method;

/** Loaded by a class loader of its own, so that `java.lang` can be opened to it and to nothing of the application. */
public final class Opener {
  private Opener() {}

  public static void open(Method method) {
    method.setAccessible(true);
  }
}
