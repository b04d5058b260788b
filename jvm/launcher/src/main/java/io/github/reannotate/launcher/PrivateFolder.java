package io.github.reannotate.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A new folder that is deleted on closing. On POSIX, Java opens it to its owner alone. */
public final class PrivateFolder implements AutoCloseable {
  private final Path path;
  private final Log log;

  private PrivateFolder(Path path, Log log) {
    this.path = path;
    this.log = log;
    path.toFile().deleteOnExit();
  }

  /** For secrets. On Windows too, this place is the user's own, and no CI server archives it as it may `target`. */
  public static PrivateFolder temporary(Log log) throws IOException {
    return new PrivateFolder(Files.createTempDirectory("reannotate-").toAbsolutePath(), log);
  }

  public static PrivateFolder in(Path parent, Log log) throws IOException {
    return new PrivateFolder(Files.createTempDirectory(Files.createDirectories(parent), "run-"), log);
  }

  public Path path() {
    return path;
  }

  /** The path for a new file, which is also deleted if the build is stopped with Ctrl-C. */
  public Path file(String name) {
    Path file = path.resolve(name);
    file.toFile().deleteOnExit();
    return file;
  }

  @Override
  public void close() {
    try {
      FileTrees.delete(path);
    } catch (IOException failure) {
      log.warning.accept("Cannot delete " + path + ": " + failure);
    }
  }
}
