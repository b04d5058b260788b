package io.github.reannotate.gradle;

import java.util.ArrayList;
import java.util.List;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ProjectDependency;
import org.gradle.api.plugins.JavaPlugin;

/** A project that depends on ours resolves our dependencies by itself, and so gets them unpatched. */
final class DependentProjects {
  private static final String CLASS_PATH = JavaPlugin.RUNTIME_CLASSPATH_CONFIGURATION_NAME;

  private DependentProjects() {}

  /** A warning for each that does not patch a module of the group itself. Call this once all projects are configured. */
  static List<String> thatMiss(DependenciesSpec group, UnpatchedGroup unpatched, Project project) {
    List<String> warnings = new ArrayList<>();
    for (Project other : project.getRootProject().getAllprojects()) {
      Configuration classPath = other.getConfigurations().findByName(CLASS_PATH);
      if (classPath == null || !dependsOn(classPath, project)) continue;
      List<String> missed = new ArrayList<>(group.moduleNames());
      classPath.getAllDependencyConstraints().stream()
          .filter(PatchedDependencies::isOurs)
          .forEach(constraint -> missed.remove(constraint.getModule().toString()));
      missed.removeIf(module -> !unpatched.has(CLASS_PATH, module));
      if (missed.isEmpty()) continue;
      warnings.add("The " + other + " gets " + String.join(", ", missed) + " through the " + project
          + " without the patch. Give it reannotate's " + group + " too.");
    }
    return warnings;
  }

  private static boolean dependsOn(Configuration classPath, Project project) {
    return classPath.getAllDependencies().withType(ProjectDependency.class).stream()
        .anyMatch(dependency -> dependency.isTransitive() && dependency.getPath().equals(project.getPath()));
  }
}
