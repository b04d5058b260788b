package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.InputList;
import io.github.reannotate.launcher.PrivateFolder;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.inject.Inject;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;

/** Patches copies of the project's dependencies by a rules file, and has the rest of the build use the copies. */
@Mojo(
    name = "dependencies",
    defaultPhase = LifecyclePhase.INITIALIZE,
    requiresDependencyCollection = ResolutionScope.TEST,
    threadSafe = true)
public final class DependenciesMojo extends RulesMojo {
  /**
   * The dependencies to patch, each as {@code groupId:artifactId}, where {@code *} stands for any text. By default, all
   * those that the rules change.
   */
  @Parameter
  private List<String> dependencies = new ArrayList<>();

  @Inject
  private ProjectDependenciesResolver resolver;

  @Override
  protected void perform() throws IOException {
    DependencyCopies copies = new DependencyCopies(workFolder().resolve("dependencies"), executionName(), session);
    List<Artifact> all = new ArrayList<>(project.getArtifacts());
    all.removeIf(each -> !each.getArtifactHandler().isAddedToClasspath());
    for (Artifact dependency : all) copies.undo(dependency);
    // A project with pom packaging and no modules may well assemble a distribution.
    if (hasPomPackaging() && (all.isEmpty() || !project.getModules().isEmpty())) {
      getLog().info("Skipped, since this project with pom packaging is only a parent.");
    } else if (skip) {
      getLog().info("Skipped.");
      use(Collections.emptyMap(), copies);
    } else {
      for (Artifact dependency : all) if (dependency.getFile() == null) resolve(dependency);
      patch(dependencies.isEmpty() ? all : DependencyPatterns.select(dependencies, all), copies);
    }
  }

  /**
   * Maven resolves only what this build's goals need. The rules must match in every build, so we resolve the rest, and
   * leave out a module that is not built yet. If we asked Maven for all, `mvn compile` would fail on such a module.
   */
  private void resolve(Artifact dependency) {
    ArtifactRequest request =
        new ArtifactRequest(RepositoryUtils.toArtifact(dependency), project.getRemoteProjectRepositories(), null);
    try {
      ArtifactResult result = repositorySystem.resolveArtifact(session.getRepositorySession(), request);
      dependency.setFile(result.getArtifact().getFile());
    } catch (ArtifactResolutionException failure) {
      String name = DependencyPatterns.nameOf(dependency);
      for (MavenProject module : session.getProjects()) {
        if (DependencyPatterns.nameOf(module.getArtifact()).equals(name)) return;
      }
      throw new Failure("Cannot resolve " + dependency.getId() + ": " + failure.getMessage(), failure);
    }
  }

  private void patch(List<Artifact> candidates, DependencyCopies copies) throws IOException {
    boolean lacksModule = candidates.stream().anyMatch(each -> each.getFile() == null);
    candidates.retainAll(classPathDependencies());
    // A generated class goes into the first input that needs it, which must be one that is shipped.
    candidates.sort(Comparator.comparing(each -> !isShipped(each)));
    Map<Artifact, Path> patched = new HashMap<>();
    try (PrivateFolder scratch = PrivateFolder.in(workFolder(), log())) {
      InputList inputs = new InputList(filesOf(candidates), scratch);
      Report report = lacksModule
          ? applyRules(inputs.argument(), inputs.outputOption(), "--allow-no-match")
          : applyRules(inputs.argument(), inputs.outputOption());
      Map<Path, Path> results = inputs.resultsIn(report);
      for (Artifact dependency : candidates) {
        Path result = results.get(dependency.getFile().toPath());
        if (result != null) patched.put(dependency, result);
      }
      use(patched, copies);
    }
    candidates.retainAll(patched.keySet());
    for (Artifact each : candidates) getLog().info("Patched " + each.getId() + " as " + each.getFile());
    OtherResolvers others = new OtherResolvers(project, session, resolver);
    List<String> warnings = others.thatMiss(candidates);
    if (new PluginUse(project, session, PluginUse.OURS).isLast(execution)) warnings.addAll(others.missedHere());
    warn(Warnings.EDIT_BYPASSED, warnings);
  }

  private void use(Map<Artifact, Path> patched, DependencyCopies copies) throws IOException {
    boolean hasChanged = false;
    for (Artifact dependency : classPathDependencies()) hasChanged |= copies.use(dependency, patched.get(dependency));
    if (hasChanged) Rebuild.packageAgain(project);
  }

  static boolean isShipped(Artifact dependency) {
    return Artifact.SCOPE_COMPILE.equals(dependency.getScope()) || Artifact.SCOPE_RUNTIME.equals(dependency.getScope());
  }
}
