import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import kotlin.Metadata;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.jvm.internal.Reflection;
import kotlin.metadata.jvm.KotlinClassMetadata;
import kotlin.reflect.KCallable;
import kotlin.reflect.KClass;
import kotlin.reflect.KMutableProperty;
import kotlin.reflect.KParameter;
import kotlin.reflect.KProperty;
import kotlin.reflect.KType;
import kotlin.reflect.KTypeProjection;

/** Prints what Kotlin's own libraries see in the classes that the resource `kotlin-view.txt` lists. */
public final class KotlinView {
  private KotlinView() {}

  /** The first line of the resource is `describe` or `read`; the latter only prints the classes that fail. */
  public static void main(String[] args) throws Exception {
    ClassLoader loader = KotlinView.class.getClassLoader();
    List<String> lines;
    try (var stream = loader.getResourceAsStream("kotlin-view.txt")) {
      lines = new String(stream.readAllBytes(), "UTF-8").lines().toList();
    }
    for (String name : lines.subList(1, lines.size())) {
      if (lines.get(0).equals("describe")) {
        describe(Class.forName(name, false, loader));
        continue;
      }
      try {
        Class<?> type = Class.forName(name, false, loader);
        type.getDeclaredMethods();
        Metadata metadata = type.getAnnotation(Metadata.class);
        if (metadata != null) {
          KotlinClassMetadata.readStrict(metadata);
        }
      } catch (LinkageError | RuntimeException e) {
        System.out.println(name + " " + e);
      }
    }
  }

  private static void describe(Class<?> type) throws Exception {
    List<String> lines = new ArrayList<>();
    for (var method : type.getDeclaredMethods()) {
      lines.add("method " + method + " " + method.getModifiers());
    }
    Metadata metadata = type.getAnnotation(Metadata.class);
    if (metadata != null) {
      dump("metadata", KotlinClassMetadata.readStrict(metadata), lines);
      if (metadata.k() == 1) {
        KClass<?> kotlinClass = JvmClassMappingKt.getKotlinClass(type);
        lines.add("reflect " + texts(kotlinClass.getAnnotations()));
        kotlinClass.getConstructors().forEach(each -> lines.add(reflect(each)));
        kotlinClass.getMembers().forEach(each -> lines.add(reflect(each)));
      } else if (metadata.k() == 2) {
        Reflection.getOrCreateKotlinPackage(type).getMembers().forEach(each -> lines.add(reflect(each)));
      }
    }
    lines.stream().sorted().forEach(line -> System.out.println(type.getName() + " " + line));
  }

  private static String reflect(KCallable<?> callable) {
    String text = "reflect " + callable.getName() + texts(callable.getAnnotations());
    for (KParameter parameter : callable.getParameters()) {
      text += " " + parameter.getName() + texts(parameter.getAnnotations()) + reflect(parameter.getType());
    }
    text += " returns " + reflect(callable.getReturnType());
    if (callable instanceof KProperty<?> property) {
      text += " get " + reflect(property.getGetter());
    }
    if (callable instanceof KMutableProperty<?> property) {
      text += " set " + reflect(property.getSetter());
    }
    return text;
  }

  private static String reflect(KType type) {
    String text = texts(type.getAnnotations()).toString();
    for (KTypeProjection argument : type.getArguments()) {
      text += "<" + (argument.getType() == null ? "*" : reflect(argument.getType())) + ">";
    }
    return text;
  }

  private static List<String> texts(List<Annotation> annotations) {
    return annotations.stream().map(Object::toString).toList();
  }

  /** One line for each value in the model of kotlin-metadata-jvm, so that nothing in it goes uncompared. */
  private static void dump(String path, Object value, List<String> lines) throws Exception {
    if (value instanceof Collection<?> items) {
      int index = 0;
      for (Object item : items) {
        dump(path + "[" + index++ + "]", item, lines);
      }
    } else if (value instanceof Map<?, ?> map) {
      for (var entry : new TreeMap<>(map).entrySet()) {
        dump(path + "." + entry.getKey(), entry.getValue(), lines);
      }
    } else if (value instanceof Enum || value != null && !value.getClass().getName().startsWith("kotlin.metadata.")) {
      lines.add(path + " = " + value);
    } else if (value instanceof kotlin.metadata.KmAnnotation) {
      lines.add(path + " = " + value);
    } else if (value != null) {
      for (Field field : value.getClass().getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          dump(path + "." + field.getName(), field.get(value), lines);
        }
      }
    }
  }
}
