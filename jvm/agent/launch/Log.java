package io.github.reannotate.plan2;

import java.util.List;

/** The agent's lines on standard error. */
final class Log {
  /** During an attach, this also gets the lines, for the command that attaches. */
  static final ThreadLocal<List<String>> LISTENER = new ThreadLocal<>();

  private Log() {}

  /** Values and class names can hold control characters, which a terminal would obey. */
  static void report(String message) {
    List<String> listener = LISTENER.get();
    if (listener != null) listener.add(message);
    StringBuilder line = new StringBuilder("reannotate: ");
    for (char each : message.toCharArray()) {
      boolean isUnsafe = Character.isISOControl(each) || Character.getType(each) == Character.FORMAT;
      if (isUnsafe) line.append(String.format("\\u%04x", (int) each));
      else line.append(each);
    }
    System.err.println(line);
  }
}
