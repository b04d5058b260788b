package io.github.reannotate.plan1;

/** Something that the agent cannot do. Its message is one line for the user. */
final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  Refusal(String message) {
    super(message);
  }

  static String describe(Throwable failure) {
    return failure instanceof Refusal ? failure.getMessage() : failure.toString();
  }

  /** Prints to standard error. Values and class names can hold control characters, which a terminal would obey. */
  static void report(String message) {
    StringBuilder line = new StringBuilder("reannotate: ");
    for (char each : message.toCharArray()) {
      boolean isUnsafe = Character.isISOControl(each) || Character.getType(each) == Character.FORMAT;
      if (isUnsafe) line.append(String.format("\\u%04x", (int) each));
      else line.append(each);
    }
    System.err.println(line);
  }
}
