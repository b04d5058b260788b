package io.github.reannotate.gradle;

import java.util.LinkedHashSet;
import java.util.Set;
import javax.inject.Inject;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.artifacts.MinimalExternalModuleDependency;
import org.gradle.api.provider.Provider;

/** A group of modules that one run of a rules file patches. */
public abstract class DependenciesSpec implements RulesSpec {
  private final String name;
  private final Set<String> modules = new LinkedHashSet<>();

  @Inject
  public DependenciesSpec(String name) {
    this.name = name;
  }

  /** Adds modules, each as {@code group:name} or as a library of a version catalog. */
  public void modules(Object... notations) {
    for (Object notation : notations) {
      Object value = notation instanceof Provider ? ((Provider<?>) notation).get() : notation;
      if (value instanceof MinimalExternalModuleDependency) {
        value = ((MinimalExternalModuleDependency) value).getModule();
      }
      if (!value.toString().matches("[^:*\\s]+:[^:*\\s]+")) {
        throw new InvalidUserDataException("Write " + value + " as group:name, with no version or wildcard.");
      }
      modules.add(value.toString());
    }
  }

  String name() {
    return name;
  }

  Set<String> moduleNames() {
    return modules;
  }

  @Override
  public String toString() {
    return "dependencies(\"" + name + "\")";
  }
}
