package io.github.reannotate.gradle;

import java.io.File;
import org.gradle.api.Action;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.FileCollection;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.ClasspathNormalizer;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.bundling.AbstractArchiveTask;

/** The last action of an archive task. As part of that task, it leaves no unedited archive for another task to take. */
final class EditArchive implements Action<Task> {
  private final Provider<RulesRun> run;
  private final FileCollection classpath;

  private EditArchive(Provider<RulesRun> run, FileCollection classpath) {
    this.run = run;
    this.classpath = classpath;
  }

  /** @param name tells the inputs of this edit from those of another edit of the same archive */
  static void addTo(AbstractArchiveTask task, String name, RulesSpec spec, Executable.Finder executable) {
    Project project = task.getProject();
    Provider<RulesRun> run = RulesRun.of(spec, project, executable);
    ConfigurableFileCollection classpath = project.files(spec.getClasspath());
    Configuration runtime = project.getConfigurations().findByName(JavaPlugin.RUNTIME_CLASSPATH_CONFIGURATION_NAME);
    if (runtime != null) {
      classpath.from(project.getConfigurations().named(JavaPlugin.COMPILE_CLASSPATH_CONFIGURATION_NAME));
      classpath.from(RulesRun.librariesOf(runtime));
    }

    task.getInputs().property(name + ".rulesDigest", RulesRun.digestOf(run, project));
    task.getInputs().files(spec.getRules(), spec.getPropertiesFiles()).withPropertyName(name + ".rules")
        .withPathSensitivity(PathSensitivity.NONE);
    task.getInputs().files(classpath).withPropertyName(name + ".classpath").withNormalizer(ClasspathNormalizer.class);
    task.doLast("reannotate", new EditArchive(run, classpath));
  }

  @Override
  public void execute(Task task) {
    File archive = ((AbstractArchiveTask) task).getArchiveFile().get().getAsFile();
    try {
      run.get().apply(archive.getPath(), "--in-place", classpath);
    } catch (RuntimeException failure) {
      archive.delete();
      throw failure;
    }
  }
}
