package io.github.reannotate.plan2;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** `java -jar patch.jar PID NAME=VALUE...` */
final class Attacher {
  private Attacher() {}

  static int attach(Class<?> start, String[] args) {
    try {
      if (args.length == 0 || !args[0].matches("[1-9][0-9]*")) {
        throw new Refusal("usage: java -jar AGENT.jar PID [NAME=VALUE]... [strict] [verbose], or PID undo");
      }
      List<String> words = Arrays.asList(args).subList(1, args.length);
      // A mistaken option is refused here, before the other JVM is touched.
      new Options(words, ", nor undo");
      List<String> answer = ask(args[0], Neighbours.jarOf(start), words);
      for (String line : answer.subList(1, answer.size())) Log.report(line);
      if (answer.get(0).equals(Request.DONE)) return 0;
    } catch (InvocationTargetException failure) {
      Log.report("cannot attach to process " + args[0] + ": " + failure.getCause());
    } catch (IOException | ReflectiveOperationException | RuntimeException failure) {
      Log.report(Refusal.describe(failure));
    }
    return Launcher.REFUSED;
  }

  /** The answer alone says what happened: between JDK 8 and a later one, `loadAgent` throws even after a success. */
  private static List<String> ask(String pid, String jar, List<String> words)
      throws IOException, ReflectiveOperationException {
    Class<?> api = attachApi();
    assertIsJvm(api, pid);
    Path path = Files.createTempFile("reannotate", ".request").toAbsolutePath();
    try (Request request = new Request(path.toString())) {
      request.write(words);
      Object jvm = api.getMethod("attach", String.class).invoke(null, pid);
      String complaint = "";
      try {
        api.getMethod("loadAgent", String.class, String.class).invoke(jvm, jar, Request.PREFIX + path);
      } catch (InvocationTargetException failure) {
        complaint = " (" + failure.getCause() + ")";
      } finally {
        api.getMethod("detach").invoke(jvm);
      }
      List<String> answer = request.read();
      if (!answer.isEmpty() && Arrays.asList(Request.DONE, Request.REFUSED).contains(answer.get(0))) return answer;
      throw new Refusal("the JVM did not run the agent" + complaint + ". If it has had another agent under this file"
          + " name, give this one a new name. Otherwise check that the JVM has the module java.instrument, runs as this"
          + " user, and sees " + jar + " and " + path.getParent());
    } finally {
      Files.deleteIfExists(path);
    }
  }

  /** Attaching sends SIGQUIT, which would end a process that is no JVM. */
  private static void assertIsJvm(Class<?> api, String pid) throws IOException, ReflectiveOperationException {
    File maps = new File("/proc/" + pid + "/maps");
    if (maps.canRead() && new String(Files.readAllBytes(maps.toPath()), "ISO-8859-1").contains("/libjvm.")) return;
    for (Object known : (List<?>) api.getMethod("list").invoke(null)) {
      Class<?> descriptor = Class.forName("com.sun.tools.attach.VirtualMachineDescriptor", true, api.getClassLoader());
      if (pid.equals(descriptor.getMethod("id").invoke(known))) return;
    }
    throw new Refusal("process " + pid + " is not a JVM of this user");
  }

  /** It is a module from Java 9 on, and in `tools.jar` before. */
  private static Class<?> attachApi() throws IOException {
    URL tools = new File(System.getProperty("java.home"), "../lib/tools.jar").toURI().toURL();
    try {
      return Class.forName("com.sun.tools.attach.VirtualMachine", true, new URLClassLoader(new URL[] {tools}));
    } catch (ClassNotFoundException missing) {
      throw new Refusal("attaching needs the java of a JDK, and this one lacks the module jdk.attach;"
          + " jattach can load the agent without one");
    }
  }
}
