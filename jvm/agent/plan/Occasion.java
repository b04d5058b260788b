package io.github.reannotate.plan2;

/** The circumstances of one transformation. */
final class Occasion {
  /** What each deferred value of the plan is to be. */
  final Value[] resolved;
  /** The JVM rebuilds the bytes of a loaded class from memory, without the annotations that reflection cannot see. */
  final boolean isLoaded;
  /** The values at the first edit. An annotation that already had them then still counts as expected. */
  private final Value[] first;

  Occasion(Value[] resolved, Value[] first, boolean isLoaded) {
    this.resolved = resolved;
    this.first = first;
    this.isLoaded = isLoaded;
  }

  boolean isExpectedOrWanted(Value found, Value expected, Value wanted) {
    return Value.same(expected, found, first)
        || Value.same(wanted, found, resolved)
        || Value.same(wanted, found, first);
  }
}
