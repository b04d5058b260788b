package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import javax.inject.Inject;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.Profile;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.MavenProjectHelper;

/** Edits the project's artifact by a rules file, in place or into an attached artifact. */
@Mojo(
    name = "apply",
    defaultPhase = LifecyclePhase.PACKAGE,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class ApplyMojo extends RulesMojo {
  /** Attaches the result under this classifier, and leaves the input as it is. */
  @Parameter(property = "reannotate.classifier")
  private String classifier;

  /** Edits the attached artifact of this classifier, and not the main one. */
  @Parameter(property = "reannotate.inputClassifier")
  private String inputClassifier;

  @Inject
  private MavenProjectHelper projectHelper;

  @Inject
  private LifecycleExecutor lifecycle;

  @Override
  protected void perform() throws IOException {
    ProjectArtifact input = new ProjectArtifact(project, inputClassifier);
    FileTime lastEdit = Original.timeOfLastEdit(workFolder());
    boolean followsPackaging = execution.getSource() != MojoExecution.Source.CLI && input.isPackaged();
    if (followsPackaging && isFirstExecutionOfGoal() && lastEdit != null) {
      new Repackaging(project, session, execution, lifecycle).runIfNeeded(lastEdit, getLog());
    }
    if (skip) {
      getLog().info("Skipped.");
      if (input.isPackaged()) discardEarlierResults(input);
    } else if (hasPomPackaging() && input.isMain()) {
      getLog().info("Skipped, since a project with pom packaging has no classes.");
    } else if (hasClassifier()) {
      editIntoAttachment(input);
    } else {
      editInPlace(input);
    }
  }

  private boolean hasClassifier() {
    return classifier != null && !classifier.isEmpty();
  }

  private void editInPlace(ProjectArtifact input) throws IOException {
    Path file = input.archive(execution);
    Original original = originalOf(file);
    if (!input.isPackaged()) original.requireKnownState();
    original.restore();
    original.save();
    Report report = applyRules(file.toString(), "--in-place");
    if (!report.hasWritten()) return;
    original.recordEdit();
    getLog().info("Edited " + file);
    // If the next build runs without the profile, nothing of ours runs, and the JAR plugin would keep the edited JAR.
    if (isInProfile()) Rebuild.compileAgain(project);

    OtherShipments others = new OtherShipments(project, session);
    List<String> warnings = others.imagesThatMiss(file, input.isMain());
    if (input.isMain()) warnings.addAll(others.attachmentsThatMiss(report.changedSources()));
    warn(Warnings.EDIT_BYPASSED, warnings);
  }

  /** Whether a profile of the POM, or of one of its parents, adds this execution. */
  private boolean isInProfile() {
    for (MavenProject pom = project; pom != null; pom = pom.getParent()) {
      for (Profile profile : pom.getActiveProfiles()) {
        Plugin ours = profile.getBuild() == null ? null : profile.getBuild().getPluginsAsMap().get(PluginUse.OURS);
        if (ours != null && ours.getExecutionsAsMap().containsKey(execution.getExecutionId())) return true;
      }
    }
    return false;
  }

  private void editIntoAttachment(ProjectArtifact input) throws IOException {
    if (isClassifierTaken()) {
      throw new Failure("The project already has an artifact with the classifier " + classifier
          + ". To edit that one, give it as <inputClassifier>.");
    }
    Path file = input.archive(execution);
    Original original = originalOf(file);
    if (input.isPackaged()) original.restore();
    else original.requireKnownState();

    Path output = input.siblingWith(classifier);
    if (output.equals(file)) throw new Failure("<classifier> must differ from <inputClassifier>.");
    Files.deleteIfExists(output);
    if (!applyRules(original.withoutEarlierEdits().toString(), "--output=" + output).hasWritten()) return;
    projectHelper.attachArtifact(project, input.extension(), classifier, output.toFile());
    project.setContextValue(attacherKey(), execution.getExecutionId());
    getLog().info("Attached " + output);
  }

  /** Leaves what a clean build would leave. */
  private void discardEarlierResults(ProjectArtifact input) throws IOException {
    originalOf(input.archive(execution)).restore();
    if (hasClassifier() && !isClassifierTaken()) Files.deleteIfExists(input.siblingWith(classifier));
  }

  private Original originalOf(Path file) {
    return new Original(file, workFolder(), project, execution.getExecutionId());
  }

  /** This execution may meet its own attachment, because {@code mvn package install} runs each phase twice. */
  private boolean isClassifierTaken() {
    return new ProjectArtifact(project, classifier).isPackaged()
        && !execution.getExecutionId().equals(project.getContextValue(attacherKey()));
  }

  private String attacherKey() {
    return "reannotate.attacher." + classifier;
  }
}
