package io.github.reannotate.gradle;

import org.gradle.api.Plugin;
import org.gradle.api.Project;

/** Adds the block {@code reannotate}. Nothing in the build changes until that block is used. */
public final class ReannotatePlugin implements Plugin<Project> {
  @Override
  public void apply(Project project) {
    project.getExtensions().create("reannotate", ReannotateExtension.class, project);
  }
}
