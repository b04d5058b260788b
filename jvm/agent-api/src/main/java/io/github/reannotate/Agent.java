package io.github.reannotate;

import java.util.ArrayList;
import java.util.List;

/** Changes the deferred variables of the reannotate agents in this JVM. A change is made whole or not at all. */
public final class Agent {
  /** Every release has this field under this name, so that each copy of this class can read that of another. */
  private static final List<Variables> INSTALLED = new ArrayList<>();

  private Agent() {}

  /**
   * Gives a variable a new value, and brings the annotations of loaded classes in step before it returns.
   *
   * @param value the new value; or null, after this method has returned null, to restore what was there then
   * @return the old value; or null if the uses of the variable had different values, such as two defaults
   * @throws IllegalArgumentException if no agent has the variable, or the value does not fit
   * @throws IllegalStateException if a loaded class could not be changed
   */
  public static String set(String name, String value) {
    return Variable.set(name, value);
  }

  /**
   * Like {@link #set}, until the result is closed.
   *
   * <pre>{@code
   * try (Scope scope = Agent.with("retries", "0")) { ... }
   * }</pre>
   */
  public static Scope with(String name, String value) {
    return new Scope(name, value);
  }

  /** Called by each agent as it starts. It is not for applications. */
  public static synchronized void register(Variables variables) {
    INSTALLED.add(variables);
  }

  /** What an agent offers to this class. Agents of different releases share it, so it never changes. */
  public interface Variables {
    boolean has(String name);

    /** Null if the uses of the variable are at different defaults. The other methods take null to mean that too. */
    String get(String name);

    void check(String name, String value);

    void set(String name, String value);
  }
}
