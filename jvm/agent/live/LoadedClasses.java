package io.github.reannotate.plan2;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The classes in the JVM that a plan names. Class loaders are held weakly, and told apart by identity alone. */
final class LoadedClasses {
  static final String HIDDEN = "the JVM lets no agent change a hidden class";

  private final Plan plan;
  private final Internals internals;
  private final Map<PlannedClass, List<LoadedClass>> byName = new HashMap<>();

  LoadedClasses(Plan plan, Internals internals) {
    this.plan = plan;
    this.internals = internals;
  }

  synchronized boolean wasSeen(PlannedClass planned) {
    return byName.containsKey(planned);
  }

  /** A new list of the classes of this name, in any loader. */
  synchronized List<LoadedClass> named(PlannedClass planned) {
    return wasSeen(planned) ? new ArrayList<>(byName.get(planned)) : new ArrayList<LoadedClass>();
  }

  synchronized LoadedClass find(PlannedClass planned, ClassLoader loader) {
    for (LoadedClass each : named(planned)) {
      if (isIn(each, loader)) return each;
    }
    return null;
  }

  /** It takes the place of an earlier attempt to define the class. Those of collected loaders are dropped too. */
  synchronized LoadedClass add(PlannedClass planned, ClassLoader loader) {
    List<LoadedClass> all = named(planned);
    for (Iterator<LoadedClass> each = all.iterator(); each.hasNext(); ) {
      LoadedClass other = each.next();
      if (isIn(other, loader) || (other.loader != null && other.loader.get() == null)) each.remove();
    }
    LoadedClass added = new LoadedClass(planned, loader);
    all.add(added);
    byName.put(planned, all);
    return added;
  }

  /** False if its definition has failed, or has not ended yet. */
  boolean exists(LoadedClass loaded) {
    return loaded.definingThread == null || scan().containsValue(loaded);
  }

  /** Asks the JVM, which also has the classes that no transformer has seen. */
  Map<Class<?>, LoadedClass> scan() {
    Map<Class<?>, LoadedClass> found = new LinkedHashMap<>();
    for (Class<?> type : internals.loadedClasses()) {
      String name = type.getName();
      // A hidden class has a suffix, as in `com.acme.Foo/0x0000123`.
      int suffix = name.indexOf('/');
      PlannedClass planned = plan.classes.get((suffix < 0 ? name : name.substring(0, suffix)).replace('.', '/'));
      if (planned != null) found.put(type, suffix < 0 ? existing(planned, type.getClassLoader()) : hidden(planned));
    }
    return found;
  }

  private synchronized LoadedClass existing(PlannedClass planned, ClassLoader loader) {
    LoadedClass known = find(planned, loader);
    if (known == null) return add(planned, loader);
    known.definingThread = null;
    return known;
  }

  private static LoadedClass hidden(PlannedClass planned) {
    LoadedClass hidden = new LoadedClass(planned, null);
    hidden.problem = HIDDEN;
    return hidden;
  }

  private static boolean isIn(LoadedClass loaded, ClassLoader loader) {
    return loaded.loader == null ? loader == null : loader != null && loaded.loader.get() == loader;
  }
}
