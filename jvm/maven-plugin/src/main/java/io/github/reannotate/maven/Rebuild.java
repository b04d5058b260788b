package io.github.reannotate.maven;

import io.github.reannotate.launcher.FileTrees;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.project.MavenProject;

/** What the compiler plugin and the JAR plugin go by when they decide that there is nothing to do. */
final class Rebuild {
  /** Some file systems keep times only to two seconds. */
  private static final Duration CLEARLY_OLDER = Duration.ofSeconds(5);

  private Rebuild() {}

  /** The JAR plugin keeps a JAR that is newer than its inputs. Boot and Shade then keep the old dependencies in it. */
  static void packageAgain(MavenProject project) throws IOException {
    // A project that only shades others has no classes, and one with `addMavenDescriptor` off has no descriptor.
    Path descriptor = Paths.get(project.getBuild().getDirectory(), "maven-archiver", "pom.properties");
    for (Path input : new Path[] {Paths.get(project.getBuild().getOutputDirectory()), descriptor}) {
      if (Files.exists(input)) Files.setLastModifiedTime(input, FileTime.from(Instant.now()));
    }
  }

  /** The compiler plugin compiles again if a class is older than its source. One such class is enough. */
  static void compileAgain(MavenProject project) throws IOException {
    for (String root : project.getCompileSourceRoots()) {
      for (Path name : FileTrees.filesIn(Paths.get(root))) {
        Path compiled = Paths.get(project.getBuild().getOutputDirectory(), name.toString().replace(".java", ".class"));
        if (!name.toString().endsWith(".java") || !Files.exists(compiled)) continue;
        Instant sourceTime = Files.getLastModifiedTime(Paths.get(root).resolve(name)).toInstant();
        Files.setLastModifiedTime(compiled, FileTime.from(sourceTime.minus(CLEARLY_OLDER)));
        return;
      }
    }
  }

  /** The first moment after {@code time} when a compiler may have written a class, or else the end of time. */
  static Instant firstCompilationAfter(Instant time, MavenProject project) throws IOException {
    // The compiler plugin writes this list when it compiles, which it also does for a changed dependency.
    Path records = Paths.get(project.getBuild().getDirectory(), "maven-status", "maven-compiler-plugin", "compile");
    if (filesNewerThan(time, records).stream().anyMatch(name -> name.endsWith("createdFiles.lst"))) return time;
    Instant first = Instant.MAX;
    for (String root : project.getCompileSourceRoots()) {
      for (String name : filesNewerThan(time, Paths.get(root))) {
        Instant changed = Files.getLastModifiedTime(Paths.get(root, name)).toInstant();
        if (changed.isBefore(first)) first = changed;
      }
    }
    return first;
  }

  /** The paths are relative to the folder, with forward slashes. */
  static List<String> filesNewerThan(Instant time, Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    for (Path name : FileTrees.filesIn(folder)) {
      boolean isNewer = Files.getLastModifiedTime(folder.resolve(name)).toInstant().isAfter(time);
      if (isNewer) names.add(name.toString().replace(File.separatorChar, '/'));
    }
    return names;
  }
}
