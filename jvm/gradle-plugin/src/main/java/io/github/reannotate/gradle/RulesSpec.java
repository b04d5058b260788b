package io.github.reannotate.gradle;

import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.MapProperty;
import org.gradle.api.provider.Property;

/** A rules file, and how to run it. */
public interface RulesSpec {
  /** The default is {@code reannotate.yaml} in the project's folder. */
  RegularFileProperty getRules();

  /** Files of values. A later one wins over an earlier one. */
  ConfigurableFileCollection getPropertiesFiles();

  /** Values, which win over those of the files. */
  MapProperty<String, String> getVariables();

  /** More places to find declarations in, besides the project's dependencies. */
  ConfigurableFileCollection getClasspath();

  /** Makes a warning a failure. */
  Property<Boolean> getStrict();

  /** The codes of the warnings that {@code strict} lets pass. */
  ListProperty<String> getAllow();

  /** More arguments for the command, such as {@code --erase}. */
  ListProperty<String> getArguments();
}
