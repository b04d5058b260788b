package io.github.reannotate.gradle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.type.ArtifactTypeDefinition;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.compile.JavaCompile;

/**
 * Routes the JARs of a project's class paths through {@link PatchJar}. Every JAR has the attribute {@code patchedFor}
 * with the value "(nothing)". Each class path asks for its own name as that value, which only the transform can give.
 * What a class path asks for is not published.
 *
 * <p>A dependency constraint could ask for one module alone. But Gradle 8.11 often drops its attribute when versions of
 * the module are in conflict, as under a BOM, and the JAR then stays unpatched without a word.
 */
final class PatchedDependencies {
  static final Attribute<String> PATCHED_FOR = Attribute.of("io.github.reannotate.patchedFor", String.class);
  static final String NOTHING = "(nothing)";

  /** Boot and the WAR plugin leave the files of these out of an archive, so they must be the patched ones too. */
  private static final List<String> SUBTRACTED =
      Arrays.asList("productionRuntimeClasspath", "developmentOnly", "testAndDevelopmentOnly", "providedRuntime");

  private final Project project;
  private final List<DependenciesSpec> groups;
  private final Executable.Finder executable;
  private final DependentProjects dependents;
  private final Set<Configuration> classPaths = new LinkedHashSet<>();
  private final UnpatchedFiles unpatched;

  PatchedDependencies(
      Project project, List<DependenciesSpec> groups, Executable.Finder executable, DependentProjects dependents) {
    this.project = project;
    this.groups = groups;
    this.executable = executable;
    this.dependents = dependents;
    this.unpatched = new UnpatchedFiles(project, classPaths);
  }

  void register(List<Configuration> activated) {
    requireOneGroupForEachModule();
    addUsualClassPaths();
    classPaths.addAll(activated);
    project.getDependencies().getArtifactTypes().maybeCreate(ArtifactTypeDefinition.JAR_TYPE).getAttributes()
        .attribute(PATCHED_FOR, NOTHING);

    Map<DependenciesSpec, Provider<RulesRun>> runs = new LinkedHashMap<>();
    List<Provider<String>> digests = new ArrayList<>();
    for (DependenciesSpec group : groups) {
      runs.put(group, RulesRun.of(group, project, executable));
      digests.add(RulesRun.digestOf(runs.get(group), project));
    }
    for (Configuration classPath : classPaths) patch(classPath, runs, digests);

    // In a project with no JAR on its class paths, no transform would notice that a module is missing.
    project.getTasks().withType(JavaCompile.class).configureEach(compile ->
        compile.getInputs().files((Callable<Object>) this::requireModules).withPropertyName("reannotate"));
  }

  private void patch(
      Configuration classPath, Map<DependenciesSpec, Provider<RulesRun>> runs, List<Provider<String>> digests) {
    if (!classPath.isCanBeResolved()) {
      throw new InvalidUserDataException("reannotate cannot activate " + classPath + ", which is never resolved. "
          + "Name a class path that extends it.");
    }
    if (classPath.getState() != Configuration.State.UNRESOLVED) {
      throw new InvalidUserDataException("reannotate cannot patch " + classPath + ", which the build script has "
          + "already resolved. Read its files later, as in `provider { ... }` or `doFirst { ... }`.");
    }
    classPath.getAttributes().attribute(PATCHED_FOR, classPath.getName());
    ProjectJars.exemptIn(classPath, project);
    project.getDependencies().registerTransform(PatchJar.class, transform -> {
      transform.getFrom().attribute(PATCHED_FOR, NOTHING);
      transform.getTo().attribute(PATCHED_FOR, classPath.getName());
      PatchJar.Parameters parameters = transform.getParameters();
      digests.forEach(parameters.getDescriptions()::add);
      runs.forEach((group, run) -> {
        Provider<ResolvedGroup> resolved = project.provider(() -> {
          dependents.warnOnce(group);
          return unpatched.resolve(group, run.get(), classPath);
        });
        parameters.getGroups().add(resolved);
        parameters.getFiles().from(resolved.map(ResolvedGroup::jars), resolved.map(ResolvedGroup::classpath));
        parameters.getDescriptions().add(resolved.map(ResolvedGroup::namesOfJars));
      });
    });
  }

  /** Those that are shipped come first. */
  private void addUsualClassPaths() {
    List<String> names = new ArrayList<>(Arrays.asList("runtimeClasspath", "compileClasspath"));
    SourceSetContainer sourceSets = project.getExtensions().findByType(SourceSetContainer.class);
    for (SourceSet each : sourceSets == null ? Collections.<SourceSet>emptySet() : sourceSets) {
      names.add(each.getRuntimeClasspathConfigurationName());
      names.add(each.getCompileClasspathConfigurationName());
    }
    names.addAll(SUBTRACTED);
    for (String name : names) {
      Configuration found = project.getConfigurations().findByName(name);
      if (found == null || !found.isCanBeResolved()) continue;
      // With an attribute, other projects could choose it in place of our classes.
      if (SUBTRACTED.contains(name) && found.isCanBeConsumed()) found.setCanBeConsumed(false);
      classPaths.add(found);
    }
  }

  /** Returns no files. */
  private Object requireModules() {
    for (DependenciesSpec group : groups) for (String module : group.moduleNames()) unpatched.firstWith(module, group);
    return Collections.emptyList();
  }

  private void requireOneGroupForEachModule() {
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
