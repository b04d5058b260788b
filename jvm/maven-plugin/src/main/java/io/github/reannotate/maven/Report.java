package io.github.reannotate.maven;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;

/** What a command gave: its exit code, its results as JSON Lines, and its diagnostics as text. */
final class Report {
  /** The first line of a diagnostic, such as {@code rules.yaml:3:5: warning[unverified]: ...}. */
  private static final Pattern HEADING = Pattern.compile("(?! )(?:.+?:\\d+:\\d+: )??(error|warning|note)\\[[a-z-]+]: ");
  private static final Pattern CONTROL_CHARACTER = Pattern.compile("[\\p{Cc}\\u2028-\\u202e\\u2066-\\u2069]");

  private final int exitCode;
  private final List<String> output;
  private final List<String> diagnostics;

  Report(int exitCode, List<String> output, List<String> diagnostics) {
    this.exitCode = exitCode;
    this.output = output;
    this.diagnostics = diagnostics;
  }

  /** A line that is no heading belongs to the diagnostic above it. */
  void logDiagnostics(Log log) {
    String severity = exitCode == 0 ? "warning" : "error";
    for (String line : diagnostics) {
      Matcher heading = HEADING.matcher(line);
      if (heading.lookingAt()) severity = heading.group(1);
      if (severity.equals("error")) log.error(line);
      else if (severity.equals("warning")) log.warn(line);
      else log.info(line);
    }
  }

  void requireSuccess() throws MojoFailureException {
    if (exitCode == 0) return;
    for (String line : diagnostics) {
      Matcher heading = HEADING.matcher(line);
      if (heading.lookingAt() && heading.group(1).equals("error")) throw new MojoFailureException(line);
    }
    throw new MojoFailureException("reannotate ended with exit code " + exitCode + ".");
  }

  /** The values may be secrets, and build logs are often public. So only Maven's -X shows them. */
  void logChanges(Log log) throws MojoExecutionException {
    for (String line : output) log.debug(line);
    JsonObject summary = summary();
    int classes = summary.get("changedClasses").getAsInt();
    log.info(summary.get("changed") + " changed in " + classes + (classes == 1 ? " class, " : " classes, ")
        + summary.get("unchanged") + " already as asked" + (hasWritten() ? "" : "; nothing written"));
  }

  boolean hasWritten() throws MojoExecutionException {
    return !summary().get("written").isJsonNull();
  }

  List<String> findings() throws MojoExecutionException {
    List<String> findings = new ArrayList<>();
    for (String line : output) {
      JsonObject finding = parse(line, "code");
      findings.add(textOf(finding, "target") + ": " + textOf(finding, "message")
          + " [" + textOf(finding, "code") + "], in " + textOf(finding, "source"));
    }
    return findings;
  }

  private JsonObject summary() throws MojoExecutionException {
    return parse(output.isEmpty() ? "" : output.get(output.size() - 1), "summary");
  }

  private static JsonObject parse(String line, String expectedKey) throws MojoExecutionException {
    String message = "The executable's output is not what reannotate prints.";
    try {
      JsonElement parsed = JsonParser.parseString(line);
      if (parsed.isJsonObject() && parsed.getAsJsonObject().has(expectedKey)) return parsed.getAsJsonObject();
    } catch (JsonParseException failure) {
      throw new MojoExecutionException(message, failure);
    }
    throw new MojoExecutionException(message);
  }

  /** Names come from class files, and must not steer the terminal. */
  private static String textOf(JsonObject record, String key) {
    Matcher control = CONTROL_CHARACTER.matcher(record.get(key).getAsString());
    StringBuffer text = new StringBuffer();
    while (control.find()) {
      control.appendReplacement(text, String.format("\\\\u%04x", (int) control.group().charAt(0)));
    }
    return control.appendTail(text).toString();
  }
}
