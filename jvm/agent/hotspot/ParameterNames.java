package io.github.reannotate.plan2;

import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What `javac -parameters` stored in a class. Before JDK 21, the JVM leaves the attribute `MethodParameters` out when
 * it rebuilds a class for a retransformation, and keeps only the texts in the constant pool.
 */
final class ParameterNames {
  private static final String ATTRIBUTE = "MethodParameters";

  /** By a method's name and descriptor: the name or null, and then the modifiers, of each parameter. */
  private final Map<String, List<Object>> methods = new HashMap<>();
  /** Set if reflection failed, as it does when a type in a method's signature is missing. */
  private Throwable failure;

  /** This loads the types in the signatures, so it must not run inside a transformer, which would not see them. */
  ParameterNames(Class<?> type) {
    try {
      for (Executable constructor : type.getDeclaredConstructors()) add("<init>", void.class, constructor);
      for (Method method : type.getDeclaredMethods()) add(method.getName(), method.getReturnType(), method);
    } catch (LinkageError | RuntimeException unreadable) {
      failure = unreadable;
    }
  }

  void putBack(ClassFile file) throws IOException {
    boolean hasSome = false;
    for (Member method : file.members(ClassFile.METHOD)) {
      List<Object> parameters = methods.get(method.name() + method.descriptor());
      if (method.get(ATTRIBUTE) != null) hasSome = true;
      else if (parameters != null) method.put(ATTRIBUTE, encode(parameters, file.pool));
    }
    if (failure != null && !hasSome && file.pool.hasText(ATTRIBUTE)) {
      throw new Refusal("a JVM before 21 would drop the names of its parameters, and reflection cannot read them: "
          + failure);
    }
  }

  private void add(String name, Class<?> result, Executable method) {
    List<Object> parameters = new ArrayList<>();
    boolean isStored = false;
    for (Parameter each : method.getParameters()) {
      parameters.addAll(Arrays.asList(each.isNamePresent() ? each.getName() : null, each.getModifiers()));
      isStored |= each.isNamePresent() || each.getModifiers() != 0;
    }
    if (!isStored) return;
    String descriptor = MethodType.methodType(result, method.getParameterTypes()).toMethodDescriptorString();
    methods.put(name + descriptor, parameters);
  }

  private static byte[] encode(List<Object> parameters, Pool pool) throws IOException {
    Bytes out = new Bytes().u1(parameters.size() / 2);
    for (int at = 0; at < parameters.size(); at += 2) {
      String name = (String) parameters.get(at);
      out.u2(name == null ? 0 : pool.addText(name)).u2((Integer) parameters.get(at + 1));
    }
    return out.toByteArray();
  }
}
