package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Digests;
import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.Log;
import io.github.reannotate.launcher.PackedExecutable;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import org.gradle.api.Project;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.file.RegularFileProperty;

/** The executable that the user chose, or else the compressed one from the repositories. */
final class Executable implements Serializable {
  private static final long serialVersionUID = 1;

  private final File file;
  /** Null for the user's own executable. */
  private final File fallbackFolder;

  private Executable(File file, File fallbackFolder) {
    this.file = file;
    this.fallbackFolder = fallbackFolder;
  }

  Path program(Log log) {
    if (fallbackFolder == null) return file.toPath();
    return PackedExecutable.unpacked(file::toPath, fallbackFolder.toPath(), log);
  }

  /** The plugin holds the checksums of its own executables, and Gradle counts the plugin among the inputs. */
  String digest() throws IOException {
    return fallbackFolder == null ? Digests.ofLargeFile(file.toPath()) : "";
  }

  /** Looks for the executable once, and only in a project that has use for it. */
  static final class Finder {
    private final Project project;
    private final RegularFileProperty chosen;
    private Executable found;

    Finder(Project project, RegularFileProperty chosen) {
      this.project = project;
      this.chosen = chosen;
    }

    Executable find() {
      if (chosen.isPresent()) return new Executable(chosen.get().getAsFile(), null);
      if (found == null) {
        found = new Executable(resolve(), new File(project.getGradle().getGradleUserHomeDir(), "caches/reannotate"));
      }
      return found;
    }

    /** A build script that has a block {@code plugins} knows the repositories that the plugin came from. */
    private File resolve() {
      String notation = String.join(":", PackedExecutable.GROUP, PackedExecutable.ARTIFACT, PackedExecutable.version(),
          PackedExecutable.classifier() + "@" + PackedExecutable.EXTENSION);
      File file = resolveIn(project.getBuildscript().getConfigurations(), notation);
      if (file == null) file = resolveIn(project.getConfigurations(), notation);
      if (file != null) return file;
      throw new Failure("Cannot resolve " + notation + " from the plugin repositories or those of " + project
          + ". Add the repository that has the plugin to the project's. " + PackedExecutable.ADVICE);
    }

    private File resolveIn(ConfigurationContainer configurations, String notation) {
      Dependency dependency = project.getDependencies().create(notation);
      return configurations.detachedConfiguration(dependency).getIncoming().artifactView(view -> view.lenient(true))
          .getFiles().getFiles().stream().findFirst().orElse(null);
    }
  }
}
