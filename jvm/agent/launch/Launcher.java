package io.github.reannotate.plan2;

import io.github.reannotate.Agent;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Installs a plan, at the start of a JVM or into a live one. */
final class Launcher {
  static final int REFUSED = 2;
  /** All agents of this release that were ever loaded. Their transformers stay, to keep mending their classes. */
  static final List<Installation> INSTALLED = new CopyOnWriteArrayList<>();

  private Launcher() {}

  /** An exception out of `premain` would crash the JVM, so this ends it in order. */
  static void atStart(Class<?> start, String options, Instrumentation instrumentation) {
    Installation agent = null;
    try {
      synchronized (Agent.class) {
        agent = installationOf(start, instrumentation);
        agent.start(Options.ofText(options, "; give a value with a comma as -DNAME=VALUE"));
      }
    } catch (IOException | RuntimeException failure) {
      if (agent != null && agent.values == null && JdkTools.isRunning()) {
        agent.reports.postpone(Refusal.describe(failure));
        return;
      }
      Log.report(Refusal.describe(failure));
      // Not `exit`, whose hooks would add that no class was loaded.
      Runtime.getRuntime().halt(REFUSED);
    }
  }

  static void onAttach(Class<?> start, String options, Instrumentation instrumentation) {
    try {
      if (options != null && options.startsWith(Request.PREFIX)) {
        answer(start, options, instrumentation);
      } else {
        String advice = "; commas separate the options, and jcmd needs inner quotes around them, as in '\"a=1,b=2\"'";
        attach(start, Options.ofText(options, advice), instrumentation);
      }
    } catch (IOException | RuntimeException failure) {
      Log.report(Refusal.describe(failure));
      // Only an exception tells jcmd or Byte Buddy of a failure. The JVM prints it, so it has no text and no trace.
      Refusal signal = new Refusal("refused; see the line above");
      signal.setStackTrace(new StackTraceElement[0]);
      throw signal;
    }
  }

  static void asCommand(Class<?> start, String[] args) {
    System.exit(Attacher.attach(start, args));
  }

  /** The file is opened for the answer before anything changes. */
  private static void answer(Class<?> start, String options, Instrumentation instrumentation) throws IOException {
    try (Request request = new Request(options.substring(Request.PREFIX.length()))) {
      List<String> words = request.read();
      List<String> answer = new ArrayList<>();
      String outcome = Request.DONE;
      Log.LISTENER.set(answer);
      try {
        attach(start, new Options(words, ""), instrumentation);
      } catch (IOException | RuntimeException | LinkageError failure) {
        outcome = Request.REFUSED;
        answer.add(Refusal.describe(failure));
      } finally {
        Log.LISTENER.remove();
      }
      answer.add(0, outcome);
      request.write(answer);
    }
  }

  private static void attach(Class<?> start, Options options, Instrumentation instrumentation) throws IOException {
    synchronized (Agent.class) {
      Installation agent = installationOf(start, instrumentation);
      if (options.undo) agent.undo();
      else agent.attach(options);
    }
  }

  private static Installation installationOf(Class<?> start, Instrumentation instrumentation) throws IOException {
    for (Installation known : INSTALLED) {
      if (known.start != start) continue;
      known.addTransformers(instrumentation);
      return known;
    }
    Installation agent = new Installation(start, instrumentation);
    INSTALLED.add(agent);
    Agent.register(agent);
    agent.addTransformers(instrumentation);
    return agent;
  }
}
