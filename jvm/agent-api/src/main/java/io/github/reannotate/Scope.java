package io.github.reannotate;

import java.util.Map;

/** The time in which a variable has the value that {@link Agent#with} gave it. */
public final class Scope implements AutoCloseable {
  private final Variable variable;
  private Map<Object, String> before;

  Scope(String name, String value) {
    variable = new Variable(name);
    before = variable.assign(value);
  }

  /**
   * Gives each use of the variable the value that it had before. A second call does nothing.
   *
   * @throws IllegalArgumentException if a class has loaded in between that can take no second value
   * @throws IllegalStateException if a loaded class could not be changed
   */
  @Override
  public synchronized void close() {
    if (before != null) variable.restore(before);
    before = null;
  }
}
