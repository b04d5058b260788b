package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Instant;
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
  private static final String KNOWN_PACKAGERS =
      "maven-jar-plugin:jar|maven-shade-plugin:shade|maven-assembly-plugin:single|spring-boot-maven-plugin:repackage";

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

  void runIfNeeded(Path workFolder, Log log) throws IOException {
    Instant lastEdit = Original.timeOfLastEdit(workFolder);
    if (lastEdit == null || hasMadeNewJar(lastEdit)) return;
    List<MojoExecution> steps = stepsBeforeApply();
    if (steps.stream().noneMatch(Repackaging::isJarPlugin)) return;
    log.info("Packaging again, since the JAR plugin may have kept the JAR that an earlier build edited.");
    for (MojoExecution step : steps) if (isJarPlugin(step)) forceCreation(step);

    // Other steps may do what cannot be done twice, such as moving a file. If the known ones alone give the archive of
    // the last build, the others have no part in it.
    List<MojoExecution> known = new ArrayList<>(steps);
    known.removeIf(step -> !isOurs(step) && !(step.getArtifactId() + ":" + step.getGoal()).matches(KNOWN_PACKAGERS));
    fork(known);
    Path buildFolder = Paths.get(project.getBuild().getDirectory());
    if (known.size() < steps.size() && !Original.areAllAsBefore(workFolder, buildFolder)) fork(steps);
  }

  /** The JAR plugin makes a new JAR if a file that it packs is newer than the old one. */
  private boolean hasMadeNewJar(Instant lastEdit) throws IOException {
    List<String> newer = Rebuild.filesNewerThan(lastEdit, Paths.get(project.getBuild().getOutputDirectory()));
    File archive = project.getArtifact().getFile();
    return archive != null && Archives.hasAny(archive.toPath(), newer);
  }

  /** Maven resolves the dependencies anew for a fork, so the goal `dependencies` is among the steps. */
  private List<MojoExecution> stepsBeforeApply() {
    List<MojoExecution> steps = new ArrayList<>();
    for (MojoExecution step : planOfPackage()) {
      if (isOurs(step) && step.getGoal().equals(apply.getGoal())) break;
      // In a parallel build, an aggregator would wait for all other goals to end, this one included.
      boolean packages = "package".equals(step.getLifecyclePhase()) && !step.getMojoDescriptor().isAggregator();
      if (isOurs(step) ? step.getGoal().equals("dependencies") : packages) steps.add(step);
    }
    return steps;
  }

  private boolean isOurs(MojoExecution step) {
    return step.getArtifactId().equals(apply.getArtifactId());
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
