package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks the stored annotations of the project's artifact against their declarations, and fails on a finding. */
@Mojo(
    name = "check",
    defaultPhase = LifecyclePhase.VERIFY,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class CheckMojo extends CommandMojo {
  /** Checks the attached artifact of this classifier, and not the main one. */
  @Parameter(property = "reannotate.inputClassifier")
  private String inputClassifier;

  @Override
  protected void perform() throws IOException {
    ProjectArtifact input = new ProjectArtifact(project, inputClassifier);
    if (skip) {
      getLog().info("Skipped.");
    } else if (hasPomPackaging() && input.isMain()) {
      getLog().info("Skipped, since a project with pom packaging has no classes.");
    } else {
      check(input.archiveOrClasses(execution));
    }
  }

  private void check(Path input) throws IOException {
    Report report = run(Arrays.asList("check", input.toString()));
    List<String> findings = report.findings();
    for (String finding : findings) getLog().error(finding);
    if (!findings.isEmpty()) {
      String count = findings.size() == 1 ? "1 finding" : findings.size() + " findings";
      throw new Failure(count + " in " + input);
    }
    report.requireSuccess();
    getLog().info("No findings in " + input);
  }
}
