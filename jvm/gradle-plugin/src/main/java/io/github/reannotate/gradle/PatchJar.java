package io.github.reannotate.gradle;

import static io.github.reannotate.gradle.ReannotatePlugin.LOG;

import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.FileTrees;
import io.github.reannotate.launcher.InputList;
import io.github.reannotate.launcher.PrivateFolder;
import io.github.reannotate.launcher.Report;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.gradle.api.artifacts.transform.CacheableTransform;
import org.gradle.api.artifacts.transform.InputArtifact;
import org.gradle.api.artifacts.transform.TransformAction;
import org.gradle.api.artifacts.transform.TransformOutputs;
import org.gradle.api.artifacts.transform.TransformParameters;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.FileSystemLocation;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;

/**
 * Patches one JAR, or passes it on if it is in no group. A transform cannot learn the coordinates of its JAR, so each
 * group lists its files. The rules run on the whole group, since matches count and copies are followed across it.
 */
@CacheableTransform
public abstract class PatchJar implements TransformAction<PatchJar.Parameters> {
  /** The groups hold absolute paths, so the build cache goes by the other two properties. */
  public interface Parameters extends TransformParameters {
    @Internal
    ListProperty<ResolvedGroup> getGroups();

    /** The JARs and class paths of the groups. */
    @Classpath
    ConfigurableFileCollection getFiles();

    /** For each group, the digest of its rules and the names of its JARs. */
    @Input
    ListProperty<String> getDescriptions();
  }

  @InputArtifact
  @PathSensitive(PathSensitivity.NAME_ONLY)
  public abstract Provider<FileSystemLocation> getJar();

  @Override
  public void transform(TransformOutputs outputs) {
    File jar = getJar().get().getAsFile();
    if (!jar.exists()) {
      throw new Failure(jar + " is on a class path that reannotate patches, so it must exist when that is first read.");
    }
    for (ResolvedGroup group : getParameters().getGroups().get()) {
      if (group.jars().contains(jar.toPath()) && patch(jar, group, outputs)) return;
    }
    outputs.file(getJar());
  }

  private static boolean patch(File jar, ResolvedGroup group, TransformOutputs outputs) {
    try (PrivateFolder scratch = PrivateFolder.temporary(LOG)) {
      InputList inputs = new InputList(group.jars(), scratch);
      Report report = group.run().apply(inputs.argument(), inputs.outputOption(), group.classpath());
      Path result = inputs.resultsIn(report).get(jar.toPath());
      if (result != null) FileTrees.copyFile(result, outputs.file(jar.getName()).toPath());
      return result != null;
    } catch (IOException failure) {
      throw new Failure(failure);
    }
  }
}
