package io.github.reannotate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The time in which a variable has the value that {@link Agent#with} gave it. */
public final class Scope implements AutoCloseable {
  /** From the oldest to the newest. */
  private static final List<Scope> OPEN = new ArrayList<>();

  private final String name;
  private final Map<Object, String> before;

  Scope(String name, String value) {
    this.name = name;
    synchronized (Variable.registry()) {
      before = new Variable(name).assign(value);
      OPEN.add(this);
    }
  }

  /**
   * Gives each use of the variable the value that it had before. A second call does nothing.
   *
   * @throws IllegalStateException if a loaded class could not be changed, such as a record that has loaded within the
   *     scope and has the value on a component
   */
  @Override
  public void close() {
    synchronized (Variable.registry()) {
      int position = OPEN.indexOf(this);
      if (position < 0) return;
      new Variable(name).change(before);
      OPEN.remove(position);
      // A newer scope that is still open, as on another thread, must not bring this one's value back when it closes.
      for (Scope newer : OPEN.subList(position, OPEN.size())) {
        if (!newer.name.equals(name)) continue;
        newer.before.putAll(before);
        return;
      }
    }
  }
}
