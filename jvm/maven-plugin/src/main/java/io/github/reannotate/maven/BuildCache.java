package io.github.reannotate.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.reannotate.launcher.Report;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Build;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.classworlds.ClassWorld;

/**
 * Maven's build cache extension. It hashes the source folders, the plugins' configuration and the files named there,
 * and skips every goal if those are as before. So we can only warn while we do run.
 */
final class BuildCache {
  private static final String PREFIX = "maven.build.cache.";

  private final MavenProject project;
  private final MavenSession session;
  private final MojoExecution execution;

  BuildCache(MavenProject project, MavenSession session, MojoExecution execution) {
    this.project = project;
    this.session = session;
    this.execution = execution;
  }

  boolean isOn() throws IOException {
    ClassWorld loaders = execution.getMojoDescriptor().getPluginDescriptor().getClassRealm().getWorld();
    boolean isLoaded = loaders.getRealms().stream()
        .flatMap(realm -> Arrays.stream(realm.getURLs()))
        .anyMatch(url -> url.getPath().contains("maven-build-cache-extension"));
    return isLoaded && !"false".equals(property("enabled")) && !settings().matches("(?s).*<enabled>\\s*false.*");
  }

  /**
   * @param inputs the result of `list-inputs`
   * @param temporary the folder of the files in which we pass Maven's properties
   * @param isHidden whether a variable gets its value from somewhere that the cache does not look
   */
  List<String> warnings(Report inputs, Path temporary, Predicate<String> isHidden) throws IOException {
    List<String> warnings = new ArrayList<>();
    List<String> files = inputs.listed("file");
    files.addAll(inputs.listed("classpath"));
    List<Path> hashed = hashedPaths();
    hashed.add(temporary);
    for (String file : files) {
      if (hashed.stream().anyMatch(resolve(file)::startsWith)) continue;
      warnings.add("The build cache does not see a change of " + file + ". Name the file in this plugin's "
          + "configuration, as in <rules>, or in a property such as <" + PREFIX + "input.1>.");
    }
    List<String> names = inputs.listed("variable");
    for (String name : inputs.listed("environment")) if (!name.equals("SOURCE_DATE_EPOCH")) names.add("env." + name);
    for (String name : names) {
      if (!isHidden.test(name)) continue;
      warnings.add("The build cache does not see a change of {{" + name + "}}. Add <" + name + ">${" + name + "}</"
          + name + "> to <variables>.");
    }
    if (execution.getGoal().equals("dependencies") && !alwaysRunsUs()) {
      warnings.add("The build cache may restore the early phases and run the later ones, which then get the "
          + "dependencies without the patch. Add -D" + PREFIX + "alwaysRunPlugins=reannotate-maven-plugin:dependencies "
          + "to .mvn/maven.config.");
    }
    return warnings;
  }

  private List<Path> hashedPaths() throws IOException {
    Build build = project.getBuild();
    List<String> paths = new ArrayList<>(Arrays.asList(build.getSourceDirectory(), build.getTestSourceDirectory()));
    build.getResources().forEach(resource -> paths.add(resource.getDirectory()));
    build.getTestResources().forEach(resource -> paths.add(resource.getDirectory()));
    for (String name : project.getProperties().stringPropertyNames()) {
      if (name.startsWith(PREFIX + "input")) paths.add(project.getProperties().getProperty(name));
    }
    Matcher include = Pattern.compile("<include\\b[^>]*>([^<]+)</include>").matcher(settings());
    while (include.find()) paths.add(include.group(1).trim());
    paths.addAll(new PluginUse(project, session, PluginUse.OURS).values(null));

    List<Path> existing = new ArrayList<>();
    for (String path : paths) {
      // Most values of a configuration are no paths, and `Path` would throw on some.
      File file = new File(path).isAbsolute() ? new File(path) : new File(project.getBasedir(), path);
      if (file.exists() && !path.isEmpty()) existing.add(resolve(path));
    }
    return existing;
  }

  private boolean alwaysRunsUs() throws IOException {
    return String.valueOf(property("alwaysRunPlugins")).contains("reannotate-maven-plugin")
        || settings().matches("(?s).*<runAlways>.*reannotate-maven-plugin.*</runAlways>.*");
  }

  private Path resolve(String path) {
    return project.getBasedir().toPath().resolve(path).normalize();
  }

  private String property(String name) {
    String key = PREFIX + name;
    return session.getUserProperties().getProperty(key, session.getSystemProperties().getProperty(key));
  }

  /** The extension's file of settings without its comments, or nothing. */
  private String settings() throws IOException {
    String chosen = property("configPath");
    File root = session.getRequest().getMultiModuleProjectDirectory();
    File file = chosen != null ? new File(chosen) : new File(root, ".mvn/maven-build-cache-config.xml");
    return file.isFile() ? new String(Files.readAllBytes(file.toPath()), UTF_8).replaceAll("(?s)<!--.*?-->", "") : "";
  }
}
