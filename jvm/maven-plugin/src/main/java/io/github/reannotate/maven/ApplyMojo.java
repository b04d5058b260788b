package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.inject.Inject;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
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

  @Override
  protected void perform() throws IOException, MojoExecutionException, MojoFailureException {
    ProjectArtifact input = new ProjectArtifact(project, inputClassifier);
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

  private void editInPlace(ProjectArtifact input) throws IOException, MojoExecutionException, MojoFailureException {
    Path file = input.archive(execution);
    Original original = originalOf(file);
    if (!input.isPackaged()) original.requireKnownState();
    original.restore();
    original.save();
    RepackagingTrigger.arm(project);
    if (!applyRules(file, "--in-place")) return;
    original.recordEdit();
    getLog().info("Edited " + file);
  }

  private void editIntoAttachment(ProjectArtifact input)
      throws IOException, MojoExecutionException, MojoFailureException {
    if (isClassifierTaken()) {
      throw new MojoFailureException("The project already has an artifact with the classifier " + classifier
          + ". To edit that one, give it as <inputClassifier>.");
    }
    Path file = input.archive(execution);
    Original original = originalOf(file);
    if (input.isPackaged()) original.restore();
    else original.requireKnownState();

    Path output = input.siblingWith(classifier);
    if (output.equals(file)) throw new MojoFailureException("<classifier> must differ from <inputClassifier>.");
    Files.deleteIfExists(output);
    if (!applyRules(original.withoutEarlierEdits(), "--output=" + output)) return;
    projectHelper.attachArtifact(project, input.extension(), classifier, output.toFile());
    project.setContextValue(attacherKey(), execution.getExecutionId());
    getLog().info("Attached " + output);
  }

  /** Leaves what a clean build would leave. */
  private void discardEarlierResults(ProjectArtifact input) throws IOException, MojoFailureException {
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
