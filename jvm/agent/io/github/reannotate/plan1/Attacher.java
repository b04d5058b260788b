package io.github.reannotate.plan1;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;

/** `java -jar patch.jar PID NAME=VALUE...` */
final class Attacher {
  /** Begins the answer. No word of a request can be this one, since the options would refuse it. */
  static final String ANSWER = "answer";

  private Attacher() {}

  static int attach(Class<?> start, String[] args) {
    try {
      if (args.length == 0 || !args[0].matches("[1-9][0-9]*")) {
        throw new Refusal("usage: java -jar AGENT.jar PID [NAME=VALUE]... [strict] [verbose]");
      }
      List<String> words = Arrays.asList(args).subList(1, args.length);
      // A mistaken option is refused here, before the other JVM is touched.
      new Options(words);
      String jar = new File(start.getProtectionDomain().getCodeSource().getLocation().toURI()).getPath();
      String refusal = ask(args[0], jar, words);
      if (refusal.isEmpty()) return 0;
      Refusal.report(refusal);
    } catch (InvocationTargetException failure) {
      Refusal.report("cannot attach to process " + args[0] + ": " + failure.getCause());
    } catch (IOException | ReflectiveOperationException | URISyntaxException | RuntimeException failure) {
      Refusal.report(Refusal.describe(failure));
    }
    return Launcher.REFUSED;
  }

  private static String ask(String pid, String jar, List<String> words)
      throws IOException, ReflectiveOperationException {
    Class<?> api = attachApi();
    assertIsJvm(api, pid);
    File request = Files.createTempFile("reannotate", ".request").toFile();
    try {
      Launcher.writeWords(request.getPath(), words);
      Object jvm = api.getMethod("attach", String.class).invoke(null, pid);
      try {
        api.getMethod("loadAgent", String.class, String.class).invoke(jvm, jar, request.getAbsolutePath());
      } finally {
        api.getMethod("detach").invoke(jvm);
      }
      List<String> answer = Launcher.readWords(request.getPath());
      boolean isAnswer = answer.size() == 2 && answer.get(0).equals(ANSWER);
      return isAnswer ? answer.get(1) : "the JVM did not answer; it must run as this user and see " + request;
    } finally {
      Files.deleteIfExists(request.toPath());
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
      throw new Refusal("attaching needs the java of a JDK, and this one lacks the module jdk.attach");
    }
  }
}
