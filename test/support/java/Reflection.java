import java.lang.annotation.Annotation;
import java.lang.reflect.*;
import java.util.*;

/** Everything that reflection shows of a class, as sorted lines. It is Java 8, and asks for later features by name. */
final class Reflection {
  private Reflection() {}

  static Set<String> of(Class<?> type) throws ReflectiveOperationException {
    List<Object> facts = new ArrayList<>(Arrays.asList(
        type.toGenericString() + " " + type.getModifiers() + annotations(type) + variables(type),
        "extends " + annotated(type.getAnnotatedSuperclass()) + annotated(type.getAnnotatedInterfaces()),
        "is in " + Arrays.asList(type.getDeclaringClass(), type.getEnclosingClass(), type.getEnclosingMethod(),
            type.getEnclosingConstructor(), type.getSimpleName(), type.isAnonymousClass(), type.isLocalClass()),
        "has " + Arrays.toString(type.getDeclaredClasses()),
        "nest " + Arrays.deepToString(new Object[] {
          ask(type, "getNestHost"), ask(type, "getNestMembers"), ask(type, "getPermittedSubclasses")})));
    for (Field field : withInherited(type.getDeclaredFields(), type.getFields())) {
      facts.add(field.toGenericString() + field.getModifiers() + annotations(field)
          + annotated(field.getAnnotatedType()));
    }
    Object[] components = (Object[]) ask(type, "getRecordComponents");
    for (Object part : components == null ? new Object[0] : components) {
      facts.add("component " + part + ask(part, "getGenericSignature") + annotations((AnnotatedElement) part)
          + annotated((AnnotatedType) ask(part, "getAnnotatedType")));
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) facts.add(executable(constructor));
    for (Method method : withInherited(type.getDeclaredMethods(), type.getMethods())) {
      facts.add(executable(method) + Arrays.deepToString(new Object[] {method.getDefaultValue()}));
    }
    Set<String> lines = new TreeSet<>();
    for (Object fact : facts) lines.add(type.getName() + ": " + fact);
    return lines;
  }

  private static <T extends Member> List<T> withInherited(T[] declared, T[] visible) {
    List<T> members = new ArrayList<>(Arrays.asList(declared));
    for (T member : visible) if (member.getDeclaringClass().getClassLoader() != null) members.add(member);
    return members;
  }

  private static String executable(Executable method) {
    StringBuilder text = new StringBuilder(method.toGenericString() + method.getModifiers() + annotations(method));
    for (Parameter parameter : method.getParameters()) {
      text.append(Arrays.asList(parameter.getName(), parameter.isNamePresent(), parameter.getModifiers()));
    }
    return text + Arrays.deepToString(method.getParameterAnnotations()) + variables(method)
        + annotated(method.getAnnotatedReturnType(), method.getAnnotatedReceiverType())
        + annotated(method.getAnnotatedParameterTypes()) + annotated(method.getAnnotatedExceptionTypes());
  }

  private static String variables(GenericDeclaration declaration) {
    StringBuilder text = new StringBuilder();
    for (TypeVariable<?> variable : declaration.getTypeParameters()) {
      text.append(variable).append(annotations(variable)).append(annotated(variable.getAnnotatedBounds()));
    }
    return text.toString();
  }

  /** Before Java 12, an annotated type does not print itself. */
  private static String annotated(AnnotatedType... types) {
    StringBuilder text = new StringBuilder("<");
    for (AnnotatedType type : types) {
      if (type == null) continue;
      text.append(annotations(type)).append(type.getType().getTypeName());
      if (type instanceof AnnotatedArrayType) {
        text.append(annotated(((AnnotatedArrayType) type).getAnnotatedGenericComponentType()));
      } else if (type instanceof AnnotatedParameterizedType) {
        text.append(annotated(((AnnotatedParameterizedType) type).getAnnotatedActualTypeArguments()));
      } else if (type instanceof AnnotatedWildcardType) {
        text.append(annotated(((AnnotatedWildcardType) type).getAnnotatedUpperBounds()));
        text.append(annotated(((AnnotatedWildcardType) type).getAnnotatedLowerBounds()));
      }
    }
    return text + ">";
  }

  private static String annotations(AnnotatedElement element) {
    List<String> texts = new ArrayList<>();
    for (Annotation annotation : element.getAnnotations()) texts.add(annotation.toString());
    return texts.toString();
  }

  /** Null where this JDK lacks the method. */
  private static Object ask(Object subject, String method) throws ReflectiveOperationException {
    try {
      return subject.getClass().getMethod(method).invoke(subject);
    } catch (NoSuchMethodException tooOld) {
      return null;
    }
  }
}
