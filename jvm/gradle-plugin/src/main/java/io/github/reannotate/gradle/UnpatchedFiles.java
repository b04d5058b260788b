package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Failure;
import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.component.ComponentIdentifier;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.specs.Spec;

/** The files of a project's class paths before they are patched. */
final class UnpatchedFiles {
  private final Project project;
  private final Collection<Configuration> classPaths;

  /** @param classPaths in the order in which they are searched for a module */
  UnpatchedFiles(Project project, Collection<Configuration> classPaths) {
    this.project = project;
    this.classPaths = classPaths;
  }

  /**
   * The rules need the whole group, but a class path may have only a part of it, as when one module is needed only at
   * run time. The rest then comes from another class path.
   */
  ResolvedGroup resolve(DependenciesSpec group, RulesRun run, Configuration classPath) {
    List<File> jars = new ArrayList<>();
    // The class path for declarations is the same for all configurations, so that they can share a patched JAR.
    Set<Configuration> sources = new LinkedHashSet<>();
    for (Configuration each : classPaths) if (each.getName().matches("(runtime|compile)Classpath")) sources.add(each);
    for (String module : group.moduleNames()) {
      Configuration first = firstWith(module, group);
      sources.add(first);
      Set<File> own = jarsOf(module, classPath);
      jars.addAll(own.isEmpty() ? jarsOf(module, first) : own);
    }
    Set<File> others = new LinkedHashSet<>(group.getClasspath().getFiles());
    // Other projects may not be built yet when a transform runs.
    Spec<ComponentIdentifier> isOther = id ->
        !(id instanceof ProjectComponentIdentifier) && !group.moduleNames().contains(moduleOf(id));
    for (Configuration source : sources) others.addAll(filesOf(source, isOther));
    return new ResolvedGroup(run, jars, others);
  }

  Configuration firstWith(String module, DependenciesSpec group) {
    for (Configuration classPath : classPaths) if (!jarsOf(module, classPath).isEmpty()) return classPath;
    throw new Failure(module + " of reannotate's " + group + " is on no class path of " + project
        + ". Check its spelling, and that it has a JAR of its own, or `activate` the configuration that has it. "
        + "A project of this build is no module: give it a block `classes` of its own.");
  }

  static Set<File> jarsOf(String module, Configuration classPath) {
    Set<File> jars = new LinkedHashSet<>(filesOf(classPath, id -> module.equals(moduleOf(id))));
    jars.removeIf(file -> !file.getName().endsWith(".jar"));
    return jars;
  }

  private static Set<File> filesOf(Configuration classPath, Spec<ComponentIdentifier> filter) {
    return classPath.getIncoming().artifactView(view -> {
      view.componentFilter(filter);
      view.getAttributes().attribute(PatchedDependencies.PATCHED_FOR, PatchedDependencies.NOTHING);
    }).getFiles().getFiles();
  }

  private static String moduleOf(ComponentIdentifier id) {
    if (!(id instanceof ModuleComponentIdentifier)) return "";
    return ((ModuleComponentIdentifier) id).getModuleIdentifier().toString();
  }
}
