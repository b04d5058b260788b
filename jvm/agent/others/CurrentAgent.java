package io.github.reannotate;

/** Stands in for `Agent` where that class is of an earlier release; see `EarlierRelease`. Not for applications. */
public final class CurrentAgent {
  private CurrentAgent() {}

  public static String set(String name, String value) {
    return Variable.set(name, value);
  }

  public static Scope with(String name, String value) {
    return new Scope(name, value);
  }
}
