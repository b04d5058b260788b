package io.github.reannotate.gradle;

import static io.github.reannotate.gradle.ReannotatePlugin.LOG;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.reannotate.launcher.Command;
import io.github.reannotate.launcher.Digests;
import io.github.reannotate.launcher.Failure;
import io.github.reannotate.launcher.FileTrees;
import io.github.reannotate.launcher.Report;
import io.github.reannotate.launcher.Warnings;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.UUID;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.file.FileCollection;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.Provider;
import org.gradle.api.provider.ValueSource;
import org.gradle.api.provider.ValueSourceParameters;

/** The final values of a {@link RulesSpec}, in a form that the configuration cache and a transform can keep. */
public final class RulesRun implements Serializable {
  private static final long serialVersionUID = 1;

  private final Executable executable;
  private final File workingFolder;
  private final ArrayList<String> fileArguments = new ArrayList<>();
  private final ArrayList<String> definitions = new ArrayList<>();
  private final ArrayList<String> options = new ArrayList<>();

  private RulesRun(RulesSpec spec, Executable executable, File workingFolder) {
    this.executable = executable;
    this.workingFolder = workingFolder;
    fileArguments.add(spec.getRules().get().getAsFile().getPath());
    for (File file : spec.getPropertiesFiles()) fileArguments.add("--properties=" + file);
    // Groovy's interpolated strings are no `String`.
    new TreeMap<Object, Object>(spec.getVariables().get()).forEach((name, value) ->
        definitions.add("--define=" + name + "=" + value));
    options.addAll(warningsOf(spec).options());
    options.addAll(spec.getArguments().get());
  }

  static Provider<RulesRun> of(RulesSpec spec, Project project, Executable.Finder executable) {
    return project.provider(() -> new RulesRun(spec, executable.find(), project.getProjectDir()));
  }

  /** What is needed only at run time. Other projects are left out, since one of those may depend on this project. */
  static FileCollection librariesOf(Configuration runtimeClassPath) {
    return runtimeClassPath.getIncoming()
        .artifactView(view -> view.componentFilter(id -> !(id instanceof ProjectComponentIdentifier)))
        .getFiles();
  }

  static Warnings warningsOf(RulesSpec spec) {
    return new Warnings(spec.getStrict().get(), spec.getAllow().get());
  }

  Report apply(String input, String destination, Iterable<File> classpath) {
    List<String> command = commandOf("apply", input);
    command.add(destination);
    for (File entry : classpath) if (entry.exists()) command.add("--classpath=" + entry);
    command.addAll(options);
    Report report = run(command);
    report.logDiagnostics(LOG);
    report.requireSuccess();
    report.logChanges(LOG);
    return report;
  }

  /** Stands for all that the rules read, and has no path in it, so that a build cache can serve another checkout. */
  static Provider<String> digestOf(Provider<RulesRun> run, Project project) {
    return project.getProviders().of(Digest.class, source -> source.getParameters().getRun().set(run));
  }

  /** Gradle asks a value source again in each build, even if it reuses the configuration. */
  public abstract static class Digest implements ValueSource<String, Digest.Parameters> {
    /** What to make the digest of. */
    public interface Parameters extends ValueSourceParameters {
      Property<RulesRun> getRun();
    }

    @Override
    public String obtain() {
      try {
        return getParameters().getRun().get().digest();
      } catch (IOException | Failure failure) {
        // This matches no earlier result. So the rules are run, and that run says what is wrong.
        return UUID.randomUUID().toString();
      }
    }
  }

  private String digest() throws IOException {
    Report inputs = run(commandOf("list-inputs"));
    inputs.requireSuccess();
    List<String> parts = new ArrayList<>(definitions);
    parts.addAll(options);
    parts.add(executable.digest());
    for (String kind : Arrays.asList("file", "classpath")) {
      for (String listed : inputs.listed(kind)) {
        Path root = Paths.get(listed);
        // The name of a file of values tells its format.
        parts.add(root.getFileName().toString());
        for (Path name : FileTrees.filesIn(root)) parts.add(name + " " + Digests.of(root.resolve(name)));
      }
    }
    for (String name : inputs.listed("environment")) {
      parts.add(System.getenv(name) == null ? name : name + "=" + System.getenv(name));
    }
    return Digests.of(String.join("\0", parts).getBytes(UTF_8));
  }

  private List<String> commandOf(String... start) {
    List<String> command = new ArrayList<>(Arrays.asList(start));
    command.addAll(fileArguments);
    command.addAll(definitions);
    return command;
  }

  private Report run(List<String> command) {
    try {
      return new Command(executable.program(LOG), workingFolder, LOG).run(command);
    } catch (IOException failure) {
      throw new Failure(failure);
    }
  }
}
