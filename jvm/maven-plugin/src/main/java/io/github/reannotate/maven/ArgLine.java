package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** The property from which Surefire and Failsafe take the options of the tests' JVM. */
final class ArgLine {
  private static final String STANDARD_NAME = "argLine";
  private static final String[] TEST_PLUGINS = {"maven-surefire-plugin", "maven-failsafe-plugin"};

  private final MavenProject project;
  private final String name;

  ArgLine(MavenProject project, String name) {
    this.project = project;
    this.name = name;
  }

  /** Surefire leaves a reference to an undefined property as it is, and the JVM would take that for a file's name. */
  void define() {
    project.getProperties().putIfAbsent(name, "");
  }

  /**
   * Goes after the options that are there. JaCoCo must come first, to recognise a class by its bytes on disk.
   *
   * @return the option that was added
   */
  String addAgent(Path agent, String agentOptions) {
    if (agent.toString().contains("=")) {
      throw new Failure("The JVM cannot load an agent with `=` in its path: " + agent);
    }
    String option = quoted("-javaagent:" + agent + agentOptions);
    String present = project.getProperties().getProperty(name, "");
    if (!present.contains(option)) project.getProperties().setProperty(name, (present + " " + option).trim());
    return option;
  }

  /** Surefire knows both kinds of quotes, and no escapes. */
  private static String quoted(String option) {
    return '"' + option.replace("\"", "\"'\"'\"") + '"';
  }

  /** The reasons why tests would run without the agent. */
  List<String> obstacles(Properties commandLine) {
    List<String> obstacles = new ArrayList<>();
    // Under another name, the agent may be meant for some of the executions, or for another plugin.
    if (!name.equals(STANDARD_NAME)) return obstacles;
    for (String artifactId : TEST_PLUGINS) {
      Plugin plugin = project.getPlugin("org.apache.maven.plugins:" + artifactId);
      if (plugin == null) continue;
      // Maven has merged the plugin's own configuration into that of each execution.
      for (PluginExecution execution : plugin.getExecutions()) {
        String cause = obstacleIn((Xpp3Dom) execution.getConfiguration(), commandLine);
        if (cause == null || "none".equals(execution.getPhase())) continue;
        obstacles.add("The tests of " + artifactId + " (" + execution.getId() + ") will not get the agent: " + cause);
      }
    }
    return obstacles;
  }

  private String obstacleIn(Xpp3Dom configuration, Properties commandLine) {
    String forkCount = valueOf(configuration, "forkCount");
    if (forkCount == null) forkCount = commandLine.getProperty("forkCount");
    if (forkCount == null) forkCount = project.getProperties().getProperty("forkCount");
    if ("0".equals(forkCount)) return "with forkCount 0, they run in Maven's own JVM.";

    String lateReference = "@{" + name + "}";
    String configured = valueOf(configuration, name);
    if (configured != null) {
      // Had the POM or -D defined the property, Maven would have replaced a ${...} by now.
      boolean refers = configured.contains(lateReference) || configured.contains("${" + name + "}");
      return refers ? null : "add " + lateReference + " to its <argLine>.";
    }
    String given = commandLine.getProperty(name);
    return given == null || given.contains(lateReference) ? null : "add " + lateReference + " to -DargLine.";
  }

  private static String valueOf(Xpp3Dom configuration, String element) {
    Xpp3Dom child = configuration == null ? null : configuration.getChild(element);
    return child == null || child.getValue() == null || child.getValue().isEmpty() ? null : child.getValue();
  }
}
