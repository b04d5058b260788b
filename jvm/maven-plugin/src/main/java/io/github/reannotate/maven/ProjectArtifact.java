package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** The project's main artifact, or an attached one. */
final class ProjectArtifact {
  private final MavenProject project;
  private final String classifier;
  /** Null if nothing of this classifier is attached. */
  private final Artifact artifact;

  ProjectArtifact(MavenProject project, String classifier) {
    this.project = project;
    this.classifier = classifier == null ? "" : classifier;
    this.artifact = isMain() ? project.getArtifact() : attached(project, classifier);
  }

  /** The first, since a signature or checksum is attached under the classifier of the archive that it follows. */
  private static Artifact attached(MavenProject project, String classifier) {
    return project.getAttachedArtifacts().stream()
        .filter(each -> classifier.equals(each.getClassifier()))
        .findFirst()
        .orElse(null);
  }

  boolean isMain() {
    return classifier.isEmpty();
  }

  /** Whether this run of Maven has made the archive. Between `compile` and `package`, the file is a folder. */
  boolean isPackaged() {
    return hasFile() && artifact.getFile().isFile();
  }

  private boolean hasFile() {
    return artifact != null && artifact.getFile() != null;
  }

  String extension() {
    return (artifact != null ? artifact : project.getArtifact()).getArtifactHandler().getExtension();
  }

  /** Where Maven's convention puts an artifact of the same kind with another classifier. */
  Path siblingWith(String otherClassifier) {
    String suffix = otherClassifier.isEmpty() ? "" : "-" + otherClassifier;
    return Paths.get(project.getBuild().getDirectory(), project.getBuild().getFinalName() + suffix + "." + extension());
  }

  /** A goal that is named on the command line takes the archive of the last build, unless this one has compiled. */
  Path archive(MojoExecution execution) {
    if (isPackaged()) return artifact.getFile().toPath();
    Path earlier = siblingWith(classifier);
    boolean isCalledAlone = execution.getSource() == MojoExecution.Source.CLI && !hasFile();
    if (isCalledAlone && Files.isRegularFile(earlier)) return earlier;
    if (isCalledAlone) throw new Failure(earlier + " does not exist. Run `package` first.");
    String what = isMain() ? "The project is not packaged yet" : "Nothing has the classifier " + classifier + " yet";
    throw new Failure(what + ". Run this goal in the phase `package` or later, "
        + "and list the plugin after the one that makes the artifact.");
  }

  Path archiveOrClasses(MojoExecution execution) {
    return hasFile() && artifact.getFile().isDirectory() ? artifact.getFile().toPath() : archive(execution);
  }
}
