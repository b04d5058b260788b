package io.github.reannotate.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** JARs and folders that one run edits together into an output folder. */
public final class InputList {
  /** What the command is given for each input. */
  private final Map<Path, Path> given = new LinkedHashMap<>();
  private final Path outputFolder;
  private final Path emptyFolder;

  /** Each result is named after its input, so an input whose name is taken is first copied under another. */
  public InputList(List<Path> inputs, PrivateFolder scratch) throws IOException {
    outputFolder = scratch.path().resolve("output");
    emptyFolder = Files.createDirectory(scratch.path().resolve("empty"));
    Set<String> names = new HashSet<>();
    for (Path input : inputs) {
      if (given.containsKey(input)) continue;
      String name = input.getFileName().toString();
      // Some file systems ignore case.
      while (!names.add(name.toLowerCase(Locale.ROOT))) name = "_" + name;
      Path path = input.endsWith(name) ? input : scratch.path().resolve("renamed").resolve(name);
      if (!path.equals(input)) FileTrees.mirror(input, path);
      given.put(input, path);
    }
  }

  /** The separator at the end makes a list even of one path. */
  public static String argumentOf(Collection<Path> paths) {
    return paths.stream().map(path -> path + File.pathSeparator).collect(Collectors.joining());
  }

  public String argument() {
    // A list cannot be empty, but a folder can, and rules that are optional then pass.
    return argumentOf(given.isEmpty() ? Collections.singleton(emptyFolder) : given.values());
  }

  public String outputOption() {
    return "--output=" + outputFolder;
  }

  /** The edited copy of each input that the run changed. Empty if it wrote nothing. */
  public Map<Path, Path> resultsIn(Report report) {
    Map<Path, Path> outputs = report.changedOutputs();
    Map<Path, Path> results = new LinkedHashMap<>();
    given.forEach((input, path) -> {
      if (outputs.containsKey(path)) results.put(input, outputs.get(path));
    });
    return results;
  }
}
