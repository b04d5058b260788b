package io.github.reannotate.maven;

import io.github.reannotate.launcher.Command;
import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.Log;
import io.github.reannotate.launcher.PackedExecutable;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/** What all goals share: each runs one command of the executable, with the project's class path. */
abstract class CommandMojo extends AbstractMojo {
  /** Skips the goal. */
  @Parameter(property = "reannotate.skip", defaultValue = "false")
  protected boolean skip;

  /** Makes a warning a failure. */
  @Parameter(property = "reannotate.strict", defaultValue = "false")
  protected boolean strict;

  /** The codes of the warnings that {@code strict} lets pass. */
  @Parameter(property = "reannotate.allow")
  private List<String> allow = new ArrayList<>();

  /** The executable to run. By default it is resolved from the repositories, at the plugin's version. */
  @Parameter(property = "reannotate.executable")
  private File executable;

  /** More arguments for the command, such as {@code --erase}. */
  @Parameter
  private List<String> arguments = new ArrayList<>();

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  protected MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  protected MavenSession session;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
  protected MojoExecution execution;

  @Inject
  protected RepositorySystem repositorySystem;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    try {
      perform();
    } catch (Failure failure) {
      throw new MojoFailureException(failure.getMessage(), failure);
    } catch (IOException failure) {
      throw new MojoExecutionException("Cannot read or write a file: " + failure, failure);
    }
  }

  protected abstract void perform() throws IOException;

  /** The folder for all that the plugin keeps between builds or needs for a while. */
  protected final Path workFolder() {
    return Paths.get(project.getBuild().getDirectory(), "reannotate");
  }

  /** The execution's id, fit for the name of a file. */
  protected final String executionName() {
    return execution.getExecutionId().replaceAll("[^\\w.-]", "_");
  }

  /**
   * The first execution of a goal starts from unedited files, and later ones go on from its result. In
   * {@code mvn package install} each phase runs twice, and the first execution starts afresh both times.
   */
  protected final boolean isFirstExecutionOfGoal() {
    String id = execution.getExecutionId();
    return id.equals(keptForBuild(project, "first." + execution.getGoal(), id));
  }

  /** A value that all executions in a project share. The first to ask for it sets it to {@code initial}. */
  @SuppressWarnings("unchecked")
  static <T> T keptForBuild(MavenProject project, String name, T initial) {
    String key = "reannotate." + name;
    if (project.getContextValue(key) == null) project.setContextValue(key, initial);
    return (T) project.getContextValue(key);
  }

  protected final Log log() {
    return new Log(getLog()::debug, getLog()::info, getLog()::warn, getLog()::error);
  }

  protected final void warn(String code, List<String> messages) {
    warnings().warn(code, messages, log());
  }

  protected final boolean hasPomPackaging() {
    return "pom".equals(project.getPackaging());
  }

  /** In a reactor the file can be another module's folder of classes, which is missing if that module has none. */
  protected final List<Artifact> classPathDependencies() {
    return project.getArtifacts().stream()
        .filter(artifact -> artifact.getArtifactHandler().isAddedToClasspath())
        .filter(artifact -> artifact.getFile() != null && artifact.getFile().exists())
        .collect(Collectors.toList());
  }

  protected static List<Path> filesOf(List<Artifact> artifacts) {
    return artifacts.stream().map(each -> each.getFile().toPath()).collect(Collectors.toList());
  }

  /** Runs a command on classes, and passes its diagnostics on to the log. */
  protected final Report run(List<String> command) throws IOException {
    List<String> all = new ArrayList<>(command);
    all.addAll(warnings().options());
    for (Path dependency : filesOf(classPathDependencies())) all.add("--classpath=" + dependency);
    all.addAll(withoutEmpty(arguments));
    Report report = command().run(all);
    report.logDiagnostics(log());
    return report;
  }

  protected final Command command() {
    Path program = executable != null
        ? executable.toPath()
        // Not the system's temporary folder, from which many machines run no program.
        : PackedExecutable.unpacked(this::resolvePackedExecutable, workFolder().resolve("executable"), log());
    return new Command(program, project.getBasedir(), log());
  }

  /** Looks where the plugin itself came from. */
  private Path resolvePackedExecutable() {
    DefaultArtifact artifact = new DefaultArtifact(PackedExecutable.GROUP, PackedExecutable.ARTIFACT,
        PackedExecutable.classifier(), PackedExecutable.EXTENSION, PackedExecutable.version());
    ArtifactRequest request = new ArtifactRequest(artifact, project.getRemotePluginRepositories(), null);
    try {
      return repositorySystem.resolveArtifact(session.getRepositorySession(), request).getArtifact().getFile().toPath();
    } catch (ArtifactResolutionException failure) {
      throw new Failure("Cannot resolve " + artifact + ". " + PackedExecutable.ADVICE, failure);
    }
  }

  private Warnings warnings() {
    return new Warnings(strict, withoutEmpty(allow));
  }

  /** Maven gives null for an empty element, as from a property that only some profiles fill. */
  private static List<String> withoutEmpty(List<String> items) {
    return items.stream().filter(Objects::nonNull).collect(Collectors.toList());
  }
}
