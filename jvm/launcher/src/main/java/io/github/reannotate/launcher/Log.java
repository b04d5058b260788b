package io.github.reannotate.launcher;

/** The build tool's log. */
public interface Log {
  void debug(String line);

  void info(String line);

  void warn(String line);

  void error(String line);
}
