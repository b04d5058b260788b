package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.FileTrees;
import io.github.reannotate.launcher.InputList;
import io.github.reannotate.launcher.PrivateFolder;
import io.github.reannotate.launcher.Report;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.gradle.api.artifacts.transform.CacheableTransform;
import org.gradle.api.artifacts.transform.InputArtifact;
import org.gradle.api.artifacts.transform.TransformAction;
import org.gradle.api.artifacts.transform.TransformOutputs;
import org.gradle.api.artifacts.transform.TransformParameters;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.FileSystemLocation;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;

/** Patches one JAR. The rules run on its whole group, since matches count and copies are followed across the group. */
@CacheableTransform
public abstract class PatchModule implements TransformAction<PatchModule.Parameters> {
  /** A transform cannot learn the coordinates of its JAR, so one is registered for each module. */
  public interface Parameters extends TransformParameters {
    @Input
    Property<String> getModule();

    /** The unpatched JARs of the group. */
    @Classpath
    ConfigurableFileCollection getGroup();

    /** For each of those JARs, its module. */
    @Input
    ListProperty<String> getModulesOfGroup();

    @Classpath
    ConfigurableFileCollection getClasspath();

    @Internal
    Property<RulesRun> getRun();

    @Input
    Property<String> getRulesDigest();
  }

  @InputArtifact
  @PathSensitive(PathSensitivity.NAME_ONLY)
  public abstract Provider<FileSystemLocation> getJar();

  @Override
  public void transform(TransformOutputs outputs) {
    File jar = getJar().get().getAsFile();
    try (PrivateFolder scratch = PrivateFolder.temporary(new GradleLog())) {
      InputList inputs = new InputList(groupWith(jar), scratch);
      Parameters parameters = getParameters();
      Report report = parameters.getRun().get().apply(inputs.argument(), inputs.outputOption(), parameters.getClasspath());
      Path result = inputs.resultOf(jar.toPath(), report);
      if (result == null) outputs.file(getJar());
      else FileTrees.copyFile(result, outputs.file(jar.getName()).toPath());
    } catch (IOException failure) {
      throw new Failure("Cannot read or write a file: " + failure, failure);
    }
  }

  /** A class path can have another version of the module than the group has. That version then takes its place. */
  private List<Path> groupWith(File jar) {
    boolean isMember = getParameters().getGroup().contains(jar);
    Iterator<String> modules = getParameters().getModulesOfGroup().get().iterator();
    List<Path> group = new ArrayList<>();
    for (File member : getParameters().getGroup()) {
      boolean isSameModule = modules.next().equals(getParameters().getModule().get());
      group.add((isSameModule && !isMember ? jar : member).toPath());
    }
    return group;
  }
}
