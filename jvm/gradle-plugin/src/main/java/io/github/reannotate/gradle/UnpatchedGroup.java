package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Failure;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.FileCollectionDependency;
import org.gradle.api.artifacts.component.ComponentIdentifier;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedArtifactResult;
import org.gradle.api.file.FileCollection;

/** The files of a group before they are patched. They come from copies of the class paths without our constraints. */
final class UnpatchedGroup {
  private final Project project;
  private final DependenciesSpec group;
  private final Set<Configuration> classPaths;
  private final List<FileCollection> checks;
  /** For each class path that has been resolved, its files with their modules. */
  private final Map<Configuration, Map<File, String>> resolved = new LinkedHashMap<>();

  /** @param checks our own file dependencies, which would lead back here if a copy had them */
  UnpatchedGroup(Project project, DependenciesSpec group, Set<Configuration> classPaths, List<FileCollection> checks) {
    this.project = project;
    this.group = group;
    this.classPaths = classPaths;
    this.checks = checks;
  }

  /** The JARs with their modules, in the order in which the modules are named. */
  Map<File, String> jars() {
    Map<File, String> jars = new LinkedHashMap<>();
    for (String module : group.moduleNames()) {
      // The WAR plugin leaves out the very files of this configuration. It is published, so it can have no constraint.
      if (has("providedRuntime", module)) {
        throw new Failure(module + " of reannotate's " + group + " is provided by the server, so no patch would be shipped.");
      }
      filesOf(firstWith(module)).forEach((file, each) -> {
        if (each.equals(module)) jars.put(file, module);
      });
    }
    return jars;
  }

  /** Where declarations are found: the main class paths, and any other that a module had to be taken from. */
  Set<File> otherFiles() {
    Set<File> files = new LinkedHashSet<>();
    for (Configuration classPath : classPaths) {
      if (classPath.getName().matches("(runtime|compile)Classpath")) files.addAll(filesOf(classPath).keySet());
    }
    for (String module : group.moduleNames()) files.addAll(filesOf(firstWith(module)).keySet());
    files.removeAll(jars().keySet());
    return files;
  }

  boolean has(String configurationName, String module) {
    Configuration configuration = project.getConfigurations().findByName(configurationName);
    return configuration != null && configuration.isCanBeResolved() && filesOf(configuration).containsValue(module);
  }

  private Configuration firstWith(String module) {
    for (Configuration classPath : classPaths) if (filesOf(classPath).containsValue(module)) return classPath;
    throw new Failure(module + " of reannotate's " + group + " is on no class path of " + project
        + ". Check its spelling, and that it has a JAR of its own, or `activate` the configuration that has it.");
  }

  private Map<File, String> filesOf(Configuration classPath) {
    return resolved.computeIfAbsent(classPath, this::resolve);
  }

  private Map<File, String> resolve(Configuration classPath) {
    Configuration copy = classPath.copyRecursive();
    copy.getResolutionStrategy().deactivateDependencyLocking();
    copy.getDependencyConstraints().removeIf(PatchedDependencies::isOurs);
    copy.getDependencies().removeIf(each ->
        each instanceof FileCollectionDependency && checks.contains(((FileCollectionDependency) each).getFiles()));
    Map<File, String> files = new LinkedHashMap<>();
    // Other projects may not be built yet when a transform runs.
    for (ResolvedArtifactResult artifact : copy.getIncoming()
        .artifactView(view -> view.componentFilter(id -> !(id instanceof ProjectComponentIdentifier))).getArtifacts()) {
      ComponentIdentifier id = artifact.getId().getComponentIdentifier();
      boolean isJarOfModule = id instanceof ModuleComponentIdentifier && artifact.getFile().getName().endsWith(".jar");
      files.put(artifact.getFile(), isJarOfModule ? ((ModuleComponentIdentifier) id).getModuleIdentifier().toString() : "");
    }
    return files;
  }
}
