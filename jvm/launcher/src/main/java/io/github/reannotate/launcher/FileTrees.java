package io.github.reannotate.launcher;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works on a file, or on a folder with all that is in it. */
public final class FileTrees {
  private FileTrees() {}

  /** The files, relative to the root. None if it does not exist, and the empty path if it is a file itself. */
  public static List<Path> filesIn(Path root) throws IOException {
    if (!Files.exists(root)) return new ArrayList<>();
    return walk(root, FileVisitOption.FOLLOW_LINKS).stream()
        .filter(Files::isRegularFile)
        .map(root::relativize)
        .collect(Collectors.toList());
  }

  public static boolean haveSameContent(Path file, Path other) throws IOException {
    return Files.isRegularFile(file) && Files.isRegularFile(other) && Files.size(file) == Files.size(other)
        && Digests.of(file).equals(Digests.of(other));
  }

  /**
   * Makes the copy equal to the source. A file that is equal already keeps its time, since compilers go by that.
   *
   * @return whether anything had to change
   */
  public static boolean mirror(Path source, Path copy) throws IOException {
    boolean hasChanged = false;
    for (Path name : filesIn(copy)) {
      if (!Files.isRegularFile(source.resolve(name))) hasChanged |= Files.deleteIfExists(copy.resolve(name));
    }
    if (Files.isDirectory(source)) Files.createDirectories(copy);
    for (Path name : filesIn(source)) {
      if (haveSameContent(source.resolve(name), copy.resolve(name))) continue;
      copyFile(source.resolve(name), copy.resolve(name));
      hasChanged = true;
    }
    return hasChanged;
  }

  public static void copyFile(Path source, Path copy) throws IOException {
    Files.createDirectories(copy.getParent());
    Files.copy(source, copy, REPLACE_EXISTING);
  }

  /** Deletes a link, and not what it leads to. */
  public static void delete(Path root) throws IOException {
    if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) return;
    List<Path> all = walk(root);
    Collections.reverse(all);
    for (Path each : all) Files.delete(each);
  }

  private static List<Path> walk(Path root, FileVisitOption... options) throws IOException {
    try (Stream<Path> all = Files.walk(root, options)) {
      return all.sorted().collect(Collectors.toList());
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
  }
}
