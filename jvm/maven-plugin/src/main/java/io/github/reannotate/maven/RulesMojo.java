package io.github.reannotate.maven;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;

/** The goals that run a rules file, with the build's properties as its variables. */
abstract class RulesMojo extends CommandMojo {
  /** The rules file. */
  @Parameter(property = "reannotate.rules", defaultValue = "${project.basedir}/reannotate.yaml", required = true)
  private File rules;

  /** Files of values. They win over the project's properties, and a later one over an earlier one. */
  @Parameter(property = "reannotate.propertiesFiles")
  private List<File> propertiesFiles = new ArrayList<>();

  /** Values for this execution. Only Maven's {@code -D} wins over them. */
  @Parameter
  private Map<String, String> variables = new LinkedHashMap<>();

  /**
   * @param options the destination, and whatever else the goal adds
   * @return whether the result was written, which it is unless the user asked for a dry run
   */
  protected final boolean applyRules(Path input, String... options)
      throws IOException, MojoExecutionException, MojoFailureException {
    List<String> command = new ArrayList<>(Arrays.asList("apply", input.toString(), rules.getPath()));
    command.addAll(Arrays.asList(options));
    Properties fromCommandLine = session.getUserProperties();
    // Most of a build's properties are meant for others. In a file, they draw no warning that no rule uses them.
    try (PrivateFolder folder = PrivateFolder.temporary(getLog())) {
      command.add("--properties=" + store(projectValues(), folder.file("project.properties")));
      for (File file : propertiesFiles) if (file != null) command.add("--properties=" + file);
      command.add("--properties=" + store(fromCommandLine, folder.file("command-line.properties")));
      variables.forEach((name, value) ->
          command.add("--define=" + name + "=" + fromCommandLine.getProperty(name, value == null ? "" : value)));

      Report report = run(command);
      report.requireSuccess();
      report.logChanges(getLog());
      return report.hasWritten();
    }
  }

  /** Maven has already merged the properties of the parents and of the active profiles, also those of the settings. */
  private Properties projectValues() {
    Properties values = new Properties();
    values.putAll(project.getProperties());
    values.setProperty("project.groupId", project.getGroupId());
    values.setProperty("project.artifactId", project.getArtifactId());
    values.setProperty("project.version", project.getVersion());
    return values;
  }

  private static Path store(Properties values, Path file) throws IOException {
    // Other plugins may put in objects, on which `store` would throw.
    Properties texts = new Properties();
    values.forEach((name, value) -> texts.setProperty(name.toString(), value.toString()));
    try (OutputStream out = Files.newOutputStream(file)) {
      texts.store(out, null);
    }
    return file;
  }
}
