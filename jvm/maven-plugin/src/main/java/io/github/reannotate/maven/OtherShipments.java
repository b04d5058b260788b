package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/** The ways in which a build ships the project that do not go through the archive that `apply` edits. */
final class OtherShipments {
  private static final String CURE =
      ", so the image lacks the edit. Make the edit with the goals `classes` and `dependencies`.";

  private final MavenProject project;
  private final MavenSession session;
  private final PluginUse jib;
  private final PluginUse boot;

  OtherShipments(MavenProject project, MavenSession session) {
    this.project = project;
    this.session = session;
    this.jib = new PluginUse(project, session, "com.google.cloud.tools:jib-maven-plugin");
    this.boot = new PluginUse(project, session, "org.springframework.boot:spring-boot-maven-plugin");
  }

  /** If not, a POM that lists Jib still draws the warning, since a later command may make the image. */
  boolean makesImage() {
    return jib.runs("") || boot.runs("build-image");
  }

  /** A warning for each image that is not made from the edited archive. */
  List<String> imagesThatMiss(Path archive, boolean isMain) {
    List<String> warnings = new ArrayList<>();
    // Boot keeps the JAR that it has repackaged, and both kinds of image are made from that.
    boolean isUsed = isMain && !Files.exists(archive.resolveSibling(archive.getFileName() + ".original"));
    if ((jib.isListed() || jib.runs("")) && !(isUsed && takesArchive())) {
      warnings.add("Jib does not make its image from " + archive.getFileName() + CURE);
    }
    if (boot.runs("build-image") && !isUsed) {
      warnings.add("spring-boot:build-image starts from the JAR before `repackage`" + CURE);
    }
    return warnings;
  }

  private boolean takesArchive() {
    String property = "jib.containerizingMode";
    String mode = session.getUserProperties().getProperty(property, project.getProperties().getProperty(property));
    boolean isPackaged = mode == null ? jib.values("containerizingMode").contains("packaged") : mode.equals("packaged");
    return isPackaged || "war".equals(project.getPackaging());
  }

  /** A warning for each archive that was attached before the edit of the main one, and has a class that was edited. */
  List<String> attachmentsThatMiss(Set<String> editedSources) throws IOException {
    PluginUse ours = new PluginUse(project, session, PluginUse.OURS);
    List<String> dealtWith = ours.values("inputClassifier");
    dealtWith.addAll(ours.values("classifier"));
    List<String> edited = new ArrayList<>();
    for (String source : editedSources) edited.add(source.replaceAll("^.*!/((BOOT|WEB)-INF/classes/)?", ""));
    List<String> warnings = new ArrayList<>();
    for (Artifact attached : project.getAttachedArtifacts()) {
      String classifier = attached.getClassifier();
      if (dealtWith.contains(classifier) || attached.getFile() == null) continue;
      if (!Archives.hasAny(attached.getFile().toPath(), edited)) continue;
      warnings.add(attached.getFile().getName() + " was made before the edit, and lacks it. Edit it too, in an "
          + "execution with <inputClassifier>" + classifier + "</inputClassifier>, or use the goal `classes`.");
    }
    return warnings;
  }
}
