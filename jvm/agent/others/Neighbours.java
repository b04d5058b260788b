package io.github.reannotate.plan2;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/** The other agents in the JVM. Reading the JVM's options takes time, so it is done only on a sign of one. */
final class Neighbours {
  private static final String OPTION = "-javaagent:";
  private static final String JACOCO = "org.jacoco.agent.rt.";
  private static final String[] NOT_AN_AGENT = {"[", "java.", "javax.", "jdk.", "sun.", "com.sun."};

  private final Installation agent;
  private volatile boolean hasSeenJacoco;
  private volatile Boolean allowsEarlyEdits;

  Neighbours(Installation agent) {
    this.agent = agent;
  }

  static boolean isReannotate(String className) {
    return className.startsWith("io.github.reannotate.");
  }

  static String jarOf(Class<?> start) {
    try {
      return new File(start.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath();
    } catch (URISyntaxException malformed) {
      throw new Refusal("the agent's JAR has no path: " + malformed);
    }
  }

  /** Empty if there is no such value or JAR. */
  static String manifestValue(String jar, String name) {
    try (JarFile file = new JarFile(jar, false)) {
      Manifest manifest = file.getManifest();
      String value = manifest == null ? null : manifest.getMainAttributes().getValue(name);
      return value == null ? "" : value;
    } catch (IOException notAJar) {
      return "";
    }
  }

  /** The class's state in each agent of this release that has edited it early, in the order of the agents. */
  static List<LoadedClass> editedEarly(String name, ClassLoader loader) {
    List<LoadedClass> all = new ArrayList<>();
    for (Installation each : Launcher.INSTALLED) {
      LoadedClass loaded = each.classes.find(each.plan.classes.get(name), loader);
      if (loaded != null && loaded.isEditedEarly()) all.add(loaded);
    }
    return all;
  }

  /** Gets the internal name of each class that loads after this agent has started. */
  void notice(String name) {
    if (name.startsWith("org/jacoco/agent/rt/")) hasSeenJacoco = true;
  }

  /**
   * JaCoCo knows a class by a checksum of the bytes that it sees, so an early edit loses that class's coverage if
   * JaCoCo comes after us. Where no other agent could need the early edit, there is none.
   */
  boolean allowEarlyEdits() {
    if (!hasSeenJacoco) return true;
    if (allowsEarlyEdits != null) return allowsEarlyEdits;
    boolean isAfterUs = false;
    boolean isJacocoAfterUs = false;
    boolean hasOthers = false;
    for (String entryClass : listedAgents().values()) {
      isAfterUs |= entryClass.equals(agent.start.getName());
      isJacocoAfterUs |= isAfterUs && entryClass.startsWith(JACOCO);
      hasOthers |= !isReannotate(entryClass) && !isIndifferent(entryClass);
    }
    allowsEarlyEdits = !isJacocoAfterUs || hasOthers;
    if (isJacocoAfterUs && hasOthers) {
      Log.report("JaCoCo is listed after this agent, so its report will lack the edited classes; list JaCoCo first");
    }
    return allowsEarlyEdits;
  }

  void reportEarlierAgents(boolean isAtStart) {
    if (isAtStart && !hasForeignClasses()) return;
    for (Map.Entry<String, String> each : earlierAgents().entrySet()) {
      // OpenTelemetry's transformer can retransform, so it runs after our early pass wherever it is listed.
      boolean seesEdits = isAtStart && each.getValue().startsWith("io.opentelemetry.javaagent.");
      if (seesEdits || isIndifferent(each.getValue()) || JdkTools.isRunning()) continue;
      Log.report("the other agent " + each.getKey() + " comes first, and may see classes without the edits; if it acts"
          + " on the edited annotations, as a weaver does, start the JVM with this agent listed before it");
    }
  }

  /** The end of a sentence about a class that was loaded before `premain`. */
  String whyLoadedBeforeStart() {
    for (String option : agent.internals.jvmOptions()) {
      if (option.startsWith("-XX:AOTCache=") || option.startsWith("-XX:SharedArchiveFile=")) {
        return "; an AOT cache (" + option + ") loads classes before any agent starts, so start without it,"
            + " or rewrite the JAR and make the cache from that";
      }
    }
    Map<String, String> earlier = earlierAgents();
    return earlier.isEmpty() ? "" : "; list this agent before " + String.join(" and ", earlier.keySet());
  }

  /** The end of a sentence about a class that does not fit: which other reannotate agents edit it. */
  String rivalsFor(PlannedClass planned) {
    StringBuilder text = new StringBuilder();
    for (Installation other : Launcher.INSTALLED) {
      PlannedClass theirs = other.plan.classes.get(planned.name);
      if (other == agent || other.values == null || theirs == null || !theirs.isEdited()) continue;
      text.append("; another agent, ").append(jarOf(other.start)).append(", edits it too, and `undo` takes that back");
    }
    for (Class<?> start : EarlierRelease.agentsThatEdit(planned, agent.internals.loadedClasses())) {
      text.append("; another agent, ").append(jarOf(start)).append(", edits it too, and is too old to have `undo`");
    }
    return text.toString();
  }

  /**
   * A generated type stays as it was first defined, and reflection would silently skip the elements that it lacks.
   * Returns the line that says so, or null if no other agent has another type of the same name.
   */
  String clashOfGeneratedTypes() {
    boolean isEarlier = true;
    for (Installation other : Launcher.INSTALLED) {
      isEarlier &= other != agent;
      for (Plan.NewType theirs : other.plan.newTypes) {
        // The JAR of an earlier agent is before ours on the class path, even if that agent was refused.
        if (!theirs.isDefined && other.values == null && !(theirs.isInJar && isEarlier)) continue;
        for (Plan.NewType ours : agent.plan.newTypes) {
          if (!ours.name.equals(theirs.name) || Arrays.equals(ours.bytes, theirs.bytes)) continue;
          return "another agent, " + jarOf(other.start) + ", has brought a different " + ours.name
              + " into this JVM, and a type cannot be replaced; give the new one another name";
        }
      }
    }
    return null;
  }

  /** Whether that agent is known to ignore annotations. */
  private static boolean isIndifferent(String entryClass) {
    return entryClass.startsWith(JACOCO) || entryClass.startsWith("org.mockito.");
  }

  private boolean hasForeignClasses() {
    for (Class<?> type : agent.internals.loadedClasses()) {
      boolean isForeign = !isReannotate(type.getName());
      for (String prefix : NOT_AN_AGENT) isForeign &= !type.getName().startsWith(prefix);
      if (isForeign) return true;
    }
    return false;
  }

  /** Those of other makers that are listed before this one. For an attached agent, that is all of them. */
  private Map<String, String> earlierAgents() {
    Map<String, String> earlier = new LinkedHashMap<>();
    for (Map.Entry<String, String> each : listedAgents().entrySet()) {
      if (each.getValue().equals(agent.start.getName())) break;
      if (!isReannotate(each.getValue())) earlier.put(each.getKey(), each.getValue());
    }
    return earlier;
  }

  /** The entry class of each `-javaagent` by its JAR, in their order. */
  private Map<String, String> listedAgents() {
    Map<String, String> agents = new LinkedHashMap<>();
    for (String option : agent.internals.jvmOptions()) {
      if (!option.startsWith(OPTION)) continue;
      String jar = option.substring(OPTION.length()).split("=", 2)[0];
      agents.put(jar, manifestValue(jar, "Premain-Class"));
    }
    return agents;
  }
}
