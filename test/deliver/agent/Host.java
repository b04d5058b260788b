import io.github.reannotate.Agent;
import io.github.reannotate.Scope;
import java.io.*;
import java.lang.instrument.*;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.concurrent.*;

/**
 * An application of Java 8 that answers each line of commands with one line. A class is named as `t.C`, or as
 * `FOLDER!t.C` for a class loader of that folder. As an agent, this is a weaver that keeps the classes that it sees.
 */
public final class Host {
  private static final Map<String, FolderLoader> LOADERS = new HashMap<>();
  private static final Map<String, String> WOVEN = new ConcurrentHashMap<>();
  private static final Deque<Scope> SCOPES = new ArrayDeque<>();
  private static final List<Object> KEPT = new ArrayList<>();
  private static Instrumentation instrumentation;

  private Host() {}

  public static void premain(String options, Instrumentation given) {
    instrumentation = given;
    given.addTransformer(new ClassFileTransformer() {
      @Override
      public byte[] transform(ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
        if (name != null && name.startsWith("t/")) WOVEN.put(name, new String(bytes, StandardCharsets.ISO_8859_1));
        return null;
      }
    });
  }

  public static void main(String[] args) throws IOException {
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      try {
        System.out.println(answer(line.split("\t")));
      } catch (Throwable failure) {
        System.out.println(failure);
      }
    }
  }

  private static Object answer(String[] words) throws Exception {
    switch (words[0]) {
      case "describe":
        return String.join("\t", Reflection.of(find(words[1])));
      case "package":
        return Arrays.toString(find(words[1]).getPackage().getAnnotations());
      case "load":
        return find(words[1]).getName();
      case "initialise":
        return Class.forName(words[1]).getName();
      case "keep":
        return KEPT.add(find(words[1]).getDeclaredMethods()[0]);
      case "kept":
        return Arrays.toString(((Method) KEPT.get(0)).getAnnotations());
      case "set":
        return Agent.set(words[1], words.length > 2 ? words[2] : null);
      case "with":
        return SCOPES.add(Agent.with(words[1], words[2]));
      case "close":
        SCOPES.removeLast().close();
        return "closed";
      case "closeOldest":
        SCOPES.removeFirst().close();
        return "closed";
      case "woven":
        return WOVEN.get(words[1]).contains(words[2]);
      case "retransform":
        instrumentation.retransformClasses(find(words[1]));
        return "done";
      case "redefine":
        instrumentation.redefineClasses(new ClassDefinition(find(words[1]), Files.readAllBytes(Paths.get(words[2]))));
        return "done";
      case "defineNameless":
        return loaderOf(words[1]).defineNameless(Files.readAllBytes(Paths.get(words[2]))).getName();
      case "defineHidden":
        return KEPT.add(defineHidden(find(words[1]), Files.readAllBytes(Paths.get(words[2]))));
      case "loadSlowly":
        return loaderOf(words[1]).loadSlowly(words[2]);
      default:
        throw new IllegalArgumentException(words[0]);
    }
  }

  private static Class<?> find(String name) throws Exception {
    String[] parts = name.split("!");
    return parts.length == 1 ? Host.class.getClassLoader().loadClass(name) : loaderOf(parts[0]).loadClass(parts[1]);
  }

  private static FolderLoader loaderOf(String folder) throws IOException {
    if (!LOADERS.containsKey(folder)) LOADERS.put(folder, new FolderLoader(folder));
    return LOADERS.get(folder);
  }

  private static Object defineHidden(Class<?> neighbour, byte[] bytes) throws ReflectiveOperationException {
    Class<?> api = MethodHandles.Lookup.class;
    Object lookup = MethodHandles.class.getMethod("privateLookupIn", Class.class, api)
        .invoke(null, neighbour, MethodHandles.lookup());
    Object options = Array.newInstance(Class.forName(api.getName() + "$ClassOption"), 0);
    return api.getMethod("defineHiddenClass", byte[].class, boolean.class, options.getClass())
        .invoke(lookup, bytes, false, options);
  }

  /** It looks in its folder first, as a web application's loader does, and claims to equal any other loader. */
  private static final class FolderLoader extends URLClassLoader {
    private volatile CountDownLatch defining;

    FolderLoader(String folder) throws IOException {
      super(new URL[] {new File(folder).toURI().toURL()});
    }

    Class<?> defineNameless(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }

    /** Returns while another thread is in the middle of defining the class, and will be for a second. */
    boolean loadSlowly(String name) throws InterruptedException {
      defining = new CountDownLatch(1);
      new Thread(new FutureTask<>(() -> loadClass(name))).start();
      return defining.await(1, TimeUnit.MINUTES);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (defining != null && defining.getCount() > 0 && name.equals("java.lang.Object")) {
        defining.countDown();
        try {
          Thread.sleep(1000);
        } catch (InterruptedException stopped) {
          throw new IllegalStateException(stopped);
        }
      }
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) return loaded;
      return findResource(name.replace('.', '/') + ".class") != null ? findClass(name) : super.loadClass(name, false);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof FolderLoader;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
