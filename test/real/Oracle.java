import java.io.*;
import java.lang.classfile.*;
import java.lang.classfile.attribute.*;
import java.lang.constant.ClassDesc;
import java.lang.reflect.AccessFlag;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import java.util.zip.*;

/** What java.lang.classfile and the verifier say of JARs. It needs JDK 24 or later. */
public class Oracle {
  static final String MARK = "Lmark/Mark;";
  static final PrintWriter out = new PrintWriter(new BufferedOutputStream(System.out, 1 << 16));

  public static void main(String[] args) throws Exception {
    List<String> paths = Arrays.asList(args).subList(2, args.length);
    switch (args[0]) {
      case "list" -> {
        for (String jar : paths) {
          var lines = new ArrayList<String>();
          classesIn(jar).forEach((entry, bytes) ->
              list(ClassFile.of().parse(bytes)).forEach(line -> lines.add(hex(entry) + " " + line)));
          Files.write(Path.of(args[1]).resolve(Path.of(jar).getFileName()), lines);
        }
      }
      case "compare" -> {
        for (String jar : paths) {
          compare(classesIn(jar), classesIn(Path.of(args[1]).resolve(Path.of(jar).getFileName()).toString()));
        }
      }
      case "blanked" -> {
        for (String jar : paths) {
          blanked(classesIn(jar), classesIn(Path.of(args[1]).resolve(Path.of(jar).getFileName()).toString()));
        }
      }
      case "load" -> load(args[1], paths);
      default -> throw new IllegalArgumentException(args[0]);
    }
    out.flush();
  }

  static Map<String, byte[]> classesIn(String jar) throws IOException {
    var classes = new LinkedHashMap<String, byte[]>();
    try (var zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".class")) classes.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return classes;
  }

  /** A line for each annotation: its place, whether it is visible, and its values. */
  static List<String> list(ClassModel model) {
    var lines = new ArrayList<String>();
    list(model, "", lines);
    for (FieldModel field : model.fields()) list(field, "#" + field.fieldName(), lines);
    for (var record : model.findAttributes(Attributes.record())) {
      for (RecordComponentInfo component : record.components()) list(component, "#" + component.name(), lines);
    }
    for (MethodModel method : model.methods()) {
      // The parameters of a constructor are counted as in the source, which this API does not tell.
      String place = "#" + method.methodName()
          + (method.methodName().equalsString("<init>") ? "" : method.methodTypeSymbol()
          .parameterList().stream().map(Oracle::name).collect(Collectors.joining(", ", "(", ")")));
      list(method, place, lines);
      method.code().ifPresent(code -> list(code, place, lines));
    }
    return lines;
  }

  static void list(AttributedElement element, String place, List<String> lines) {
    for (Attribute<?> attribute : element.attributes()) {
      boolean visible = attribute.attributeName().stringValue().startsWith("RuntimeVisible");
      List<Annotation> own = List.of();
      List<List<Annotation>> table = List.of();
      List<TypeAnnotation> inTypes = List.of();
      switch (attribute) {
        case RuntimeVisibleAnnotationsAttribute a -> own = a.annotations();
        case RuntimeInvisibleAnnotationsAttribute a -> own = a.annotations();
        case RuntimeVisibleParameterAnnotationsAttribute a -> table = a.parameterAnnotations();
        case RuntimeInvisibleParameterAnnotationsAttribute a -> table = a.parameterAnnotations();
        case RuntimeVisibleTypeAnnotationsAttribute a -> inTypes = a.annotations();
        case RuntimeInvisibleTypeAnnotationsAttribute a -> inTypes = a.annotations();
        default -> {}
      }
      for (Annotation each : own) lines.add(hex(place) + " " + visible + " " + text(each));
      for (int index = 0; index < table.size(); index++) {
        for (Annotation each : table.get(index)) {
          lines.add(hex(place + parameter(place, index)) + " " + visible + " " + text(each));
        }
      }
      for (TypeAnnotation each : inTypes) {
        lines.add(hex(place + position(each, place, element)) + " " + visible + " " + text(each.annotation()));
      }
    }
  }

  static String parameter(String place, int index) {
    return place.equals("#<init>") ? "[]" : "[" + index + "]";
  }

  static String position(TypeAnnotation annotation, String place, AttributedElement element) {
    java.util.function.ToIntFunction<Label> at = label -> ((CodeAttribute) element).labelToBci(label);
    String name = switch (annotation.targetInfo().targetType()) {
      case FIELD -> "type";
      case METHOD_RETURN -> "return";
      case METHOD_RECEIVER -> "receiver";
      case LOCAL_VARIABLE -> "local";
      case RESOURCE_VARIABLE -> "resource";
      case CONSTRUCTOR_REFERENCE -> "new-ref";
      case METHOD_REFERENCE -> "method-ref";
      case CONSTRUCTOR_INVOCATION_TYPE_ARGUMENT -> "new-argument";
      case METHOD_INVOCATION_TYPE_ARGUMENT -> "call-argument";
      case CONSTRUCTOR_REFERENCE_TYPE_ARGUMENT -> "new-ref-argument";
      case METHOD_REFERENCE_TYPE_ARGUMENT -> "method-ref-argument";
      default -> annotation.targetInfo().targetType().name().toLowerCase();
    };
    String target = switch (annotation.targetInfo()) {
      case TypeAnnotation.TypeParameterTarget t -> ":type-parameter(" + t.typeParameterIndex() + ")";
      case TypeAnnotation.SupertypeTarget t ->
          t.supertypeIndex() == 65535 ? ":extends" : ":implements(" + t.supertypeIndex() + ")";
      case TypeAnnotation.TypeParameterBoundTarget t -> ":bound(" + t.typeParameterIndex() + "," + t.boundIndex() + ")";
      case TypeAnnotation.EmptyTarget t -> ":" + name;
      case TypeAnnotation.FormalParameterTarget t -> parameter(place, t.formalParameterIndex()) + ":type";
      case TypeAnnotation.ThrowsTarget t -> ":throws(" + t.throwsTargetIndex() + ")";
      case TypeAnnotation.CatchTarget t -> ":catch(" + t.exceptionTableIndex() + ")";
      case TypeAnnotation.OffsetTarget t -> ":" + name + "(" + at.applyAsInt(t.target()) + ")";
      case TypeAnnotation.TypeArgumentTarget t ->
          ":" + name + "(" + at.applyAsInt(t.target()) + "," + t.typeArgumentIndex() + ")";
      case TypeAnnotation.LocalVarTarget t -> ":" + name + (t.table().isEmpty() ? "" : t.table().stream()
          .map(r -> at.applyAsInt(r.startLabel()) + ","
              + (at.applyAsInt(r.endLabel()) - at.applyAsInt(r.startLabel())) + "," + r.index())
          .collect(Collectors.joining(",", "(", ")")));
    };
    return target + annotation.targetPath().stream().map(step -> switch (step.typePathKind()) {
      case ARRAY -> "/element";
      case INNER_TYPE -> "/inner";
      case WILDCARD -> "/bound";
      case TYPE_ARGUMENT -> "/" + step.typeArgumentIndex();
    }).collect(Collectors.joining());
  }

  static String text(Annotation annotation) {
    return name(annotation.classSymbol()) + annotation.elements().stream()
        .map(element -> element.name() + "=" + text(element.value())).collect(Collectors.joining(",", "(", ")"));
  }

  static String text(AnnotationValue value) {
    return switch (value) {
      case AnnotationValue.OfAnnotation v -> "annotation:" + text(v.annotation());
      case AnnotationValue.OfArray v ->
          v.values().stream().map(Oracle::text).collect(Collectors.joining(",", "{", "}"));
      case AnnotationValue.OfClass v -> "class:" + name(v.classSymbol());
      case AnnotationValue.OfEnum v -> "enum:" + name(v.classSymbol()) + "." + v.constantName();
      case AnnotationValue.OfString v -> "string:" + hex(v.stringValue());
      case AnnotationValue.OfChar v -> "char:" + hex("" + v.charValue());
      case AnnotationValue.OfFloat v -> "float:" + Double.doubleToLongBits(v.floatValue());
      case AnnotationValue.OfDouble v -> "double:" + Double.doubleToLongBits(v.doubleValue());
      case AnnotationValue.OfConstant v ->
          ClassDesc.ofDescriptor("" + (char) v.tag()).displayName() + ":" + v.resolvedValue();
    };
  }

  static String name(ClassDesc type) {
    if (type.isArray()) return name(type.componentType()) + "[]";
    return type.isPrimitive() || type.packageName().isEmpty()
        ? type.displayName()
        : type.packageName() + "." + type.displayName();
  }

  /** ASCII stays readable, and all else is exact. */
  static String hex(String text) {
    var escaped = new StringBuilder();
    for (char unit : text.toCharArray()) {
      if (unit >= ' ' && unit <= '~' && unit != '%') escaped.append(unit);
      else escaped.append('%').append(Integer.toHexString(unit)).append(';');
    }
    return escaped.toString();
  }

  /** Prints each way in which a marked class is not the old one with a mark on it and on each of its methods. */
  static void compare(Map<String, byte[]> before, Map<String, byte[]> after) {
    if (!before.keySet().equals(after.keySet())) out.println("entries differ");
    before.forEach((entry, bytes) -> {
      ClassModel old = ClassFile.of().parse(bytes), next = ClassFile.of().parse(after.get(entry));
      if (!unmarked(old).equals(unmarked(next))) {
        out.println("annotations differ: " + entry);
      }
      if (!sameButForAnnotations(old, next)) out.println("structure differs: " + entry);
      boolean anonymous = old.findAttributes(Attributes.innerClasses()).stream().flatMap(a -> a.classes().stream())
          .anyMatch(inner -> inner.innerClass().equals(old.thisClass()) && inner.innerName().isEmpty());
      if (old.flags().has(AccessFlag.SYNTHETIC) || entry.endsWith("-info.class")) return;
      if (!anonymous && !isMarked(next)) out.println("unmarked: " + entry);
      String source = old.findAttribute(Attributes.sourceFile()).map(a -> a.sourceFile().stringValue()).orElse("");
      for (MethodModel method : next.methods()) {
        String name = method.methodName().stringValue();
        boolean implicit = name.startsWith("<") || method.flags().has(AccessFlag.SYNTHETIC)
            || switch (old.superclass().map(c -> c.asInternalName()).orElse("")) {
          case "java/lang/Enum" -> name.equals("values") || name.equals("valueOf");
          case "java/lang/Record" -> List.of("toString", "hashCode", "equals").contains(name);
          default -> false;
        };
        // The twins show that these compilers leave such copies bare.
        boolean bare = (source.endsWith(".kt") && method.flags().has(AccessFlag.BRIDGE))
            || (source.endsWith(".scala") && method.flags().has(AccessFlag.VARARGS));
        if (!implicit && !bare && !isMarked(method)) out.println("unmarked: " + entry + " " + name);
      }
    });
  }

  /** Kotlin's metadata records the mark too, and has its own judges. */
  static List<String> unmarked(ClassModel model) {
    return list(model).stream().filter(line -> !line.endsWith(" mark.Mark()"))
        .map(line -> line.replaceFirst(" kotlin[.]Metadata[(].*", " kotlin.Metadata")).toList();
  }

  static boolean isMarked(AttributedElement element) {
    return element.findAttributes(Attributes.runtimeVisibleAnnotations()).stream()
        .flatMap(a -> a.annotations().stream()).filter(a -> a.className().equalsString(MARK)).count() == 1;
  }

  /** Without their visible annotations, the two must differ only in text at the end of the constant pool. */
  static boolean sameButForAnnotations(ClassModel old, ClassModel next) {
    ClassTransform strip = ClassTransform.dropping(e -> e instanceof RuntimeVisibleAnnotationsAttribute)
        .andThen(ClassTransform.transformingMethods(
            MethodTransform.dropping(e -> e instanceof RuntimeVisibleAnnotationsAttribute)));
    byte[] a = ClassFile.of().transformClass(old, strip), b = ClassFile.of().transformClass(next, strip);
    int appended = 0;
    for (int index = old.constantPool().size(); index < next.constantPool().size(); index++) {
      appended += 3 + next.constantPool().entryByIndex(index).toString().chars()
          .map(unit -> unit > 0 && unit < 0x80 ? 1 : unit < 0x800 ? 2 : 3).sum();
    }
    int head = 10, shared = Arrays.mismatch(a, head, a.length, b, head, b.length);
    int split = shared < 0 ? a.length : head + shared;
    boolean sameVersion = next.majorVersion() == old.majorVersion()
        || (old.majorVersion() < 49 && next.majorVersion() == 49);
    return sameVersion && b.length == a.length + appended
        && Arrays.equals(a, split, a.length, b, split + appended, b.length);
  }

  /** Prints each class with blanked constants, and whether it says the same once they are put back. */
  static void blanked(Map<String, byte[]> before, Map<String, byte[]> after) {
    before.forEach((entry, old) -> {
      byte[] next = after.get(entry);
      if (Arrays.equals(old, next)) return;
      int head = 10, count = ClassFile.of().parse(old).constantPool().size();
      int oldEnd = endOfConstants(old, count), nextEnd = endOfConstants(next, count);
      if (Arrays.equals(old, head, oldEnd, next, head, nextEnd)) return;
      var restored = new ByteArrayOutputStream();
      restored.write(next, 0, head);
      restored.write(old, head, oldEnd - head);
      restored.write(next, nextEnd, next.length - nextEnd);
      boolean same = Arrays.equals(withUsedConstants(next), withUsedConstants(restored.toByteArray()));
      out.println(entry + (same ? " same" : " differs"));
    });
  }

  static int endOfConstants(byte[] bytes, int count) {
    int at = 10;
    for (int index = 1; index < count; index++) {
      int tag = bytes[at];
      at += switch (tag) {
        case 1 -> 3 + ((bytes[at + 1] & 0xff) << 8 | bytes[at + 2] & 0xff);
        case 5, 6 -> 9;
        case 7, 8, 16, 19, 20 -> 3;
        case 15 -> 4;
        default -> 5;
      };
      if (tag == 5 || tag == 6) index++;
    }
    return at;
  }

  /** The class, written with a new pool of only the constants that it refers to. */
  static byte[] withUsedConstants(byte[] bytes) {
    ClassFile writer = ClassFile.of(ClassFile.ConstantPoolSharingOption.NEW_POOL,
        ClassFile.StackMapsOption.DROP_STACK_MAPS, ClassFile.DeadCodeOption.KEEP_DEAD_CODE);
    return writer.transformClass(writer.parse(bytes), ClassTransform.ACCEPT_ALL);
  }

  /** Prints each class that loads and passes verification, which asking for its methods forces. */
  static void load(String more, List<String> jars) throws IOException {
    var urls = new ArrayList<URL>();
    for (String jar : Stream.concat(jars.stream(), Stream.of(more.split(File.pathSeparator))).toList()) {
      urls.add(Path.of(jar).toUri().toURL());
    }
    try (var loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (String jar : jars) {
        for (String entry : classesIn(jar).keySet()) {
          try {
            Class<?> type = Class.forName(entry.replace('/', '.').replaceAll("\\.class$", ""), false, loader);
            type.getDeclaredMethods();
            boolean marked = Arrays.stream(type.getDeclaredAnnotations())
                .anyMatch(a -> a.annotationType().descriptorString().equals(MARK));
            out.println(entry + (marked ? " marked" : ""));
          } catch (ClassNotFoundException | LinkageError | SecurityException missing) {
            // Optional dependencies are absent, before the edit and after it.
          }
        }
      }
    }
  }
}
