package io.github.reannotate.plan1;

/** The circumstances of one transformation. */
final class Occasion {
  /** The present value of each deferred value of the plan. */
  final Value[] resolved;
  /** The JVM rebuilds the bytes of a loaded class from memory, without the annotations that reflection cannot see. */
  final boolean isLoaded;
  /** If so, the bytes may hold earlier values of the variables. */
  final boolean wasPatched;

  Occasion(Value[] resolved, boolean isLoaded, boolean wasPatched) {
    this.resolved = resolved;
    this.isLoaded = isLoaded;
    this.wasPatched = wasPatched;
  }
}
