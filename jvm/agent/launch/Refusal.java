package io.github.reannotate.plan2;

/** Something that the agent cannot do. Its message is one line for the user. */
class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  Refusal(String message) {
    super(message);
  }

  static String describe(Throwable failure) {
    return failure instanceof Refusal ? failure.getMessage() : failure.toString();
  }
}
