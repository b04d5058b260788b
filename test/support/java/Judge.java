import java.io.*;
import java.lang.annotation.Annotation;
import java.lang.instrument.*;
import java.lang.reflect.*;
import java.lang.reflect.Proxy;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.file.*;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.jar.*;
import java.util.spi.ToolProvider;
import java.util.stream.*;
import java.util.zip.*;

/**
 * One JVM that answers many tests. A request is a line of words and an answer is a status and a word. Each word is
 * UTF-16 in Base64, so that a lone surrogate survives the trip.
 */
public class Judge {
  public static void main(String[] args) throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in));
    PrintStream answers = System.out;
    for (String line; (line = requests.readLine()) != null; answers.flush()) {
      List<String> words = Arrays.stream(line.split(" ", -1)).map(Judge::decode).toList();
      try {
        answers.println("ok " + encode(answer(words.get(0), words.subList(1, words.size()))));
      } catch (Throwable failure) {
        Throwable cause = failure;
        while (cause instanceof InvocationTargetException) cause = cause.getCause();
        answers.println("failed " + encode(cause.toString()));
      }
    }
  }

  static String answer(String question, List<String> args) throws Exception {
    return switch (question) {
      case "reflect" -> reflect(loaderOf(args.get(0)), args.subList(1, args.size()));
      case "reflectWithAgent" -> reflect(loaderWithAgent(args.get(0), args.get(1)), args.subList(2, args.size()));
      case "transform" -> transform(args.get(0), args.get(1), args.get(2));
      case "mutate" -> mutate(args.get(0), args.get(1), args.get(2));
      case "run" -> run(args.get(0), args.get(1));
      case "ZipFile" -> readZipFile(args.get(0));
      case "JarInputStream" -> readJarStream(args.get(0), Integer.parseInt(args.get(1)));
      case "ZipInputStream" -> readZipStream(args.get(0), Integer.parseInt(args.get(1)));
      case "ZipOutputStream" -> writeZip(args.get(0), args.subList(1, args.size()));
      case "properties" -> readProperties(args.get(0));
      case "modules" -> copyModules(args.get(0));
      default -> tool(question, args);
    };
  }

  static String tool(String name, List<String> args) {
    var text = new StringWriter();
    var out = new PrintWriter(text, true);
    int status = ToolProvider.findFirst(name).orElseThrow().run(out, out, args.toArray(String[]::new));
    if (status != 0) throw new IllegalStateException(name + " ended with " + status + ":\n" + text);
    return text.toString();
  }

  static URLClassLoader loaderOf(String classPath) throws IOException {
    var urls = new ArrayList<URL>();
    for (String path : classPath.split(File.pathSeparator)) urls.add(Path.of(path).toUri().toURL());
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** Runs an agent's `premain` and gives its transformers as one, so that one JVM can try many agents. */
  static ClassFileTransformer transformerOf(String agent) throws Exception {
    var registered = new ArrayList<ClassFileTransformer>();
    Object instrumentation =
        Proxy.newProxyInstance(null, new Class<?>[] {Instrumentation.class}, (self, method, args) -> {
      if (method.getName().equals("addTransformer")) registered.add((ClassFileTransformer) args[0]);
      return method.getName().equals("getAllLoadedClasses") ? new Class<?>[0] : null;
    });
    try (var jar = new JarFile(agent)) {
      Class<?> start = loaderOf(agent).loadClass(jar.getManifest().getMainAttributes().getValue("Premain-Class"));
      start.getMethod("premain", String.class, Instrumentation.class).invoke(null, null, instrumentation);
    }
    return new ClassFileTransformer() {
      @Override
      public byte[] transform(ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes)
          throws IllegalClassFormatException {
        byte[] result = bytes;
        for (ClassFileTransformer each : registered) {
          result = Objects.requireNonNullElse(each.transform(loader, name, type, domain, result), result);
        }
        return result == bytes ? null : result;
      }
    };
  }

  static URLClassLoader loaderWithAgent(String agent, String classPath) throws Exception {
    ClassFileTransformer transformer = transformerOf(agent);
    return new URLClassLoader(loaderOf(classPath).getURLs(), loaderOf(agent)) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        String path = name.replace('.', '/');
        URL found = findResource(path + ".class");
        if (found == null) throw new ClassNotFoundException(name);
        try (InputStream stream = found.openStream()) {
          byte[] bytes = stream.readAllBytes();
          bytes = Objects.requireNonNullElse(transformer.transform(this, path, null, null, bytes), bytes);
          return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException | IllegalClassFormatException failure) {
          throw new IllegalStateException(failure);
        }
      }
    };
  }

  /** Writes a JAR of the classes as an agent makes them. */
  static String transform(String agent, String from, String to) throws Exception {
    ClassFileTransformer transformer = transformerOf(agent);
    try (var in = new ZipFile(from);
        var out = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(to)))) {
      out.setLevel(0);
      for (ZipEntry entry : in.stream().filter(each -> each.getName().endsWith(".class")).toList()) {
        byte[] bytes = in.getInputStream(entry).readAllBytes();
        String name = entry.getName().replaceAll("^META-INF/versions/\\d+/|\\.class$", "");
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(Objects.requireNonNullElse(transformer.transform(null, name, null, null, bytes), bytes));
      }
    }
    return "";
  }

  /** Gives an agent damaged forms of a class. Says how many it patched, how many it left, and how many it reported. */
  static String mutate(String agent, String name, String file) throws Exception {
    ClassFileTransformer transformer = transformerOf(agent);
    byte[] sound = Files.readAllBytes(Path.of(file));
    var random = new Random(1);
    var reports = new ByteArrayOutputStream();
    PrintStream error = System.err;
    System.setErr(new PrintStream(reports));
    int[] outcomes = new int[2];
    try {
      for (int round = 0; round < 20_000; round++) {
        byte[] bytes = Arrays.copyOf(sound, round % 10 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
        for (int left = random.nextInt(4); left >= 0; left--) {
          bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        outcomes[transformer.transform(null, name, null, null, bytes) == null ? 1 : 0]++;
      }
    } finally {
      System.setErr(error);
    }
    return outcomes[0] + " " + outcomes[1] + " " + reports.toString().lines().count();
  }

  static String run(String classPath, String mainClass) throws Exception {
    var printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, "UTF-8"));
    try (var loader = loaderOf(classPath)) {
      Thread.currentThread().setContextClassLoader(loader);
      Method main = loader.loadClass(mainClass).getMethod("main", String[].class);
      main.setAccessible(true);
      main.invoke(null, (Object) new String[0]);
    }
    return printed.toString("UTF-8");
  }

  /** All that reflection says of the classes, which it verifies on the way. */
  static String reflect(URLClassLoader loader, List<String> names) throws Exception {
    var lines = new TreeSet<String>();
    try (loader) {
      for (String name : names) {
        Class<?> type = Class.forName(name, false, loader);
        lines.add(type.toGenericString() + " in " + type.getDeclaringClass() + " " + describe(type)
            + type.getAnnotatedSuperclass() + Arrays.toString(type.getAnnotatedInterfaces()));
        for (Field field : type.getDeclaredFields()) {
          lines.add(field.toGenericString() + describe(field) + field.getAnnotatedType());
        }
        for (RecordComponent part : type.isRecord() ? type.getRecordComponents() : new RecordComponent[0]) {
          lines.add(name + " " + part + describe(part) + part.getAnnotatedType());
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) lines.add(describe(constructor, null));
        for (Method method : type.getDeclaredMethods()) lines.add(describe(method, method.getDefaultValue()));
      }
    }
    return String.join("\n", lines);
  }

  static String describe(Executable method, Object defaultValue) {
    return method.toGenericString() + describe(method) + Arrays.deepToString(method.getParameterAnnotations())
        + method.getAnnotatedReturnType() + Arrays.deepToString(new Object[] {defaultValue});
  }

  static String describe(AnnotatedElement element) {
    // A compiler's own description of the class has judges of its own.
    return Arrays.stream(element.getAnnotations()).map(Annotation::toString)
        .filter(text -> !text.startsWith("@kotlin.Metadata(") && !text.startsWith("@scala.reflect.Scala"))
        .sorted().toList().toString();
  }

  static String readZipFile(String path) throws IOException {
    var text = new StringBuilder();
    try (var zip = new ZipFile(new File(path), java.nio.charset.StandardCharsets.ISO_8859_1)) {
      for (var entries = zip.entries(); entries.hasMoreElements(); ) {
        ZipEntry entry = entries.nextElement();
        text.append(describe(entry, zip.getInputStream(entry)));
      }
    }
    return text.toString();
  }

  static String readJarStream(String path, int skipped) throws IOException {
    var text = new StringBuilder();
    try (var file = new BufferedInputStream(new FileInputStream(path))) {
      file.skipNBytes(skipped);
      var jar = new JarInputStream(file);
      if (jar.getManifest() != null) text.append("manifest\n");
      for (ZipEntry entry; (entry = jar.getNextEntry()) != null; ) text.append(describe(entry, jar));
    }
    return text.toString();
  }

  static String readZipStream(String path, int skipped) throws IOException {
    var text = new StringBuilder();
    try (var file = new BufferedInputStream(new FileInputStream(path))) {
      file.skipNBytes(skipped);
      var zip = new ZipInputStream(file);
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) text.append(describe(entry, zip));
    }
    return text.toString();
  }

  static String describe(ZipEntry entry, InputStream content) throws IOException {
    var checked = new CheckedInputStream(content, new CRC32());
    checked.transferTo(OutputStream.nullOutputStream());
    if (checked.getChecksum().getValue() != entry.getCrc()) throw new ZipException("wrong CRC of " + entry);
    return entry.getName() + "\t" + entry.getMethod() + "\t" + entry.getCrc() + "\n";
  }

  /** Each entry is three words: its name, its content as Latin-1, and "stored" or "deflated". */
  static String writeZip(String path, List<String> entries) throws IOException {
    try (var zip = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(path)))) {
      zip.setComment("the archive's comment");
      for (int at = 0; at < entries.size(); at += 3) {
        var entry = new ZipEntry(entries.get(at));
        byte[] content = entries.get(at + 1).getBytes("ISO-8859-1");
        entry.setComment("comment " + at);
        entry.setExtra(new byte[] {0x34, 0x12, 3, 0, 1, 2, 3});
        entry.setTime(1_500_000_000_000L);
        if (entries.get(at + 2).equals("stored")) {
          var crc = new CRC32();
          crc.update(content);
          entry.setMethod(ZipEntry.STORED);
          entry.setSize(content.length);
          entry.setCrc(crc.getValue());
        }
        zip.putNextEntry(entry);
        zip.write(content);
      }
    }
    return "";
  }

  static String readProperties(String text) throws IOException {
    var properties = new Properties();
    properties.load(new StringReader(text));
    return properties.entrySet().stream().map(e -> e.getKey() + "\0" + e.getValue()).collect(Collectors.joining("\1"));
  }

  /** Copies every class of this JDK into a JAR. */
  static String copyModules(String jar) throws IOException {
    Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
    try (var zip = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(jar)));
        Stream<Path> paths = Files.walk(modules)) {
      zip.setLevel(1);
      for (Path path : paths.filter(each -> each.toString().endsWith(".class")).distinct().toList()) {
        zip.putNextEntry(new ZipEntry(modules.relativize(path).toString()));
        Files.copy(path, zip);
      }
    }
    return "";
  }

  static String decode(String word) {
    return ByteBuffer.wrap(Base64.getDecoder().decode(word)).asCharBuffer().toString();
  }

  static String encode(String text) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * text.length());
    bytes.asCharBuffer().put(text);
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
