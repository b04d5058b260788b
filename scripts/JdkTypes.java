import com.sun.source.util.JavacTask;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.*;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.ToolProvider;

/** Prints src/language/resolve/types/jdk-types.ts. Run it with the newest JDK: java scripts/JdkTypes.java */
public class JdkTypes {
  public static void main(String[] args) throws Exception {
    Map<String, List<Class<?>>> packages = new TreeMap<>();
    for (Module module : ModuleLayer.boot().modules()) {
      if (!module.getName().startsWith("java.")) continue;
      for (ModuleDescriptor.Exports export : module.getDescriptor().exports()) {
        boolean isBase = module.getName().equals("java.base");
        if (export.isQualified() || !(isBase || export.source().startsWith("java."))) continue;
        Path folder = Path.of(URI.create("jrt:/" + module.getName() + "/" + export.source().replace('.', '/')));
        try (Stream<Path> files = Files.list(folder)) {
          for (Path file : files.filter(path -> path.toString().endsWith(".class")).sorted().toList()) {
            String name = export.source() + "." + file.getFileName().toString().replace(".class", "");
            Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
            if ((isBase || type.isEnum()) && isPublic(type) && !type.isAnnotation()) {
              packages.computeIfAbsent(export.source(), key -> new ArrayList<>()).add(type);
            }
          }
        }
      }
    }
    System.out.println("// Written by scripts/JdkTypes.java from JDK " + Runtime.version().feature()
        + "; builtins.ts gives the format.");
    System.out.println("export const jdkTypes = `");
    packages.forEach((name, types) ->
        System.out.println(name + " " + types.stream().map(JdkTypes::describe).collect(Collectors.joining(" "))));
    System.out.println("`;");
    printConstants(packages.values().stream().flatMap(List::stream).toList());
  }

  /** Asks the compiler, since reflection cannot tell a constant from a field that is set at run time. */
  static void printConstants(List<Class<?>> types) {
    JavacTask task = (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, null, null, null, null);
    Elements elements = task.getElements();
    System.out.println("export const jdkConstants = `");
    for (Class<?> type : types) {
      TypeElement element = elements.getTypeElement(type.getCanonicalName());
      String constants = ElementFilter.fieldsIn(element.getEnclosedElements()).stream()
          .filter(field -> field.getConstantValue() != null)
          .filter(field -> field.getModifiers().contains(javax.lang.model.element.Modifier.PUBLIC))
          .map(JdkTypes::describeConstant).collect(Collectors.joining(" "));
      if (!constants.isEmpty()) System.out.println(type.getName() + " " + constants);
    }
    System.out.println("`;");
  }

  static String describeConstant(VariableElement field) {
    Object value = field.getConstantValue();
    String start = field.getSimpleName() + ":" + (value instanceof String ? "string" : field.asType()) + ":";
    if (value instanceof String text) {
      return start + URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
    if (value instanceof Character character) return start + (int) character;
    return start + (value instanceof Float number ? (Object) number.doubleValue() : value);
  }

  static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
  }

  static String describe(Class<?> type) {
    String name = type.getName().substring(type.getPackageName().length() + 1);
    if (type.isEnum()) {
      return name + "=" + Stream.of(type.getDeclaredFields())
          .filter(Field::isEnumConstant).map(Field::getName)
          .collect(Collectors.joining(","));
    }
    String supertypes = publicSupertypes(type).distinct().map(supertype -> shortName(supertype, type))
        .collect(Collectors.joining(","));
    int parameters = type.getTypeParameters().length;
    return name + (parameters > 0 ? "<" + parameters : "") + (supertypes.isEmpty() ? "" : ":" + supertypes);
  }

  static Stream<Class<?>> publicSupertypes(Class<?> type) {
    return Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(supertype -> supertype != Object.class)
        .flatMap(supertype -> isPublic(supertype) && supertype.getName().startsWith("java")
            ? Stream.of(supertype) : publicSupertypes(supertype));
  }

  static String shortName(Class<?> supertype, Class<?> of) {
    return supertype.getPackageName().equals(of.getPackageName())
        ? supertype.getName().substring(of.getPackageName().length() + 1)
        : supertype.getName();
  }
}
