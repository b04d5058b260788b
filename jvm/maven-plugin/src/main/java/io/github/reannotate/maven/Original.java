package io.github.reannotate.maven;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.github.reannotate.launcher.Digests;
import io.github.reannotate.launcher.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.maven.project.MavenProject;

/**
 * The unedited copy of an archive that is edited in place. Rules must never run on the result of an earlier build: a
 * `remove` would match nothing, and a rule that was taken out would stay in force. Within one build, though, each
 * execution goes on from the result of the one before it.
 */
final class Original {
  /** The copy is not named *.jar, which a pattern in a deployment script might pick up. */
  private static final String COPY_SUFFIX = ".unedited";
  private static final String DIGEST_SUFFIX = ".edited-digest";

  private final Path archive;
  private final Path copy;
  /** Holds the digest of the archive as it was after the last edit. */
  private final Path digestFile;
  private final String executionId;
  /** The executions of this build whose edits the archive has. */
  private final List<String> editors;

  Original(Path archive, Path workFolder, MavenProject project, String executionId) {
    this.archive = archive;
    this.copy = workFolder.resolve(archive.getFileName() + COPY_SUFFIX);
    this.digestFile = workFolder.resolve(archive.getFileName() + DIGEST_SUFFIX);
    this.executionId = executionId;
    this.editors = CommandMojo.keptForBuild(project, "editors." + archive, new ArrayList<>());
  }

  /** When an archive of the project was last edited in place, or null if none has been. */
  static Instant timeOfLastEdit(Path workFolder) {
    return recordsIn(workFolder).map(File::lastModified).max(Long::compare).map(Instant::ofEpochMilli).orElse(null);
  }

  /** Whether each archive that was edited in place now has the entries that it had before that edit. */
  static boolean areAllAsBefore(Path workFolder, Path buildFolder) throws IOException {
    for (File record : recordsIn(workFolder).toArray(File[]::new)) {
      String name = record.getName().substring(0, record.getName().length() - DIGEST_SUFFIX.length());
      Map<String, Long> before = Archives.checksumsIn(workFolder.resolve(name + COPY_SUFFIX));
      if (before.isEmpty() || !before.equals(Archives.checksumsIn(buildFolder.resolve(name)))) return false;
    }
    return true;
  }

  private static Stream<File> recordsIn(Path workFolder) {
    File[] records = workFolder.toFile().listFiles((folder, name) -> name.endsWith(DIGEST_SUFFIX));
    return records == null ? Stream.empty() : Arrays.stream(records);
  }

  /** Undoes the edits of an earlier build, if the archive still has them. */
  void restore() throws IOException {
    if (continuesThisBuild()) return;
    if (isLastResult()) Files.copy(existingCopy(), archive, REPLACE_EXISTING);
    editors.clear();
    Files.deleteIfExists(digestFile);
    Files.deleteIfExists(copy);
  }

  /** What {@link #restore} would make of the archive, without touching it. */
  Path withoutEarlierEdits() throws IOException {
    return !continuesThisBuild() && isLastResult() ? existingCopy() : archive;
  }

  private Path existingCopy() {
    if (Files.exists(copy)) return copy;
    throw new Failure(archive + " has the edits of an earlier build, and there is no unedited copy of it. "
        + "Run `clean package`.");
  }

  void save() throws IOException {
    if (continuesThisBuild()) {
      // If it was repackaged between two edits, the archive has never existed in this form without edits.
      if (!isLastResult()) Files.deleteIfExists(copy);
      return;
    }
    Files.createDirectories(copy.getParent());
    Files.copy(archive, copy, REPLACE_EXISTING);
    // Should Maven be stopped between the edit and its record, this shows that the archive may be edited.
    Files.write(digestFile, digestOf(archive));
  }

  void recordEdit() throws IOException {
    Files.write(digestFile, digestOf(archive));
    editors.add(executionId);
  }

  /** For an archive that this build has not made. A later step, such as signing, may have carried old edits into it. */
  void requireKnownState() throws IOException {
    if (!Files.exists(digestFile) || isLastResult()) return;
    throw new Failure(archive + " has changed since it was edited, so it may still have the old edits. "
        + "Run `package` in the same command, or `clean` first.");
  }

  /** An execution comes round again in {@code mvn package install}, and that is as a new build. */
  private boolean continuesThisBuild() {
    return !editors.isEmpty() && !editors.contains(executionId);
  }

  private boolean isLastResult() throws IOException {
    return Files.exists(digestFile) && Arrays.equals(Files.readAllBytes(digestFile), digestOf(archive));
  }

  private static byte[] digestOf(Path file) throws IOException {
    return Base64.getEncoder().encode(Digests.bytesOf(file));
  }
}
