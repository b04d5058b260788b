package io.github.reannotate.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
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

/** What all goals share: each runs one command of the executable, with the project's class path. */
abstract class CommandMojo extends AbstractMojo {
  /** Skips the goal. */
  @Parameter(property = "reannotate.skip", defaultValue = "false")
  protected boolean skip;

  /** Makes a warning a failure. */
  @Parameter(property = "reannotate.strict", defaultValue = "false")
  protected boolean strict;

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
  private RepositorySystem repositorySystem;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    try {
      perform();
    } catch (IOException failure) {
      throw new MojoExecutionException("Cannot read or write a file: " + failure, failure);
    }
  }

  protected abstract void perform() throws IOException, MojoExecutionException, MojoFailureException;

  /** The folder for all that the plugin keeps between builds or needs for a while. */
  protected final Path workFolder() {
    return Paths.get(project.getBuild().getDirectory(), "reannotate");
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

  /** Runs the command, and passes its diagnostics on to the log. */
  protected final Report run(List<String> command) throws IOException, MojoExecutionException {
    List<String> all = new ArrayList<>(command);
    all.add("--json");
    if (strict) all.add("--strict");
    // Maven gives the path, so it cannot be mistyped, and a module that has only resources is sound.
    all.add("--allow=no-classes");
    for (Artifact dependency : classPathDependencies()) all.add("--classpath=" + dependency.getFile());
    // Maven gives null for an empty element, as from a property that only some profiles fill.
    for (String argument : arguments) if (argument != null) all.add(argument);

    // Not the system's temporary folder, from which many machines run no program.
    try (PrivateFolder folder = PrivateFolder.in(Files.createDirectories(workFolder()), getLog())) {
      Path program = executable != null ? executable.toPath() : resolvedExecutable().copyInto(folder);
      Report report = new Command(program, project.getBasedir(), getLog()).run(all);
      report.logDiagnostics(getLog());
      return report;
    }
  }

  private ExecutableArtifact resolvedExecutable() throws MojoExecutionException {
    return ExecutableArtifact.resolve(execution.getVersion(), repositorySystem, session, project);
  }
}
