package io.github.reannotate.plan2;

import java.io.File;
import java.io.IOException;

/** `JAVA_TOOL_OPTIONS` gives the agent to every JVM, also to those that never load a class of the application. */
final class JdkTools {
  private JdkTools() {}

  /** Whether this JVM runs a tool of the JDK, such as jcmd, or the attach command of a reannotate agent. */
  static boolean isRunning() {
    String command = System.getProperty("sun.java.command", "");
    String classPath = System.getProperty("java.class.path", "").split(File.pathSeparator, -1)[0];
    if (command.startsWith("jdk.jshell.")) return true;
    if (command.startsWith(classPath) && Neighbours.isReannotate(Neighbours.manifestValue(classPath, "Main-Class"))) {
      return true;
    }
    // The launcher of each tool sets this to the JDK's folder. On Java 8, `java.home` is the folder `jre` within that.
    String toolHome = System.getProperty("application.home");
    try {
      File javaHome = new File(System.getProperty("java.home")).getCanonicalFile();
      File home = toolHome == null ? null : new File(toolHome).getCanonicalFile();
      return javaHome.equals(home) || (home != null && javaHome.equals(new File(home, "jre")));
    } catch (IOException unknown) {
      return false;
    }
  }
}
