package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Makes a Java agent from a rules file and adds it to {@code argLine}, so that tests see the edits. */
@Mojo(
    name = "agent",
    defaultPhase = LifecyclePhase.PROCESS_TEST_CLASSES,
    requiresDependencyResolution = ResolutionScope.TEST,
    threadSafe = true)
public final class AgentMojo extends RulesMojo {
  /**
   * The dependencies to edit, each as {@code groupId:artifactId}, where {@code *} stands for any text. By default, all
   * but those of the scope {@code test}.
   */
  @Parameter
  private List<String> dependencies;

  /** Whether the rules also reach the project's own classes. */
  @Parameter(defaultValue = "true")
  private boolean projectClasses;

  /** The property that the agent is added to. */
  @Parameter(property = "reannotate.propertyName", defaultValue = "argLine")
  private String propertyName;

  @Override
  protected void perform() throws IOException, MojoExecutionException, MojoFailureException {
    ArgLine argLine = new ArgLine(project, propertyName);
    argLine.define();
    Path agent = workFolder().resolve("agent-" + execution.getExecutionId().replaceAll("[^\\w.-]", "_") + ".jar");
    Files.deleteIfExists(agent);
    if (skip) {
      getLog().info("Skipped.");
    } else if (hasPomPackaging()) {
      getLog().info("Skipped, since a project with pom packaging has no tests.");
    } else {
      for (String obstacle : argLine.obstacles(session.getUserProperties())) {
        if (strict) throw new MojoFailureException(obstacle);
        getLog().warn(obstacle);
      }
      if (!makeAgent(agent)) return;
      getLog().info("Added to " + propertyName + ": " + argLine.addAgent(agent, strict ? "=strict" : ""));
    }
  }

  private boolean makeAgent(Path agent) throws IOException, MojoExecutionException, MojoFailureException {
    try (PrivateFolder folder = PrivateFolder.in(Files.createDirectories(workFolder()), getLog())) {
      JarFolder input = new JarFolder(folder);
      Path classes = Paths.get(project.getBuild().getOutputDirectory());
      if (projectClasses && Files.isDirectory(classes)) input.add(project.getArtifact(), classes);
      for (Artifact dependency : editedDependencies()) input.add(dependency, dependency.getFile().toPath());

      List<String> options = new ArrayList<>(Arrays.asList("--agent=" + agent));
      for (Path own : Arrays.asList(classes, Paths.get(project.getBuild().getTestOutputDirectory()))) {
        if (Files.isDirectory(own)) options.add("--classpath=" + own);
      }
      return applyRules(folder.path(), options.toArray(new String[0]));
    }
  }

  private List<Artifact> editedDependencies() throws MojoFailureException {
    List<Artifact> all = classPathDependencies();
    if (dependencies == null || dependencies.isEmpty()) {
      return all.stream().filter(each -> !Artifact.SCOPE_TEST.equals(each.getScope())).collect(Collectors.toList());
    }
    for (String pattern : dependencies) {
      if (all.stream().noneMatch(each -> matches(pattern, each))) {
        throw new MojoFailureException("No dependency matches " + pattern + ". Write it as groupId:artifactId.");
      }
    }
    return all.stream()
        .filter(each -> dependencies.stream().anyMatch(pattern -> matches(pattern, each)))
        .collect(Collectors.toList());
  }

  private static boolean matches(String pattern, Artifact artifact) {
    if (pattern == null) return false;
    String regex = Arrays.stream(pattern.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    return (artifact.getGroupId() + ":" + artifact.getArtifactId()).matches(regex);
  }
}
