package io.github.reannotate;

import java.util.ArrayList;
import java.util.List;

/** Changes the deferred variables of the reannotate agents in this JVM. */
public final class Agent {
  private static final List<Variables> INSTALLED = new ArrayList<>();

  private Agent() {}

  /**
   * Gives a variable a new value, and brings the annotations of loaded classes in step before it returns.
   *
   * @return the old value
   * @throws IllegalArgumentException if no agent has the variable, or the value does not fit; nothing has changed then
   * @throws IllegalStateException if a loaded class could not be changed
   */
  public static synchronized String set(String name, String value) {
    if (name == null || value == null) throw new IllegalArgumentException("a name and a value are needed");
    List<Variables> holders = new ArrayList<>();
    for (Variables variables : INSTALLED) {
      if (variables.has(name)) holders.add(variables);
    }
    if (holders.isEmpty()) throw new IllegalArgumentException("no agent in this JVM defers the variable " + name);
    for (Variables variables : holders) variables.check(name, value);
    String old = holders.get(0).get(name);
    for (Variables variables : holders) variables.set(name, value);
    return old;
  }

  /** Called by each agent as it starts. It is not for applications. */
  public static synchronized void register(Variables variables) {
    INSTALLED.add(variables);
  }

  /** What an agent offers to this class. Agents of different releases share it, so it never changes. */
  public interface Variables {
    boolean has(String name);

    String get(String name);

    void check(String name, String value);

    void set(String name, String value);
  }
}
