package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Log;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.logging.Logger;
import org.gradle.api.logging.Logging;

/** Adds the block {@code reannotate}. Nothing in the build changes until that block is used. */
public final class ReannotatePlugin implements Plugin<Project> {
  private static final Logger LOGGER = Logging.getLogger(ReannotatePlugin.class);
  static final Log LOG = new Log(LOGGER::debug, LOGGER::info, LOGGER::warn, LOGGER::error);

  @Override
  public void apply(Project project) {
    project.getExtensions().create("reannotate", ReannotateExtension.class, project);
  }
}
