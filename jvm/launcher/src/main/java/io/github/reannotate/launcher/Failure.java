package io.github.reannotate.launcher;

import java.io.IOException;

/** Ends the build. The message is for the user, and says what to do where that is known. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Failure(String message) {
    super(message);
  }

  public Failure(String message, Throwable cause) {
    super(message, cause);
  }

  public Failure(IOException cause) {
    super("Cannot read or write a file: " + cause, cause);
  }
}
