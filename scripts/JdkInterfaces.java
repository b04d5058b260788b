import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Prints src/language/compilers/javac/jdk-interfaces.ts. Run with the newest JDK: java scripts/JdkInterfaces.java */
public class JdkInterfaces {
  static final Set<String> OF_OBJECT = Set.of("equals/1", "hashCode/0", "toString/0");

  public static void main(String[] args) throws Exception {
    Map<String, Set<String>> packages = new TreeMap<>();
    for (ModuleDescriptor.Exports export : Object.class.getModule().getDescriptor().exports()) {
      if (export.isQualified()) continue;
      try (Stream<Path> files =
          Files.list(Path.of(URI.create("jrt:/java.base/" + export.source().replace('.', '/'))))) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          String name = file.getFileName().toString().replace(".class", "");
          Class<?> type = Class.forName(export.source() + "." + name, false, null);
          if (!type.isInterface() || type.isAnnotation() || !Modifier.isPublic(type.getModifiers())) continue;
          List<String> methods = abstractMethods(type);
          if (methods.size() > 1) continue;
          packages.computeIfAbsent(export.source(), key -> new TreeSet<>()).add(name + "=" + String.join("", methods));
        }
      }
    }
    System.out.print("// Written by scripts/JdkInterfaces.java. ");
    System.out.println("Each line is a package of java.base and its interfaces that have at");
    System.out.println("// most one abstract method, as `Name=method/number of parameters`.");
    System.out.println("export const jdkInterfaces = `");
    packages.forEach((name, types) -> System.out.println(name + " " + String.join(" ", types)));
    System.out.println("`;");
  }

  static List<String> abstractMethods(Class<?> type) {
    return Stream.of(type.getMethods())
        .filter(method -> Modifier.isAbstract(method.getModifiers()))
        .map(JdkInterfaces::describe)
        .filter(method -> !OF_OBJECT.contains(method))
        .toList();
  }

  static String describe(Method method) {
    return method.getName() + "/" + method.getParameterCount();
  }
}
