package io.github.reannotate.gradle;

import static io.github.reannotate.gradle.ReannotatePlugin.LOG;

import io.github.reannotate.launcher.Warnings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ProjectDependency;
import org.gradle.api.plugins.JavaPlugin;

/** A project that depends on ours resolves our dependencies by itself, and so gets them unpatched. */
final class DependentProjects {
  private static final String CLASS_PATH = JavaPlugin.RUNTIME_CLASSPATH_CONFIGURATION_NAME;
  /** The modules that a project patches. Its plugin may be another copy of these classes, so this is plain data. */
  private static final String PATCHED_MODULES = "io.github.reannotate.patchedModules";

  private final Project project;
  private final Map<String, List<?>> patchedByProject = new LinkedHashMap<>();
  private final Set<DependenciesSpec> warned = new HashSet<>();

  DependentProjects(Project project) {
    this.project = project;
  }

  /** Looks when all projects are configured. Gradle allows no resolving at that point, so the warnings come later. */
  void watch(List<DependenciesSpec> groups) {
    List<String> modules = new ArrayList<>();
    for (DependenciesSpec group : groups) modules.addAll(group.moduleNames());
    project.getExtensions().getExtraProperties().set(PATCHED_MODULES, modules);
    project.getGradle().projectsEvaluated(gradle -> {
      for (Project other : project.getRootProject().getAllprojects()) {
        if (!dependsOnOurs(other)) continue;
        Map<String, Object> properties = other.getExtensions().getExtraProperties().getProperties();
        patchedByProject.put(other.getPath(), (List<?>) properties.getOrDefault(PATCHED_MODULES, new ArrayList<>()));
      }
    });
  }

  void warnOnce(DependenciesSpec group) {
    Configuration classPath = project.getConfigurations().findByName(CLASS_PATH);
    if (classPath == null || warned.contains(group)) return;
    List<String> warnings = new ArrayList<>();
    patchedByProject.forEach((path, patched) -> {
      List<String> missed = new ArrayList<>(group.moduleNames());
      // A module that our project needs only to compile or test is not passed on.
      missed.removeIf(module -> patched.contains(module) || UnpatchedFiles.jarsOf(module, classPath).isEmpty());
      if (missed.isEmpty()) return;
      warnings.add("The project " + path + " gets " + String.join(", ", missed) + " through " + project.getPath()
          + " without the patch. Give it reannotate's " + group + " too.");
    });
    RulesRun.warningsOf(group).warn(Warnings.EDIT_BYPASSED, warnings, LOG);
    warned.add(group);
  }

  private boolean dependsOnOurs(Project other) {
    Configuration classPath = other.getConfigurations().findByName(CLASS_PATH);
    return classPath != null && classPath.getAllDependencies().withType(ProjectDependency.class).stream()
        .anyMatch(dependency -> dependency.isTransitive() && dependency.getPath().equals(project.getPath()));
  }
}
