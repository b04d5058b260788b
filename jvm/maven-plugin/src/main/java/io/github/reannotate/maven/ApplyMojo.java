package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import javax.inject.Inject;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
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
    boolean followsPackaging = execution.getSource() != MojoExecution.Source.CLI && input.isPackaged();
    if (followsPackaging && isFirstExecutionOfGoal()) {
      new Repackaging(project, session, execution, lifecycle).runIfNeeded(workFolder(), getLog());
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
    prepareForBuildWithoutUs();

    OtherShipments others = new OtherShipments(project, session);
    List<String> ofImages = others.imagesThatMiss(file, input.isMain());
    if (others.makesImage()) warn(Warnings.EDIT_BYPASSED, ofImages);
    else new Warnings(false, Collections.emptyList()).warn(Warnings.EDIT_BYPASSED, ofImages, log());
    if (input.isMain()) warn(Warnings.EDIT_BYPASSED, others.attachmentsThatMiss(report.changedSources()));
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
