package io.github.reannotate.maven;

import io.github.reannotate.launcher.Digests;
import io.github.reannotate.launcher.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.maven.project.MavenProject;

/**
 * Edits the compiler's output folder so that the next build can undo it. For each file that is changed, it keeps what
 * it wrote, and what was there before. Any other content came from the compiler since then.
 */
final class EditedClasses {
  private final Path classes;
  private final Path written;
  private final Path originals;
  private final MavenProject project;

  EditedClasses(Path classes, Path workFolder, MavenProject project) {
    this.classes = classes;
    this.written = workFolder.resolve("written");
    this.originals = workFolder.resolve("originals");
    this.project = project;
  }

  /** Leaves what the compiler wrote. */
  void restore(Instant buildStart) throws IOException {
    if (!Files.exists(written)) return;
    boolean mayHaveCompiled = Rebuild.mayHaveCompiledSince(Files.getLastModifiedTime(written), project);
    for (Path name : FileTrees.filesIn(written)) {
      Path file = classes.resolve(name);
      if (!Files.exists(file)) continue;
      FileTime time = Files.getLastModifiedTime(file);
      // A later step of the last build, such as a weaver, may have changed our file, which still has our edits then.
      boolean isFromOurs = !mayHaveCompiled && time.toInstant().isBefore(buildStart);
      if (!isFromOurs && !FileTrees.haveSameContent(file, written.resolve(name))) continue;
      earlierTimes().put(name + " " + Digests.of(file), time);
      if (Files.exists(originals.resolve(name))) Files.write(file, Files.readAllBytes(originals.resolve(name)));
      else deleteWithEmptyFolders(file);
    }
    FileTrees.delete(written);
    FileTrees.delete(originals);
  }

  /** Takes what differs in an edited copy of the folder. Each file is recorded first, in case Maven is stopped. */
  void take(Path result) throws IOException {
    for (Path name : FileTrees.filesIn(result)) {
      Path file = classes.resolve(name);
      if (FileTrees.haveSameContent(file, result.resolve(name))) continue;
      if (Files.exists(file) && !Files.exists(written.resolve(name))) FileTrees.copyFile(file, originals.resolve(name));
      FileTrees.copyFile(result.resolve(name), written.resolve(name));
      Files.createDirectories(file.getParent());
      Files.write(file, Files.readAllBytes(result.resolve(name)));
      FileTime earlier = earlierTimes().get(name + " " + Digests.of(file));
      if (earlier != null) Files.setLastModifiedTime(file, earlier);
    }
    if (Files.exists(written)) Files.setLastModifiedTime(written, FileTime.from(Instant.now()));
  }

  /** A file that ends up as the last build left it gets its time back, or the tests would be compiled again. */
  @SuppressWarnings("unchecked")
  private Map<String, FileTime> earlierTimes() {
    String key = "reannotate.earlierTimes";
    if (project.getContextValue(key) == null) project.setContextValue(key, new HashMap<String, FileTime>());
    return (Map<String, FileTime>) project.getContextValue(key);
  }

  private void deleteWithEmptyFolders(Path file) throws IOException {
    Files.delete(file);
    Path folder = file.getParent();
    // `File.delete` leaves a folder that is not empty.
    while (!folder.equals(classes) && folder.toFile().delete()) folder = folder.getParent();
  }
}
