package io.github.reannotate.maven;

import io.github.reannotate.launcher.Failure;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.maven.artifact.Artifact;

/** The parameter {@code dependencies}: each item is {@code groupId:artifactId}, where {@code *} stands for any text. */
final class DependencyPatterns {
  private DependencyPatterns() {}

  static List<Artifact> select(List<String> patterns, List<Artifact> all) {
    for (String pattern : patterns) {
      if (all.stream().noneMatch(each -> matches(pattern, each))) {
        throw new Failure("No dependency matches " + pattern + ". Write it as groupId:artifactId.");
      }
    }
    return all.stream()
        .filter(each -> patterns.stream().anyMatch(pattern -> matches(pattern, each)))
        .collect(Collectors.toList());
  }

  static String nameOf(Artifact artifact) {
    return artifact.getGroupId() + ":" + artifact.getArtifactId();
  }

  private static boolean matches(String pattern, Artifact artifact) {
    if (pattern == null) return false;
    String regex = Arrays.stream(pattern.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    return nameOf(artifact).matches(regex);
  }
}
