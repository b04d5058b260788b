package io.github.reannotate.maven;

import io.github.reannotate.launcher.PrivateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Edits the project's compiled classes by a rules file, so that tests, images and every archive have the edit. */
@Mojo(
    name = "classes",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class ClassesMojo extends RulesMojo {
  @Override
  protected void perform() throws IOException {
    Path folder = Paths.get(project.getBuild().getOutputDirectory());
    EditedClasses classes = new EditedClasses(folder, workFolder().resolve("classes"), project);
    if (isFirstExecutionOfGoal()) {
      classes.restore(session.getStartTime().toInstant(), !new BuildCache(project, session, execution).isOn());
    }
    if (skip) {
      getLog().info("Skipped.");
    } else if (hasPomPackaging()) {
      getLog().info("Skipped, since a project with pom packaging has no classes.");
    } else {
      try (PrivateFolder scratch = PrivateFolder.in(workFolder(), log())) {
        Path result = scratch.path().resolve("result");
        Files.createDirectories(folder);
        if (applyRules(folder.toString(), "--output=" + result).hasWritten()) classes.take(result);
      }
      prepareForBuildWithoutUs();
    }
  }
}
