package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.DependencyConstraint;
import org.gradle.api.artifacts.dsl.DependencyHandler;
import org.gradle.api.artifacts.type.ArtifactTypeDefinition;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.configuration.BuildFeatures;
import org.gradle.api.file.FileCollection;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;

/**
 * Routes the named modules through {@link PatchModule}. Every JAR has the attribute below with the value "no". A
 * constraint asks for another value for one module, and only that module's transform can give it. The constraints are in
 * a configuration that only class paths extend, so they are not published.
 */
final class PatchedDependencies {
  private static final Attribute<String> PATCHED = Attribute.of("io.github.reannotate.patched", String.class);
  private static final String UNPATCHED = "no";
  /** Boot subtracts the files of these from those of the class path, so they must have the same files. */
  private static final List<String> OF_BOOT =
      Arrays.asList("productionRuntimeClasspath", "developmentOnly", "testAndDevelopmentOnly");

  private final Project project;
  private final DependencyHandler dependencies;
  private final Executable.Finder executable;
  private final boolean mayInspectOtherProjects;
  /** For each group, the files whose only job is to check that its modules exist. */
  private final List<FileCollection> checks = new ArrayList<>();

  PatchedDependencies(Project project, Executable.Finder executable, BuildFeatures features) {
    this.project = project;
    this.dependencies = project.getDependencies();
    this.executable = executable;
    this.mayInspectOtherProjects = !features.getIsolatedProjects().getActive().get();
  }

  static boolean isOurs(DependencyConstraint constraint) {
    return constraint.getAttributes().keySet().stream().anyMatch(key -> key.getName().equals(PATCHED.getName()));
  }

  void register(List<DependenciesSpec> groups, List<Configuration> activated) {
    requireOneGroupForEachModule(groups);
    dependencies.getArtifactTypes().maybeCreate(ArtifactTypeDefinition.JAR_TYPE).getAttributes()
        .attribute(PATCHED, UNPATCHED);
    for (DependenciesSpec group : groups) {
      Set<Configuration> classPaths = usualClassPaths();
      classPaths.addAll(activated);
      classPaths.addAll(group.activated());
      register(group, classPaths);
    }
  }

  private void register(DependenciesSpec group, Set<Configuration> classPaths) {
    UnpatchedGroup unpatched = new UnpatchedGroup(project, group, classPaths, checks);
    Configuration constraints = project.getConfigurations().dependencyScope("reannotate" + (checks.size() + 1)).get();
    constraints.setDescription("Asks for the patched modules of reannotate's " + group + ".");
    for (Configuration classPath : classPaths) {
      if (!classPath.isCanBeResolved()) {
        throw new InvalidUserDataException("reannotate cannot activate " + classPath + ", which is never resolved. "
            + "Name a class path that extends it.");
      }
      classPath.extendsFrom(constraints);
    }
    // If a module is misspelt, no transform may run at all. This adds no file, but is asked whenever files are.
    FileCollection check = project.files((Callable<Object>) () -> {
      unpatched.jars();
      return Collections.emptyList();
    });
    checks.add(check);
    dependencies.add(constraints.getName(), check);
    if (mayInspectOtherProjects) {
      project.getGradle().projectsEvaluated(gradle -> RulesRun.warningsOf(group)
          .warn(Warnings.EDIT_BYPASSED, DependentProjects.thatMiss(group, unpatched, project), new GradleLog()));
    }

    Provider<RulesRun> run = RulesRun.of(group, project, executable);
    Provider<String> digest = RulesRun.digestOf(run, project);
    for (String module : group.moduleNames()) {
      dependencies.getConstraints().add(constraints.getName(), module, constraint -> {
        constraint.because("patched by reannotate");
        constraint.attributes(attributes -> attributes.attribute(PATCHED, module));
      });
      dependencies.registerTransform(PatchModule.class, transform -> {
        transform.getFrom().attribute(PATCHED, UNPATCHED);
        transform.getTo().attribute(PATCHED, module);
        PatchModule.Parameters parameters = transform.getParameters();
        parameters.getModule().set(module);
        parameters.getGroup().from(project.provider(() -> unpatched.jars().keySet()));
        parameters.getModulesOfGroup().set(project.provider(() -> unpatched.jars().values()));
        parameters.getClasspath().from(group.getClasspath(), project.provider(unpatched::otherFiles));
        parameters.getRun().set(run);
        parameters.getRulesDigest().set(digest);
      });
    }
  }

  /** Those that are shipped come first, since a module's version is taken from the first that has the module. */
  private Set<Configuration> usualClassPaths() {
    List<String> names = new ArrayList<>(Arrays.asList("runtimeClasspath", "compileClasspath"));
    SourceSetContainer sourceSets = project.getExtensions().findByType(SourceSetContainer.class);
    for (SourceSet each : sourceSets == null ? Collections.<SourceSet>emptySet() : sourceSets) {
      names.add(each.getRuntimeClasspathConfigurationName());
      names.add(each.getCompileClasspathConfigurationName());
    }
    names.addAll(OF_BOOT);
    Set<Configuration> classPaths = new LinkedHashSet<>();
    for (String name : names) {
      Configuration found = project.getConfigurations().findByName(name);
      if (found != null && found.isCanBeResolved()) classPaths.add(found);
    }
    return classPaths;
  }

  private static void requireOneGroupForEachModule(List<DependenciesSpec> groups) {
    Map<String, DependenciesSpec> owners = new HashMap<>();
    for (DependenciesSpec group : groups) {
      if (group.moduleNames().isEmpty()) {
        throw new InvalidUserDataException("reannotate's " + group + " has no module. Add modules(\"group:name\").");
      }
      for (String module : group.moduleNames()) {
        DependenciesSpec other = owners.put(module, group);
        if (other == null) continue;
        throw new InvalidUserDataException(module + " is in both " + other + " and " + group + " of reannotate. "
            + "Put its rules into one file.");
      }
    }
  }
}
