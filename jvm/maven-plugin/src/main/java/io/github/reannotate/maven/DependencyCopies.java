package io.github.reannotate.maven;

import io.github.reannotate.launcher.FileTrees;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.eclipse.aether.SessionData;

/** The copies of dependencies that one execution keeps in {@code target}. */
final class DependencyCopies {
  private final Path folder;
  /** Remembers for the whole build, forks included, which file each copy stands for. */
  private final SessionData sources;

  DependencyCopies(Path parent, String executionName, MavenSession session) {
    this.folder = parent.resolve(executionName);
    this.sources = session.getRepositorySession().getData();
  }

  /**
   * Points a dependency at its patched copy. A copy that is no longer patched stays in use, with the original's
   * content: the compiler and `copy-dependencies` go by times, and would miss a return to the repository's older file.
   *
   * @param patched the new content, or null if the rules leave this dependency as it is
   * @return whether the content differs from that of the last build
   */
  boolean use(Artifact dependency, Path patched) throws IOException {
    File source = dependency.getFile();
    // The file keeps its name, which is also its name in a Boot JAR, and the name of an automatic module.
    Path copy = folder.resolve(dependency.getGroupId()).resolve(dependency.getArtifactId()).resolve(source.getName());
    if (patched == null && !Files.exists(copy)) return false;
    boolean hasChanged = FileTrees.mirror(patched == null ? source.toPath() : patched, copy);
    sources.set(keyOf(copy.toFile()), source);
    dependency.setFile(copy.toFile());
    return hasChanged;
  }

  /**
   * An execution can run twice in a build, as in {@code mvn package spring-boot:run}. It must then start from the file
   * that it had the first time, even if a later execution has made a copy of its copy.
   */
  void undo(Artifact dependency) {
    for (File file = dependency.getFile(); file != null; file = sourceOf(file)) {
      if (file.toPath().startsWith(folder)) dependency.setFile(sourceOf(file));
    }
  }

  private File sourceOf(File copy) {
    return (File) sources.get(keyOf(copy));
  }

  private static String keyOf(File copy) {
    return "reannotate.source." + copy;
  }
}
