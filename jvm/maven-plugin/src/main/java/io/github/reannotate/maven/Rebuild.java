package io.github.reannotate.maven;

import io.github.reannotate.launcher.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.project.MavenProject;

/** What the compiler plugin and the JAR plugin go by when they decide that there is nothing to do. */
final class Rebuild {
  private Rebuild() {}

  /** The JAR plugin keeps a JAR that is newer than its inputs. Boot and Shade then keep the old dependencies in it. */
  static void packageAgain(MavenProject project) throws IOException {
    // A project that only shades others has no classes, and one with `addMavenDescriptor` off has no descriptor.
    Path descriptor = Paths.get(project.getBuild().getDirectory(), "maven-archiver", "pom.properties");
    for (Path input : new Path[] {Paths.get(project.getBuild().getOutputDirectory()), descriptor}) {
      if (Files.exists(input)) Files.setLastModifiedTime(input, FileTime.from(Instant.now()));
    }
  }

  /** Without its list of the sources, the compiler plugin takes them all for new. */
  static void compileAgain(MavenProject project) throws IOException {
    for (Path list : compilerRecords(project, "inputFiles.lst")) Files.delete(list);
  }

  /** Whether a source of the project has changed, or the compiler plugin has written classes, after this time. */
  static boolean mayHaveCompiledSince(FileTime time, MavenProject project) throws IOException {
    for (String root : project.getCompileSourceRoots()) if (hasFileNewerThan(time, Paths.get(root))) return true;
    for (Path list : compilerRecords(project, "createdFiles.lst")) if (hasFileNewerThan(time, list)) return true;
    return false;
  }

  static boolean hasFileNewerThan(FileTime time, Path root) throws IOException {
    for (Path name : FileTrees.filesIn(root)) {
      if (Files.getLastModifiedTime(root.resolve(name)).compareTo(time) > 0) return true;
    }
    return false;
  }

  private static List<Path> compilerRecords(MavenProject project, String name) throws IOException {
    Path folder = Paths.get(project.getBuild().getDirectory(), "maven-status", "maven-compiler-plugin", "compile");
    return FileTrees.filesIn(folder).stream()
        .filter(each -> each.endsWith(name))
        .map(folder::resolve)
        .collect(Collectors.toList());
  }
}
