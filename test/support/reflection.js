// What a program can see of a class, for comparing it before and after its version is raised.
const sourceFor = (names) => `import java.io.*; import java.lang.reflect.*;
class Main {
  public static void main(String[] arguments) {
    for (String name : new String[] {${names.map((name) => `"${name}"`).join()}}) {
      var lines = new ArrayList<String>();
      try {
        Class<?> c = Class.forName(name);
        var serial = ObjectStreamClass.lookup(c);
        lines.add(c.toGenericString() + Arrays.asList(c.getModifiers(), c.getGenericSuperclass(), c.getSimpleName(),
            c.getEnclosingClass(), c.getEnclosingMethod(), c.getDeclaringClass(), List.of(c.getGenericInterfaces()),
            List.of(c.getDeclaredClasses()), serial == null ? null : serial.getSerialVersionUID()));
        for (Field f : c.getDeclaredFields()) {
          boolean isText = Modifier.isStatic(f.getModifiers()) && f.getType() == String.class && f.trySetAccessible();
          lines.add(f.toGenericString() + f.getModifiers() + List.of(f.getAnnotations())
              + (isText ? Arrays.toString(String.valueOf(f.get(null)).chars().toArray()) : ""));
        }
        var executables = new ArrayList<Executable>(List.of(c.getDeclaredMethods()));
        executables.addAll(List.of(c.getDeclaredConstructors()));
        for (Executable e : executables) {
          lines.add(e.toGenericString() + e.getModifiers() + List.of(e.getAnnotations())
              + Arrays.deepToString(e.getParameterAnnotations()));
        }
        System.out.println(name + (c.isAnnotationPresent(Deprecated.class) ? " is" : " is not") + " deprecated");
        lines.stream().sorted().forEach(System.out::println);
      } catch (LinkageError | ReflectiveOperationException e) {
        System.out.println(name + " fails with " + e.getClass());
      }
    }
  }
}`;

/** Verifies and initialises each class. The first of its lines says whether it is deprecated, or how it fails. */
export async function reflectionOf(judge, classpath, names) {
  const main = await judge.compile({ 'look/Main.java': sourceFor(names) });
  return (await judge.run([main, ...classpath], 'look.Main')).split(/\r?\n/);
}
