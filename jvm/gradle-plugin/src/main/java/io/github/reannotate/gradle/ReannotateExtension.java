package io.github.reannotate.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import javax.inject.Inject;
import org.gradle.api.Action;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.configuration.BuildFeatures;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.bundling.AbstractArchiveTask;

/** The block {@code reannotate} of a build script. */
public abstract class ReannotateExtension {
  private final Project project;
  private final List<Configuration> activated = new ArrayList<>();
  private final List<DependenciesSpec> groups = new ArrayList<>();
  private final Executable.Finder executable;
  private RulesSpec classes;
  private int archiveEdits;

  @Inject
  public ReannotateExtension(Project project) {
    this.project = project;
    this.executable = new Executable.Finder(project, getExecutable());
    Provider<File> chosen = project.getProviders().gradleProperty("reannotate.executable").map(project::file);
    getExecutable().convention(project.getLayout().file(chosen));
  }

  /** The executable to run. By default it is resolved from the repositories, at the plugin's version. */
  public abstract RegularFileProperty getExecutable();

  @Inject
  protected abstract BuildFeatures getBuildFeatures();

  /** Patches a group of modules together, wherever the project's class paths have them. */
  public void dependencies(String name, Action<? super DependenciesSpec> action) {
    DependenciesSpec group = groups.stream().filter(each -> each.name().equals(name)).findFirst().orElse(null);
    if (group == null) {
      group = withDefaults(project.getObjects().newInstance(DependenciesSpec.class, name));
      if (groups.isEmpty()) project.afterEvaluate(it -> patchDependencies());
      groups.add(group);
    }
    action.execute(group);
  }

  /** Has one more configuration use the patched dependencies of every group. */
  public void activate(Configuration configuration) {
    activated.add(configuration);
  }

  public void activate(Provider<? extends Configuration> configuration) {
    activate(configuration.get());
  }

  /** Edits the main classes, so that tests, other projects and every archive have the edit. */
  public void classes(Action<? super RulesSpec> action) {
    if (classes == null) {
      classes = withDefaults(project.getObjects().newInstance(RulesSpec.class));
      project.afterEvaluate(it -> EditClasses.register(project, classes, executable));
    }
    action.execute(classes);
  }

  /** Edits the archive of a task as its last step, with the archives inside it. */
  public void archive(TaskProvider<? extends AbstractArchiveTask> task, Action<? super RulesSpec> action) {
    RulesSpec spec = withDefaults(project.getObjects().newInstance(RulesSpec.class));
    String name = "reannotate" + ++archiveEdits;
    action.execute(spec);
    task.configure(archive -> EditArchive.addTo(archive, name, spec, executable));
  }

  /** For the Groovy DSL, in which {@code tasks.jar} is the task itself. */
  public void archive(AbstractArchiveTask task, Action<? super RulesSpec> action) {
    if (task.getProject() != project) throw new InvalidUserDataException(task + " is not a task of " + project + ".");
    archive(project.getTasks().named(task.getName(), AbstractArchiveTask.class), action);
  }

  private void patchDependencies() {
    DependentProjects dependents = new DependentProjects(project);
    // With isolated projects, one project may not look at another.
    if (!getBuildFeatures().getIsolatedProjects().getActive().get()) dependents.watch(groups);
    new PatchedDependencies(project, groups, executable, dependents).register(activated);
  }

  private <T extends RulesSpec> T withDefaults(T spec) {
    spec.getRules().convention(project.getLayout().getProjectDirectory().file("reannotate.yaml"));
    spec.getStrict().convention(false);
    return spec;
  }
}
