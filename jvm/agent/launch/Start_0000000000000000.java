package io.github.reannotate.start_0000000000000000;

import io.github.reannotate.plan2.RuntimeLoader;
import java.lang.instrument.Instrumentation;

/**
 * The entry points of one agent. The JVM does not tell an agent which JAR it came from, and two agents share one class
 * path. So each JAR gets a copy of this class in which the zeros are the fingerprint of its plan. The package is its
 * own too, since another agent's JAR on the module path would hide the rest of a package that they share.
 */
public final class Start_0000000000000000 {
  private Start_0000000000000000() {}

  public static void premain(String options, Instrumentation instrumentation) throws Throwable {
    RuntimeLoader.launch("atStart", Start_0000000000000000.class, options, instrumentation);
  }

  public static void agentmain(String options, Instrumentation instrumentation) throws Throwable {
    RuntimeLoader.launch("onAttach", Start_0000000000000000.class, options, instrumentation);
  }

  public static void main(String[] args) throws Throwable {
    RuntimeLoader.launch("asCommand", Start_0000000000000000.class, args);
  }
}
