package io.github.reannotate.launcher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The user's choice of which warnings end the build, for the command's warnings and for a plugin's own. */
public final class Warnings {
  /** Something is built or shipped without the edit. */
  public static final String EDIT_BYPASSED = "edit-bypassed";
  /** A build cache may give the result of other rules or values. */
  public static final String STALE_CACHE = "stale-cache";

  private final boolean strict;
  private final List<String> allowed;

  public Warnings(boolean strict, List<String> allowed) {
    this.strict = strict;
    this.allowed = allowed;
  }

  /** The same choice as options of the command, which does not know the plugins' own codes. */
  public List<String> options() {
    // The build tool gives the path, so it cannot be mistyped, and a module that has only resources is sound.
    List<String> options = new ArrayList<>(Arrays.asList("--allow=no-classes"));
    if (strict) options.add("--strict");
    for (String code : allowed) {
      if (!code.equals(EDIT_BYPASSED) && !code.equals(STALE_CACHE)) options.add("--allow=" + code);
    }
    return options;
  }

  public void warn(String code, List<String> messages, Log log) {
    if (messages.isEmpty()) return;
    if (strict && !allowed.contains(code)) {
      throw new Failure("warning[" + code + "]: " + String.join(" ", messages)
          + " `strict` makes this a failure, unless `allow` has " + code + ".");
    }
    for (String message : messages) log.warning.accept("warning[" + code + "]: " + message);
  }
}
