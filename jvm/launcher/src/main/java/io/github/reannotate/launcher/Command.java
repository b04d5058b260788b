package io.github.reannotate.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Starts the executable with no shell. The arguments go in a file, so that no length or character is too much. */
public final class Command {
  private static final int MOST_STARTS = 50;
  private static final long PAUSE_MILLISECONDS = 100;

  private final Path program;
  private final File workingFolder;
  private final Log log;

  public Command(Path program, File workingFolder, Log log) {
    this.program = program;
    this.workingFolder = workingFolder;
    this.log = log;
  }

  /** Runs a command with `--json`. The caller logs its diagnostics. */
  public Report run(List<String> arguments) throws IOException {
    List<String> all = new ArrayList<>(arguments);
    all.add(1, "--json");
    Report report = launch(all);
    if (report.hasFailedWithoutError()) {
      Report trial = launch(Arrays.asList("--version"));
      if (trial.hasFailedWithoutError()) throw cannotStart(trial.describeEnd(), null);
    }
    return report;
  }

  private Report launch(List<String> arguments) throws IOException {
    try (PrivateFolder folder = PrivateFolder.temporary(log)) {
      Path argumentsFile = Files.write(folder.file("arguments.json"), new Gson().toJson(arguments).getBytes(UTF_8));
      Path output = folder.file("output");
      Path errors = folder.file("errors");
      ProcessBuilder builder = new ProcessBuilder(program.toString(), "--arguments", argumentsFile.toString())
          .directory(workingFolder)
          .redirectOutput(output.toFile())
          .redirectError(errors.toFile());
      builder.environment().remove("FORCE_COLOR");
      builder.environment().put("NO_COLOR", "1");
      int exitCode = runToEnd(builder);
      return new Report(exitCode, linesOf(output), linesOf(errors));
    }
  }

  private int runToEnd(ProcessBuilder builder) throws IOException {
    Process process = null;
    try {
      process = start(builder);
      process.getOutputStream().close();
      return process.waitFor();
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw new Failure("Interrupted while reannotate was running.", interruption);
    } finally {
      if (process != null) process.destroy();
    }
  }

  /**
   * In a parallel build, a process that another thread starts while the executable is being unpacked holds the file
   * open for a moment. Linux then refuses to run it, with ETXTBSY.
   */
  private Process start(ProcessBuilder builder) throws InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return builder.start();
      } catch (IOException failure) {
        String reason = String.valueOf((failure.getCause() == null ? failure : failure.getCause()).getMessage());
        boolean isBusy = reason.matches("(?s).*error(=|: )26\\b.*");
        if (!isBusy || attempt == MOST_STARTS) throw cannotStart(reason, failure);
        Thread.sleep(PAUSE_MILLISECONDS);
      }
    }
  }

  private Failure cannotStart(String reason, IOException cause) {
    return new Failure("Cannot start " + program + " (" + reason.trim() + "). " + explain(reason) + " "
        + PackedExecutable.ADVICE, cause);
  }

  private String explain(String reason) {
    if (!Files.exists(program)) return "There is no such file.";
    if (!Files.isExecutable(program)) return "It may not be run; see its mode, and whether its disk is mounted noexec.";
    if (reason.matches("(?s).*lib(stdc\\+\\+|gcc).*")) return "On Alpine, run `apk add libstdc++ libgcc`.";
    if (reason.contains("GLIBC_")) return "This system's glibc is too old for it.";
    // Linux reports a missing dynamic linker as if the program itself were missing.
    if (reason.matches("(?s).*error(=|: )2\\b.*")) return "It is made for another C library, glibc or musl.";
    return "It is damaged, or is not made for this system and processor.";
  }

  private static List<String> linesOf(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    return Arrays.stream(text.split("\r?\n")).filter(line -> !line.isEmpty()).collect(Collectors.toList());
  }
}
