import java.lang.module.ModuleDescriptor;
import java.lang.reflect.*;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** Prints src/resolve/jdk-types.ts. Run it with the newest JDK: java scripts/JdkTypes.java */
public class JdkTypes {
  public static void main(String[] args) throws Exception {
    Map<String, List<Class<?>>> packages = new TreeMap<>();
    for (Module module : ModuleLayer.boot().modules()) {
      if (!module.getName().startsWith("java.")) continue;
      for (ModuleDescriptor.Exports export : module.getDescriptor().exports()) {
        if (export.isQualified() || !export.source().startsWith("java.")) continue;
        Path folder = Path.of(URI.create("jrt:/" + module.getName() + "/" + export.source().replace('.', '/')));
        try (Stream<Path> files = Files.list(folder)) {
          for (Path file : files.filter(path -> path.toString().endsWith(".class")).sorted().toList()) {
            String name = export.source() + "." + file.getFileName().toString().replace(".class", "");
            Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
            boolean wanted = module.getName().equals("java.base") || type.isEnum();
            if (wanted && isPublic(type) && !type.isAnnotation()) {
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
