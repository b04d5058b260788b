package io.github.reannotate.gradle;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** A {@link DependenciesSpec} with the unpatched files that it stands for on one class path. */
public final class ResolvedGroup implements Serializable {
  private static final long serialVersionUID = 1;

  private final RulesRun run;
  private final ArrayList<File> jars;
  private final ArrayList<File> classpath;

  ResolvedGroup(RulesRun run, Collection<File> jars, Collection<File> classpath) {
    this.run = run;
    this.jars = new ArrayList<>(jars);
    this.classpath = new ArrayList<>(classpath);
  }

  RulesRun run() {
    return run;
  }

  List<Path> jars() {
    return jars.stream().map(File::toPath).collect(Collectors.toList());
  }

  List<File> classpath() {
    return classpath;
  }

  String namesOfJars() {
    return jars.stream().map(File::getName).collect(Collectors.joining("/"));
  }
}
