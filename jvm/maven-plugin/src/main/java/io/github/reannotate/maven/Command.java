package io.github.reannotate.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.logging.Log;

/** Starts the executable with no shell. The arguments go in a file, so that no length or character is too much. */
final class Command {
  private static final int MOST_STARTS = 50;
  private static final long PAUSE_MILLISECONDS = 100;

  private final Path program;
  private final File workingFolder;
  private final Log log;

  Command(Path program, File workingFolder, Log log) {
    this.program = program;
    this.workingFolder = workingFolder;
    this.log = log;
  }

  Report run(List<String> arguments) throws IOException, MojoExecutionException {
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

  private int runToEnd(ProcessBuilder builder) throws IOException, MojoExecutionException {
    Process process = null;
    try {
      process = start(builder);
      process.getOutputStream().close();
      return process.waitFor();
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw new MojoExecutionException("Interrupted while reannotate was running.", interruption);
    } finally {
      if (process != null) process.destroy();
    }
  }

  /**
   * In a parallel build, a process that another thread starts while the executable is being copied holds the copy open
   * for a moment. Linux then refuses to run it, with ETXTBSY.
   */
  private Process start(ProcessBuilder builder) throws InterruptedException, MojoExecutionException {
    for (int attempt = 1; ; attempt++) {
      try {
        return builder.start();
      } catch (IOException failure) {
        boolean isBusy = String.valueOf(failure.getMessage()).matches("(?s).*error(=|: )26\\b.*");
        if (!isBusy || attempt == MOST_STARTS) throw new MojoExecutionException("Cannot start " + program, failure);
        Thread.sleep(PAUSE_MILLISECONDS);
      }
    }
  }

  private static List<String> linesOf(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    return Arrays.stream(text.split("\r?\n")).filter(line -> !line.isEmpty()).collect(Collectors.toList());
  }
}
