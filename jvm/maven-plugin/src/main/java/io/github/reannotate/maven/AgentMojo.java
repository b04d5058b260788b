package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.InputList;
import io.github.reannotate.launcher.PrivateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.artifact.Artifact;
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
  private List<String> dependencies = new ArrayList<>();

  /** Whether the rules also reach the project's own classes. */
  @Parameter(defaultValue = "true")
  private boolean projectClasses;

  /** The variables that stay open, so that tests can change them with {@code Agent}. A known value is the default. */
  @Parameter(property = "reannotate.defer")
  private List<String> defer = new ArrayList<>();

  /** The property that the agent is added to. */
  @Parameter(property = "reannotate.propertyName", defaultValue = "argLine")
  private String propertyName;

  @Override
  protected void perform() throws IOException {
    ArgLine argLine = new ArgLine(project, propertyName);
    argLine.define();
    Path agent = workFolder().resolve("agent-" + executionName() + ".jar");
    Files.deleteIfExists(agent);
    if (skip) {
      getLog().info("Skipped.");
    } else if (hasPomPackaging()) {
      getLog().info("Skipped, since a project with pom packaging has no tests.");
    } else {
      for (String obstacle : argLine.obstacles(session.getUserProperties())) {
        if (strict) throw new Failure(obstacle);
        getLog().warn(obstacle);
      }
      if (!makeAgent(agent)) return;
      getLog().info("Added to " + propertyName + ": " + argLine.addAgent(agent, strict ? "=strict" : ""));
    }
  }

  private boolean makeAgent(Path agent) throws IOException {
    Path classes = Paths.get(project.getBuild().getOutputDirectory());
    List<Path> inputs = filesOf(editedDependencies());
    if (projectClasses && Files.isDirectory(classes)) inputs.add(0, classes);

    List<String> options = new ArrayList<>(Arrays.asList("--agent=" + agent));
    for (String name : defer) if (name != null) options.add("--defer=" + name);
    for (Path own : Arrays.asList(classes, Paths.get(project.getBuild().getTestOutputDirectory()))) {
      if (Files.isDirectory(own)) options.add("--classpath=" + own);
    }
    try (PrivateFolder scratch = PrivateFolder.in(workFolder(), log())) {
      return applyRules(new InputList(inputs, scratch).argument(), options.toArray(new String[0])).hasWritten();
    }
  }

  private List<Artifact> editedDependencies() {
    List<Artifact> all = classPathDependencies();
    if (!dependencies.isEmpty()) return DependencyPatterns.select(dependencies, all);
    return all.stream().filter(each -> !Artifact.SCOPE_TEST.equals(each.getScope())).collect(Collectors.toList());
  }
}
