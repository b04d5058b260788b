package io.github.reannotate.plan1;

import io.github.reannotate.Agent;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Installs a plan, at the start of a JVM or into a live one. */
final class Launcher {
  static final int REFUSED = 2;
  private static final Map<String, Installation> INSTALLED = new HashMap<>();

  private Launcher() {}

  /** An exception out of `premain` would crash the JVM, so this ends it in order. */
  static void atStart(String plan, String options, Instrumentation instrumentation) {
    try {
      launch(plan, new Options(Arrays.asList((options == null ? "" : options).split(","))), instrumentation, false);
    } catch (IOException | RuntimeException failure) {
      Refusal.report(Refusal.describe(failure));
      System.exit(REFUSED);
    }
  }

  /** The attach API carries little text one way and none back. So the words, and then the answer, go through a file. */
  static void onAttach(String plan, String request, Instrumentation instrumentation) {
    String answer = "";
    try {
      launch(plan, new Options(readWords(request)), instrumentation, true);
    } catch (IOException | RuntimeException failure) {
      answer = Refusal.describe(failure);
    }
    try {
      writeWords(request, Arrays.asList(Attacher.ANSWER, answer));
    } catch (IOException failure) {
      Refusal.report("cannot answer the attaching command: " + failure + ". " + answer);
    }
  }

  static List<String> readWords(String path) throws IOException {
    try (DataInputStream in = new DataInputStream(new FileInputStream(path))) {
      List<String> words = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) words.add(in.readUTF());
      return words;
    }
  }

  static void writeWords(String path, List<String> words) throws IOException {
    try (DataOutputStream out = new DataOutputStream(new FileOutputStream(path))) {
      out.writeInt(words.size());
      for (String word : words) out.writeUTF(word);
    }
  }

  private static void launch(String resource, Options options, Instrumentation instrumentation, boolean isLive)
      throws IOException {
    synchronized (Agent.class) {
      Installation installation = INSTALLED.get(resource);
      if (installation != null) {
        installation.update(options);
        return;
      }
      installation = new Installation(new Plan(resource), options, instrumentation);
      INSTALLED.put(resource, installation);
      Agent.register(installation);
      installation.start(isLive);
    }
  }
}
