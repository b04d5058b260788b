package io.github.reannotate.launcher;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a command gave: its exit code, its results as JSON Lines, and its diagnostics as text. */
public final class Report {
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
  public void logDiagnostics(Log log) {
    // A quiet build shows only errors, and its reader must still see the warnings that ended it.
    boolean failedByWarning = diagnostics.stream().anyMatch(line -> line.startsWith("error[strict]"));
    Consumer<String> logWarning = failedByWarning ? log.error : log.warning;
    String severity = exitCode == 0 ? "warning" : "error";
    for (String line : diagnostics) {
      Matcher heading = HEADING.matcher(line);
      if (heading.lookingAt()) severity = heading.group(1);
      if (severity.equals("error")) log.error.accept(line);
      else if (severity.equals("warning")) logWarning.accept(line);
      else log.info.accept(line);
    }
  }

  public void requireSuccess() {
    if (exitCode == 0) return;
    for (int index = 0; index < diagnostics.size(); index++) {
      Matcher heading = HEADING.matcher(diagnostics.get(index));
      if (!heading.lookingAt() || !heading.group(1).equals("error")) continue;
      // With several inputs, the message alone does not tell which one is meant.
      String next = index + 1 < diagnostics.size() ? diagnostics.get(index + 1) : "";
      throw new Failure(diagnostics.get(index) + (next.startsWith("  in ") ? " (" + next.trim() + ")" : ""));
    }
    throw new Failure("reannotate failed: " + describeEnd());
  }

  /** The command gives a reason whenever it fails, so it may not have started at all. */
  boolean hasFailedWithoutError() {
    if (exitCode == 0 || !output.isEmpty()) return false;
    return diagnostics.stream().noneMatch(line -> HEADING.matcher(line).lookingAt());
  }

  String describeEnd() {
    return "exit code " + exitCode + (diagnostics.isEmpty() ? "" : ": " + escaped(diagnostics.get(0)));
  }

  /** The values may be secrets, and build logs are often public. So only the debug log shows them. */
  public void logChanges(Log log) {
    for (String line : output) log.debug.accept(line);
    JsonObject summary = summary();
    int classes = summary.get("changedClasses").getAsInt();
    log.info.accept(summary.get("changed") + " changed in " + classes + (classes == 1 ? " class, " : " classes, ")
        + summary.get("unchanged") + " already as asked" + (hasWritten() ? "" : "; nothing written"));
  }

  public boolean hasWritten() {
    return !summary().get("written").isJsonNull();
  }

  /** For a list of inputs: the output of each input that changed and was written. */
  Map<Path, Path> changedOutputs() {
    Map<Path, Path> outputs = new HashMap<>();
    for (JsonElement element : summary().getAsJsonArray("inputs")) {
      JsonObject each = element.getAsJsonObject();
      if (!each.get("changed").getAsBoolean() || each.get("output").isJsonNull()) continue;
      outputs.put(Paths.get(each.get("input").getAsString()), Paths.get(each.get("output").getAsString()));
    }
    return outputs;
  }

  /** The class files that changed, such as {@code app.jar!/com/acme/Foo.class}. */
  public Set<String> changedSources() {
    Set<String> sources = new LinkedHashSet<>();
    for (String line : output.subList(0, output.size() - 1)) {
      sources.add(parse(line, "source").get("source").getAsString());
    }
    return sources;
  }

  /** For `list-inputs`: the paths or names of one kind. */
  public List<String> listed(String kind) {
    List<String> names = new ArrayList<>();
    for (String line : output) {
      JsonObject input = parse(line, "kind");
      if (input.get("kind").getAsString().equals(kind)) names.add(input.get("name").getAsString());
    }
    return names;
  }

  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    for (String line : output) {
      JsonObject finding = parse(line, "code");
      findings.add(textOf(finding, "target") + ": " + textOf(finding, "message")
          + " [" + textOf(finding, "code") + "], in " + textOf(finding, "source"));
    }
    return findings;
  }

  private JsonObject summary() {
    return parse(output.isEmpty() ? "" : output.get(output.size() - 1), "summary");
  }

  private static JsonObject parse(String line, String expectedKey) {
    String message = "The executable's output is not what reannotate prints.";
    try {
      JsonElement parsed = JsonParser.parseString(line);
      if (parsed.isJsonObject() && parsed.getAsJsonObject().has(expectedKey)) return parsed.getAsJsonObject();
    } catch (JsonParseException failure) {
      throw new Failure(message, failure);
    }
    throw new Failure(message);
  }

  private static String textOf(JsonObject record, String key) {
    return escaped(record.get(key).getAsString());
  }

  /** Names come from class files, and must not steer the terminal. */
  private static String escaped(String raw) {
    Matcher control = CONTROL_CHARACTER.matcher(raw);
    StringBuffer text = new StringBuffer();
    while (control.find()) {
      control.appendReplacement(text, String.format("\\\\u%04x", (int) control.group().charAt(0)));
    }
    return control.appendTail(text).toString();
  }
}
