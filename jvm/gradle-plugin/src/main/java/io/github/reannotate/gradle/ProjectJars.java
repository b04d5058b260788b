package io.github.reannotate.gradle;

import java.util.LinkedHashSet;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ProjectDependency;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedComponentResult;
import org.gradle.api.invocation.Gradle;
import org.gradle.api.plugins.JavaPlugin;

/**
 * Keeps the JARs of other projects away from the transform, with a constraint for each that asks for the unpatched JAR.
 * Shadow reads a class path before any task has run. A transform would then run on a JAR that is missing or old, and
 * Gradle would drop the task that builds it.
 */
final class ProjectJars {
  private ProjectJars() {}

  static void exemptIn(Configuration classPath, Project project) {
    // The constraints would be published with such a configuration, as with the WAR plugin's `providedRuntime`.
    Configuration published = project.getConfigurations().findByName(JavaPlugin.RUNTIME_ELEMENTS_CONFIGURATION_NAME);
    if (published != null && published.getHierarchy().contains(classPath)) return;

    String name = classPath.getName() + "Unpatched";
    Configuration exemptions = project.getConfigurations().dependencyScope(name).get();
    exemptions.setDescription("Keeps reannotate from transforming the JARs of projects.");
    exemptions.withDependencies(unused -> {
      for (String module : projectsIn(classPath, project.getGradle())) {
        project.getDependencies().getConstraints().add(name, module, constraint -> constraint.attributes(attributes ->
            attributes.attribute(PatchedDependencies.PATCHED_FOR, PatchedDependencies.NOTHING)));
      }
    });
    classPath.extendsFrom(exemptions);
  }

  /** Each as {@code group:name}. Only resolving tells them, and that freezes a class path, so we resolve a copy. */
  private static Set<String> projectsIn(Configuration classPath, Gradle build) {
    Set<String> modules = new LinkedHashSet<>();
    boolean isComposite = !build.getIncludedBuilds().isEmpty() || build.getParent() != null;
    if (!isComposite && classPath.getAllDependencies().withType(ProjectDependency.class).isEmpty()) return modules;
    Configuration copy = classPath.copyRecursive();
    copy.getResolutionStrategy().deactivateDependencyLocking();
    for (ResolvedComponentResult each : copy.getIncoming().getResolutionResult().getAllComponents()) {
      if (each.getId() instanceof ProjectComponentIdentifier && !each.getDependents().isEmpty()) {
        modules.add(each.getModuleVersion().getModule().toString());
      }
    }
    return modules;
  }
}
