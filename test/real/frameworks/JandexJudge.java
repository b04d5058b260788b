import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import org.jboss.jandex.*;

/** Answers lines of tab-separated words: `index JANDEX_JAR VERSION FOLDER FILE` and `dump|outline INDEX FILE`. */
public class JandexJudge {
  static final Map<String, ClassLoader> releases = new HashMap<>();
  static boolean boundsAtUses;

  public static void main(String[] args) throws IOException {
    var in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      var words = line.split("\t");
      boundsAtUses = words[0].equals("dump");
      try {
        if (words[0].equals("index")) index(words[1], Integer.parseInt(words[2]), Path.of(words[3]), words[4]);
        else Files.write(Path.of(words[2]), dump(words[1]).getBytes("UTF-8"));
        System.out.println("ok");
      } catch (Exception e) {
        e.printStackTrace();
        System.out.println(e.toString().replace('\n', ' '));
      }
    }
  }

  static void index(String jar, int version, Path folder, String file) throws Exception {
    if (!releases.containsKey(jar)) {
      releases.put(jar, new URLClassLoader(new URL[] {Path.of(jar).toUri().toURL()}, null));
    }
    var loader = releases.get(jar);
    var indexer = loader.loadClass("org.jboss.jandex.Indexer").getConstructor().newInstance();
    try (var paths = Files.walk(folder)) {
      for (var path : paths.filter(each -> each.toString().endsWith(".class")).sorted().toList())
        indexer.getClass().getMethod("index", InputStream.class)
            .invoke(indexer, new ByteArrayInputStream(Files.readAllBytes(path)));
    }
    var index = indexer.getClass().getMethod("complete").invoke(indexer);
    try (var out = new FileOutputStream(file)) {
      var writer = loader.loadClass("org.jboss.jandex.IndexWriter").getConstructor(OutputStream.class).newInstance(out);
      if (version == 0) writer.getClass().getMethod("write", index.getClass()).invoke(writer, index);
      else writer.getClass().getMethod("write", index.getClass(), int.class).invoke(writer, index, version);
    }
  }

  static String dump(String file) throws Exception {
    var reader = new IndexReader(new ByteArrayInputStream(Files.readAllBytes(Path.of(file))));
    var index = reader.read();
    var lines = new ArrayList<>(List.of("version " + reader.getIndexVersion()));
    var classes = new ArrayList<>(index.getKnownClasses());
    for (var module : index.getKnownModules()) {
      classes.add(module.moduleInfoClass());
      lines.add(row(module, module.requires(), module.exports(), module.opens(), module.uses(), module.provides(),
          module.packages()));
    }
    for (var c : classes) {
      lines.add(row(c, c.flags(), c.hasNoArgsConstructor(), type(c.superClassType()), types(c.interfaceTypes()),
          types(c.typeParameters(), true), c.nestingType(), c.enclosingClass(), c.enclosingMethod(),
          c.enclosingClassAlways(),
          c.simpleName(), new TreeSet<>(c.memberClasses()), new TreeSet<>(c.permittedSubclasses())));
      lines.add(row(c, "order",
          c.methodsInDeclarationOrder().stream().map(m -> m.name() + m.parametersCount()).toList(),
          c.methods().stream().map(m -> m.name() + m.parametersCount()).toList(),
          c.fieldsInDeclarationOrder().stream().map(f -> f.name()).toList()));
      for (var list : c.annotationsMap().values()) lines.add(row(c, "has", annotations(list)));
      for (var f : c.fields()) lines.add(row(c, f.name(), f.flags(), type(f.type()), annotations(f.annotations())));
      for (var r : c.recordComponents()) lines.add(row(c, r.name(), type(r.type()), annotations(r.annotations())));
      for (var m : c.methods())
        lines.add(row(c, m.name(), m.flags(), types(m.typeParameters(), true), type(m.receiverType()),
            type(m.returnType()),
            types(m.parameterTypes()), types(m.descriptorParameterTypes()), types(m.exceptions()), m.defaultValue(),
            m.parameters().stream().map(p -> p.name()).toList(), annotations(m.annotations()),
            c.method(m.name(), m.parameterTypes()) != null));
    }
    for (var name : List.of("annotations", "subclasses", "subinterfaces", "implementors", "users")) {
      var field = Index.class.getDeclaredField(name);
      field.setAccessible(true);
      ((Map<?, ?>) field.get(index)).forEach((key, items) -> {
        for (var item : (Object[]) items)
          if (item != null) {
            lines.add(row(name, key, item instanceof AnnotationInstance a ? annotations(List.of(a)) : item));
          }
      });
    }
    return lines.stream().map(line -> line.replace('\n', ' ')).sorted().collect(Collectors.joining("\n"));
  }

  static String row(Object... parts) {
    return Arrays.toString(parts);
  }

  static String annotations(Collection<AnnotationInstance> list) {
    return list.stream().map(a -> row(a.name(), a.values(), a.values().stream().map(v -> v.kind()).toList(),
        a.runtimeVisible(), target(a.target()))).toList().toString();
  }

  static String target(AnnotationTarget target) {
    if (target instanceof TypeTarget t)
      return row(t.usage(), t instanceof PositionBasedTypeTarget p ? p.position() : t.asEmpty().isReceiver(),
          t instanceof TypeParameterBoundTypeTarget b ? b.boundPosition() : "", type(t.target(), false),
          target(t.enclosingTarget()));
    if (target instanceof MethodParameterInfo p) return row(p.position(), target(p.method()));
    if (target instanceof MethodInfo m) return row(m.declaringClass(), m.name(), m.parametersCount());
    if (target instanceof FieldInfo f) return row(f.declaringClass(), f.name());
    return target instanceof RecordComponentInfo r ? row(r.declaringClass(), r.name(), "component")
        : String.valueOf(target);
  }

  static String types(List<? extends Type> list) {
    return types(list, boundsAtUses);
  }

  static String types(List<? extends Type> list, boolean bounds) {
    return list.stream().map(each -> type(each, bounds)).toList().toString();
  }

  static String type(Type type) {
    return type(type, boundsAtUses);
  }

  /**
   * In an annotation's target, Jandex may give a variable the bounds of another method's, so they are left out there.
   */
  static String type(Type type, boolean bounds) {
    if (type == null) return "none";
    return type.kind() + annotations(type.annotations()) + switch (type.kind()) {
      case ARRAY -> row(type.asArrayType().dimensions(), type(type.asArrayType().constituent(), bounds));
      case PARAMETERIZED_TYPE -> row(type.name(), type(type.asParameterizedType().owner(), bounds),
          types(type.asParameterizedType().arguments(), bounds));
      case TYPE_VARIABLE ->
          row(type.asTypeVariable().identifier(), bounds ? types(type.asTypeVariable().bounds()) : "");
      case UNRESOLVED_TYPE_VARIABLE -> type.asUnresolvedTypeVariable().identifier();
      case TYPE_VARIABLE_REFERENCE -> row(type.asTypeVariableReference().follow().identifier(), type.name());
      case WILDCARD_TYPE ->
          row(type(type.asWildcardType().extendsBound(), bounds), type(type.asWildcardType().superBound(), bounds));
      default -> type.name().toString();
    };
  }
}
