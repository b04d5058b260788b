package io.github.reannotate.maven;

import io.github.reannotate.launcher.PrivateFolder;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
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
import org.apache.maven.model.Plugin;
import org.apache.maven.model.Profile;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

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

  /** @param options the destination, and whatever else the goal adds */
  protected final Report applyRules(String input, String... options) throws IOException {
    try (PrivateFolder folder = PrivateFolder.temporary(log())) {
      List<String> rulesAndValues = rulesAndValues(folder);
      BuildCache cache = new BuildCache(project, session, execution);
      if (cache.isOn()) warnOfUnseenInputs(cache, rulesAndValues, folder.path());

      List<String> command = new ArrayList<>(Arrays.asList("apply", input));
      command.addAll(rulesAndValues);
      command.addAll(Arrays.asList(options));
      Report report = run(command);
      report.requireSuccess();
      report.logChanges(log());
      return report;
    }
  }

  /**
   * A goal of a profile or of the command line may be missing from the next build, with no file changed. Nothing of
   * ours could undo the edit then, so the compiler has to.
   */
  protected final void prepareForBuildWithoutUs() throws IOException {
    if (execution.getSource() == MojoExecution.Source.CLI || isInProfile()) Rebuild.compileAgain(project);
  }

  private boolean isInProfile() {
    for (MavenProject pom = project; pom != null; pom = pom.getParent()) {
      for (Profile profile : pom.getActiveProfiles()) {
        Plugin ours = profile.getBuild() == null ? null : profile.getBuild().getPluginsAsMap().get(PluginUse.OURS);
        if (ours != null && ours.getExecutionsAsMap().containsKey(execution.getExecutionId())) return true;
      }
    }
    return false;
  }

  private List<String> rulesAndValues(PrivateFolder folder) throws IOException {
    List<String> arguments = new ArrayList<>(Arrays.asList(rules.getPath()));
    Properties fromCommandLine = session.getUserProperties();
    // Most of a build's properties are meant for others. In a file, they draw no warning that no rule uses them.
    arguments.add("--properties=" + store(projectValues(), folder.file("project.properties")));
    for (File file : propertiesFiles) if (file != null) arguments.add("--properties=" + file);
    arguments.add("--properties=" + store(fromCommandLine, folder.file("command-line.properties")));
    variables.forEach((name, value) ->
        arguments.add("--define=" + name + "=" + fromCommandLine.getProperty(name, value == null ? "" : value)));
    return arguments;
  }

  private void warnOfUnseenInputs(BuildCache cache, List<String> rulesAndValues, Path temporary) throws IOException {
    List<String> command = new ArrayList<>(Arrays.asList("list-inputs"));
    command.addAll(rulesAndValues);
    // If this fails, the edit fails next, and says why.
    Report inputs = command().run(command);
    warn(Warnings.STALE_CACHE, cache.warnings(inputs, temporary, this::isHiddenFromCache));
  }

  /** The cache sees the text of {@code variables} and the files of values, but not Maven's properties. */
  private boolean isHiddenFromCache(String name) {
    String fromCommandLine = session.getUserProperties().getProperty(name);
    if (variables.containsKey(name)) return fromCommandLine != null && !fromCommandLine.equals(variables.get(name));
    // The cache leaves the project's version out of its hash on purpose.
    if (name.matches("project\\.(groupId|artifactId)")) return false;
    boolean isProperty = fromCommandLine != null || projectValues().containsKey(name);
    return isProperty || name.startsWith("env.") || propertiesFiles.isEmpty();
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
