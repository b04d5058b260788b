package io.github.reannotate.gradle;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.inject.Inject;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.MinimalExternalModuleDependency;
import org.gradle.api.provider.Provider;

/** A group of modules that one run of a rules file patches. */
public abstract class DependenciesSpec implements RulesSpec {
  private final String name;
  private final Set<String> modules = new LinkedHashSet<>();
  private final List<Configuration> activated = new ArrayList<>();

  @Inject
  public DependenciesSpec(String name) {
    this.name = name;
  }

  /** Adds modules, each as {@code group:name} or as a library of a version catalog. */
  public void modules(Object... notations) {
    for (Object notation : notations) {
      Object value = notation instanceof Provider ? ((Provider<?>) notation).get() : notation;
      if (value instanceof MinimalExternalModuleDependency) value = ((MinimalExternalModuleDependency) value).getModule();
      if (!value.toString().matches("[^:*\\s]+:[^:*\\s]+")) {
        throw new InvalidUserDataException("Write the module " + value + " as group:name, with no version or wildcard.");
      }
      modules.add(value.toString());
    }
  }

  /** Has one more configuration use the patched modules of this group. */
  public void activate(Configuration configuration) {
    activated.add(configuration);
  }

  public void activate(Provider<? extends Configuration> configuration) {
    activate(configuration.get());
  }

  String name() {
    return name;
  }

  Set<String> moduleNames() {
    return modules;
  }

  List<Configuration> activated() {
    return activated;
  }

  @Override
  public String toString() {
    return "dependencies(\"" + name + "\")";
  }
}
