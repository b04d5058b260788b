package io.github.reannotate.maven;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** What a project's POM and the command line say of one plugin. */
final class PluginUse {
  static final String OURS = "io.github.reannotate:reannotate-maven-plugin";

  private final MavenSession session;
  private final String artifactId;
  /** Null if the POM does not list the plugin. */
  private final Plugin plugin;

  /** @param key the plugin as {@code groupId:artifactId} */
  PluginUse(MavenProject project, MavenSession session, String key) {
    this.session = session;
    this.artifactId = key.split(":")[1];
    this.plugin = project.getPlugin(key);
  }

  boolean isListed() {
    return plugin != null;
  }

  String version() {
    return plugin == null || plugin.getVersion() == null ? "" : plugin.getVersion();
  }

  /** Whether an execution or the command line runs a goal whose name begins like this. */
  boolean runs(String goal) {
    String prefix = artifactId.replaceAll("^maven-|(-maven)?-plugin$", "");
    String named = "(" + Pattern.quote(prefix) + "|.*:" + Pattern.quote(artifactId) + "(:.*)?):" + goal + ".*";
    if (session.getGoals().stream().anyMatch(each -> each.matches(named))) return true;
    return executions().stream().flatMap(each -> each.getGoals().stream()).anyMatch(each -> each.startsWith(goal));
  }

  /** Whether the POM lists no execution of the same goal after this one. */
  boolean isLast(MojoExecution execution) {
    String last = execution.getExecutionId();
    for (PluginExecution each : executions()) if (each.getGoals().contains(execution.getGoal())) last = each.getId();
    return last.equals(execution.getExecutionId());
  }

  /** The elements of this name, at any depth, in the configuration of the plugin and of its executions. */
  List<Xpp3Dom> elements(String name) {
    List<Xpp3Dom> found = new ArrayList<>();
    if (plugin != null) collect((Xpp3Dom) plugin.getConfiguration(), name, found);
    for (PluginExecution execution : executions()) collect((Xpp3Dom) execution.getConfiguration(), name, found);
    return found;
  }

  /** The texts of those elements. With null as the name, of all elements. */
  List<String> values(String name) {
    List<String> values = new ArrayList<>();
    for (Xpp3Dom element : elements(name)) if (element.getValue() != null) values.add(element.getValue().trim());
    return values;
  }

  private List<PluginExecution> executions() {
    List<PluginExecution> executions = new ArrayList<>();
    if (plugin != null) executions.addAll(plugin.getExecutions());
    executions.removeIf(each -> "none".equals(each.getPhase()));
    return executions;
  }

  private static void collect(Xpp3Dom element, String name, List<Xpp3Dom> found) {
    if (element == null) return;
    if (name == null || element.getName().equals(name)) found.add(element);
    for (Xpp3Dom child : element.getChildren()) collect(child, name, found);
  }
}
