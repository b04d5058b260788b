package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutionException;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.logging.Log;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Packages the project again if this build's packaging may have started from an edited JAR. The JAR plugin keeps a JAR
 * that is newer than all its inputs, edits and all, and Shade or Boot then read that JAR before `apply` has its turn.
 * Making the JAR look out of date is no cure: {@code mvn jar:jar deploy:deploy} would then publish it without the edit.
 */
final class Repackaging {
  private final MavenProject project;
  private final MavenSession session;
  private final MojoExecution apply;
  private final LifecycleExecutor lifecycle;

  Repackaging(MavenProject project, MavenSession session, MojoExecution apply, LifecycleExecutor lifecycle) {
    this.project = project;
    this.session = session;
    this.apply = apply;
    this.lifecycle = lifecycle;
  }

  /** @param lastEdit when an archive was last edited in place */
  void runIfNeeded(FileTime lastEdit, Log log) throws IOException {
    FileTime start = FileTime.fromMillis(session.getStartTime().getTime());
    FileTime later = start.compareTo(lastEdit) > 0 ? start : lastEdit;
    // With a class that is newer than the old JAR, the JAR plugin has made a new one.
    if (Rebuild.hasFileNewerThan(later, Paths.get(project.getBuild().getOutputDirectory()))) return;
    List<MojoExecution> steps = stepsBeforeApply();
    if (steps.stream().noneMatch(Repackaging::isJarPlugin)) return;
    log.info("Packaging again, since the JAR plugin may have kept the JAR that an earlier build edited.");
    for (MojoExecution step : steps) if (isJarPlugin(step)) forceCreation(step);
    fork(steps);
  }

  /** Maven resolves the dependencies anew for a fork, so the goal `dependencies` is among the steps. */
  private List<MojoExecution> stepsBeforeApply() {
    List<MojoExecution> steps = new ArrayList<>();
    for (MojoExecution step : planOfPackage()) {
      boolean isOurs = step.getArtifactId().equals(apply.getArtifactId());
      if (isOurs && step.getGoal().equals(apply.getGoal())) break;
      boolean packagesClasses = "package".equals(step.getLifecyclePhase())
          && !step.getArtifactId().matches("maven-(source|javadoc)-plugin");
      if (isOurs ? step.getGoal().equals("dependencies") : packagesClasses) steps.add(step);
    }
    return steps;
  }

  private List<MojoExecution> planOfPackage() {
    try {
      return lifecycle.calculateExecutionPlan(session, "package").getMojoExecutions();
    } catch (Exception failure) {
      // Maven declares ten kinds of exception here, which share no other supertype.
      throw new Failure("Cannot package the project again. Run `clean package`.", failure);
    }
  }

  private static boolean isJarPlugin(MojoExecution step) {
    return step.getArtifactId().equals("maven-jar-plugin") && step.getGoal().equals("jar");
  }

  private static void forceCreation(MojoExecution jar) {
    Xpp3Dom configuration = new Xpp3Dom(jar.getConfiguration());
    configuration.getChild("forceCreation").setValue("true");
    jar.setConfiguration(configuration);
  }

  /** A fork works on a copy of the project, which must look as it did before the JAR plugin and Shade changed it. */
  private void fork(List<MojoExecution> steps) {
    MojoExecution fork = new MojoExecution(apply.getMojoDescriptor(), apply.getExecutionId());
    fork.setForkedExecutions(project.getGroupId() + ":" + project.getArtifactId() + ":" + project.getVersion(), steps);
    File archive = project.getArtifact().getFile();
    File pom = project.getFile();
    project.getArtifact().setFile(new File(project.getBuild().getOutputDirectory()));
    project.setPomFile(project.getModel().getPomFile());
    try {
      lifecycle.executeForkedExecutions(fork, session);
    } catch (LifecycleExecutionException failure) {
      throw new Failure("Cannot package the project again: " + failure.getMessage() + " Run `clean package`.", failure);
    } finally {
      project.getArtifact().setFile(archive);
      project.setPomFile(pom);
    }
  }
}
