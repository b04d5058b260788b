package io.github.reannotate.launcher;

/** Ends the build. The message is for the user, and says what to do where that is known. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Failure(String message) {
    super(message);
  }

  public Failure(String message, Throwable cause) {
    super(message, cause);
  }
}
