package io.github.reannotate.maven;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.DependencyResolutionRequest;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.SessionData;
import org.eclipse.aether.graph.DependencyNode;

/** The plugins and modules that resolve dependencies by themselves, and so get the repository's files. */
final class OtherResolvers {
  private final MavenProject project;
  private final MavenSession session;
  private final ProjectDependenciesResolver resolver;

  OtherResolvers(MavenProject project, MavenSession session, ProjectDependenciesResolver resolver) {
    this.project = project;
    this.session = session;
    this.resolver = resolver;
  }

  /** A warning for each that misses the patch of some of these dependencies. */
  List<String> thatMiss(List<Artifact> patched) throws IOException {
    List<String> warnings = new ArrayList<>();
    List<String> shipped = namesOf(patched.stream().filter(DependenciesMojo::isShipped).collect(Collectors.toList()));
    recordOf("patched", project).addAll(namesOf(patched));
    recordOf("shipped", project).addAll(shipped);
    if (shipped.isEmpty()) return warnings;
    String takesUnpatched = " takes " + String.join(", ", shipped) + " from the repository, without the patch. ";
    if (assemblesDependencies()) {
      warnings.add("The Assembly plugin" + takesUnpatched
          + "Use Shade, or give Assembly a fileSet of what dependency:copy-dependencies has copied.");
    }
    if (new PluginUse(project, session, "io.quarkus.platform:quarkus-maven-plugin").isListed()) {
      warnings.add("Quarkus" + takesUnpatched + "Publish a patched JAR under a version of your own, and use that.");
    }
    for (MavenProject module : session.getProjectDependencyGraph().getDownstreamProjects(project, true)) {
      // Such a module checks for itself, in `missedHere`.
      if (new PluginUse(module, session, PluginUse.OURS).runs("dependencies")) continue;
      List<String> missed = new ArrayList<>(shipped);
      missed.retainAll(dependenciesOf(module));
      if (missed.isEmpty()) continue;
      warnings.add("The module " + module.getArtifactId() + " gets " + String.join(", ", missed)
          + " without the patch. Run the goal `dependencies` in that module too.");
    }
    return warnings;
  }

  /** A warning for each module that this project depends on, and that has patched what this project has not. */
  List<String> missedHere() {
    List<String> warnings = new ArrayList<>();
    for (MavenProject module : session.getProjectDependencyGraph().getUpstreamProjects(project, true)) {
      List<String> missed = new ArrayList<>(recordOf("shipped", module));
      missed.retainAll(namesOf(project.getArtifacts()));
      missed.removeAll(recordOf("patched", project));
      if (missed.isEmpty()) continue;
      warnings.add("The module " + module.getArtifactId() + " patches " + String.join(", ", missed)
          + ", which this module gets without the patch. Patch it here too.");
    }
    return warnings;
  }

  /** The dependencies that a project has patched in this build: all of them, or those that it also ships. */
  @SuppressWarnings("unchecked")
  private Set<String> recordOf(String kind, MavenProject module) {
    SessionData data = session.getRepositorySession().getData();
    String key = "reannotate." + kind + "." + module.getId();
    data.set(key, null, new TreeSet<String>());
    return (Set<String>) data.get(key);
  }

  private boolean assemblesDependencies() throws IOException {
    PluginUse assembly = new PluginUse(project, session, "org.apache.maven.plugins:maven-assembly-plugin");
    // These versions take the project's own files. The earlier and the later ones resolve again.
    if (assembly.version().matches("3\\.(1\\.1|[2-6]\\.\\d+)")) return false;
    if (assembly.values("descriptorRef").contains("jar-with-dependencies")) return true;
    for (String descriptor : assembly.values("descriptor")) {
      Path file = project.getBasedir().toPath().resolve(descriptor);
      if (Files.isRegularFile(file) && new String(Files.readAllBytes(file), ISO_8859_1).contains("<dependencySet")) {
        return true;
      }
    }
    return !assembly.elements("dependencySet").isEmpty();
  }

  /** Reads only POMs, since the modules that it depends on are not built yet. */
  private Set<String> dependenciesOf(MavenProject module) {
    DependencyResolutionRequest request =
        new DefaultDependencyResolutionRequest(module, session.getRepositorySession());
    request.setResolutionFilter((node, parents) -> false);
    Set<String> names = new HashSet<>();
    try {
      collect(resolver.resolve(request).getDependencyGraph(), names);
    } catch (DependencyResolutionException reportedWhenItsTurnComes) {
      names.clear();
    }
    return names;
  }

  private static void collect(DependencyNode node, Set<String> names) {
    for (DependencyNode child : node.getChildren()) {
      names.add(child.getArtifact().getGroupId() + ":" + child.getArtifact().getArtifactId());
      collect(child, names);
    }
  }

  private static List<String> namesOf(Collection<Artifact> artifacts) {
    return artifacts.stream().map(DependencyPatterns::nameOf).distinct().collect(Collectors.toList());
  }
}
