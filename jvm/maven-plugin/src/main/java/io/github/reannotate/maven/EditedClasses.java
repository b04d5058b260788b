package io.github.reannotate.maven;

import io.github.reannotate.launcher.Digests;
import io.github.reannotate.launcher.FileTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.apache.maven.model.Build;
import org.apache.maven.project.MavenProject;

/**
 * Edits the compiler's output folder so that the next build can undo it. For each file that is changed, it keeps what
 * it wrote, and what was there before.
 */
final class EditedClasses {
  private final Path classes;
  private final Path written;
  private final Path originals;
  private final MavenProject project;
  /** A file that ends up as the last build left it gets its time back, or the tests would be compiled again. */
  private final Map<String, FileTime> earlierTimes;

  EditedClasses(Path classes, Path workFolder, MavenProject project) {
    this.classes = classes;
    this.written = workFolder.resolve("written");
    this.originals = workFolder.resolve("originals");
    this.project = project;
    this.earlierTimes = CommandMojo.keptForBuild(project, "earlierTimes", new HashMap<>());
  }

  /**
   * Leaves what the compiler wrote.
   *
   * @param timesAreTrue false with a build cache, which restores files with the times of another build
   */
  void restore(Instant buildStart, boolean timesAreTrue) throws IOException {
    if (!Files.exists(written)) return;
    Instant lastEdit = Files.getLastModifiedTime(written).toInstant();
    Instant compilation = Collections.min(Arrays.asList(buildStart, Rebuild.firstCompilationAfter(lastEdit, project)));
    for (Path name : FileTrees.filesIn(written)) {
      Path file = classes.resolve(name);
      if (!Files.exists(file)) continue;
      FileTime time = Files.getLastModifiedTime(file);
      // A file that changed after our edit, but before any compiler ran, was changed by a weaver and has our edits.
      boolean isWoven = timesAreTrue && !time.toInstant().isBefore(lastEdit) && time.toInstant().isBefore(compilation);
      if (!isWoven && !FileTrees.haveSameContent(file, written.resolve(name))) continue;
      earlierTimes.put(name + " " + Digests.of(file), time);
      if (Files.exists(originals.resolve(name))) Files.write(file, Files.readAllBytes(originals.resolve(name)));
      else deleteGenerated(name);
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
      FileTime earlier = earlierTimes.get(name + " " + Digests.of(file));
      if (earlier != null) Files.setLastModifiedTime(file, earlier);
    }
    if (Files.exists(written)) Files.setLastModifiedTime(written, FileTime.from(Instant.now()));
  }

  private void deleteGenerated(Path name) throws IOException {
    // The WAR plugin copies the classes there, and packs whatever it once copied.
    Build build = project.getBuild();
    Files.deleteIfExists(Paths.get(build.getDirectory(), build.getFinalName(), "WEB-INF", "classes").resolve(name));
    Path file = classes.resolve(name);
    Files.delete(file);
    Path folder = file.getParent();
    // `File.delete` leaves a folder that is not empty.
    while (!folder.equals(classes) && folder.toFile().delete()) folder = folder.getParent();
  }
}
