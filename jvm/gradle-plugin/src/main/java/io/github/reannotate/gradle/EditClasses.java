package io.github.reannotate.gradle;

import io.github.reannotate.launcher.FileTrees;
import io.github.reannotate.launcher.InputList;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gradle.api.DefaultTask;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.Directory;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.FileTreeElement;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.Provider;
import org.gradle.api.specs.Spec;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.jvm.tasks.Jar;

/** Edits copies of the compilers' output folders. The compilers keep their own, so they still work incrementally. */
@CacheableTask
public abstract class EditClasses extends DefaultTask {
  /** One folder for each compiler. */
  @InputFiles
  @PathSensitive(PathSensitivity.RELATIVE)
  public abstract ConfigurableFileCollection getCompiled();

  @Classpath
  public abstract ConfigurableFileCollection getClasspath();

  @Internal
  public abstract Property<RulesRun> getRun();

  @Input
  public abstract Property<String> getRulesDigest();

  @OutputDirectory
  public abstract DirectoryProperty getDestination();

  static void register(Project project, RulesSpec spec, Executable.Finder executable) {
    SourceSetContainer sourceSets = project.getExtensions().findByType(SourceSetContainer.class);
    SourceSet main = sourceSets == null ? null : sourceSets.findByName(SourceSet.MAIN_SOURCE_SET_NAME);
    if (main == null) throw new InvalidUserDataException("reannotate's block `classes` needs the plugin `java`.");
    ConfigurableFileCollection output = (ConfigurableFileCollection) main.getOutput().getClassesDirs();
    FileCollection compiled = project.files(output.getFrom().toArray()).builtBy(output.getBuiltBy().toArray());
    Provider<Directory> destination = project.getLayout().getBuildDirectory().dir("reannotate/classes");

    TaskProvider<EditClasses> task = project.getTasks().register("reannotateClasses", EditClasses.class, edit -> {
      edit.setDescription("Edits the annotations of the main classes.");
      edit.getCompiled().from(compiled);
      edit.getClasspath().from(spec.getClasspath(), main.getCompileClasspath(),
          RulesRun.librariesOf(project.getConfigurations().getByName(main.getRuntimeClasspathConfigurationName())));
      edit.getRun().set(RulesRun.of(spec, project, executable));
      edit.getRulesDigest().set(RulesRun.digestOf(edit.getRun(), project));
      edit.getInputs().files(spec.getRules(), spec.getPropertiesFiles()).withPropertyName("rules")
          .withPathSensitivity(PathSensitivity.NONE);
      edit.getDestination().set(destination);
    });
    output.setFrom(project.provider(() -> copiesOf(compiled, destination.get())));
    output.builtBy(task);
    project.getTasks().named(main.getClassesTaskName()).configure(classes -> classes.dependsOn(task));
    // Kotlin's plugin gives the JAR its compiler's folder a second time, and not through the source set.
    project.getTasks().withType(Jar.class).named(main.getJarTaskName()::equals)
        .configureEach(jar -> jar.exclude(new IsIn(compiled)));
  }

  private static final class IsIn implements Spec<FileTreeElement> {
    private final FileCollection folders;

    IsIn(FileCollection folders) {
      this.folders = folders;
    }

    @Override
    public boolean isSatisfiedBy(FileTreeElement element) {
      // For an entry of another archive, asking for its file would unpack it.
      String name = element.getPath();
      for (File folder : folders) {
        File file = new File(folder, name);
        if (file.isFile() && file.equals(element.getFile())) return true;
      }
      return false;
    }
  }

  @TaskAction
  public void edit() throws IOException {
    List<Path> copies = copiesOf(getCompiled(), getDestination().get());
    FileTrees.delete(getDestination().get().getAsFile().toPath());
    int index = 0;
    for (File folder : getCompiled()) FileTrees.mirror(folder.toPath(), Files.createDirectories(copies.get(index++)));
    getRun().get().apply(InputList.argumentOf(copies), "--in-place", getClasspath());
  }

  /** {@code build/classes/java/main} is copied to {@code 0-java}. */
  private static List<Path> copiesOf(FileCollection compiled, Directory destination) {
    List<Path> copies = new ArrayList<>();
    for (File folder : compiled) {
      copies.add(destination.dir(copies.size() + "-" + folder.getParentFile().getName()).getAsFile().toPath());
    }
    return copies;
  }
}
