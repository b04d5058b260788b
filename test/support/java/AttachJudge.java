import com.sun.tools.attach.VirtualMachine;
import java.io.*;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;

/**
 * A live JVM, of Java 8 or later, that attaches agents to itself through the attach API. A request is a line with
 * tab-separated fields, and the answer is a file for each step.
 */
public final class AttachJudge {
  private AttachJudge() {}

  public static void main(String[] args) throws Exception {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      String[] fields = line.split("\t");
      Path answers = Paths.get(fields[0]);
      boolean isClean = unloads(rebuilt(answers, fields[1], fields[2]))
          && unloads(live(answers, fields[3], fields[4], fields[2], fields[5]));
      // The next twin has classes of the same names, which this one's must not be taken for.
      System.out.println(isClean ? "clean" : "used");
    }
  }

  private static WeakReference<?> rebuilt(Path answers, String classPath, String names) throws Exception {
    try (URLClassLoader loader = loaderOf(classPath)) {
      describe(answers.resolve("expected"), loader, names);
      return new WeakReference<>(loader);
    }
  }

  private static WeakReference<?> live(Path answers, String classPath, String oldNames, String newNames, String agent)
      throws Exception {
    try (URLClassLoader loader = loaderOf(classPath)) {
      describe(answers.resolve("before"), loader, oldNames);
      boolean isAttached = load(answers.resolve("attach"), agent, "");
      describe(answers.resolve("attached"), loader, isAttached ? newNames : oldNames);
      if (isAttached) load(answers.resolve("undo"), agent, "undo");
      describe(answers.resolve("undone"), loader, oldNames);
      return new WeakReference<>(loader);
    }
  }

  /** Whether the agent has run without a complaint. What it prints goes to `log`. */
  private static boolean load(Path log, String agent, String options) throws Exception {
    VirtualMachine self = VirtualMachine.attach(ManagementFactory.getRuntimeMXBean().getName().split("@")[0]);
    try (PrintStream printed = new PrintStream(log.toFile(), "UTF-8")) {
      System.setErr(printed);
      self.loadAgent(agent, options);
      return true;
    } catch (com.sun.tools.attach.AgentInitializationException refused) {
      return false;
    } finally {
      self.detach();
    }
  }

  private static void describe(Path file, ClassLoader loader, String names) throws Exception {
    Set<String> lines = new TreeSet<>();
    for (String name : names.split(" ")) lines.addAll(Reflection.of(Class.forName(name, false, loader)));
    Files.write(file, String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
  }

  private static URLClassLoader loaderOf(String classPath) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String path : classPath.split(File.pathSeparator)) urls.add(new File(path).toURI().toURL());
    return new URLClassLoader(urls.toArray(new URL[0]));
  }

  private static boolean unloads(WeakReference<?> loader) {
    for (int round = 0; round < 3 && loader.get() != null; round++) System.gc();
    return loader.get() == null;
  }
}
