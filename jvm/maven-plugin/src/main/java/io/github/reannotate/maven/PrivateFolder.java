package io.github.reannotate.maven;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.plugin.logging.Log;

/** A new folder that is deleted on closing. On POSIX, Java opens it to its owner alone. */
final class PrivateFolder implements AutoCloseable {
  private final Path path;
  private final Log log;

  private PrivateFolder(Path path, Log log) {
    this.path = path;
    this.log = log;
    path.toFile().deleteOnExit();
  }

  /** For secrets. On Windows too, this place is the user's own, and no CI server archives it as it may `target`. */
  static PrivateFolder temporary(Log log) throws IOException {
    return new PrivateFolder(Files.createTempDirectory("reannotate-").toAbsolutePath(), log);
  }

  static PrivateFolder in(Path parent, Log log) throws IOException {
    return new PrivateFolder(Files.createTempDirectory(parent, "run-"), log);
  }

  Path path() {
    return path;
  }

  /** The path for a new file, which is also deleted if Maven is stopped with Ctrl-C. */
  Path file(String name) {
    Path file = path.resolve(name);
    file.toFile().deleteOnExit();
    return file;
  }

  /** Deletes a link, and not what it leads to. */
  @Override
  public void close() {
    try (Stream<Path> all = Files.walk(path)) {
      for (Path each : all.sorted(Comparator.reverseOrder()).collect(Collectors.toList())) Files.delete(each);
    } catch (IOException | UncheckedIOException failure) {
      log.warn("Cannot delete " + path + ": " + failure);
    }
  }
}
