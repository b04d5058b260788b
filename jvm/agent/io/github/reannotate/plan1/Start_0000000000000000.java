package io.github.reannotate.plan1;

import java.lang.instrument.Instrumentation;

/**
 * The entry points of one agent. The JVM does not tell an agent which JAR it came from, and two agents share one class
 * path. So each JAR gets a copy of this class in which the zeros are the fingerprint of its plan.
 */
public final class Start_0000000000000000 {
  private static final String PLAN = "/META-INF/reannotate/Start_0000000000000000.plan";

  private Start_0000000000000000() {}

  public static void premain(String options, Instrumentation instrumentation) {
    Launcher.atStart(PLAN, options, instrumentation);
  }

  public static void agentmain(String request, Instrumentation instrumentation) {
    Launcher.onAttach(PLAN, request, instrumentation);
  }

  public static void main(String[] args) {
    System.exit(Attacher.attach(Start_0000000000000000.class, args));
  }
}
