package io.github.reannotate.plan2;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A declaration with its annotations, those in its type included. The hashes say whether the input had them too, and
 * are those of `src/deliver/destinations/agent/class-marks.ts`.
 */
final class Site {
  private static final char[] KINDS = {ClassFile.SELF, ClassFile.FIELD, ClassFile.METHOD, ClassFile.COMPONENT};
  private static final String[] ATTRIBUTES = {
    "RuntimeVisibleAnnotations", "RuntimeVisibleParameterAnnotations", "RuntimeVisibleTypeAnnotations",
    "RuntimeInvisibleAnnotations", "RuntimeInvisibleParameterAnnotations", "RuntimeInvisibleTypeAnnotations",
  };
  private static final int SYNTHETIC = 0x1000;
  /** The `target_type` of an annotation in a parameter's type (JVMS 4.7.20). */
  private static final int IN_PARAMETER = 0x16;

  /** As `--kind` calls it. */
  final String kind;
  /** Empty for the class itself. */
  final String memberName;
  final String modifiers;
  final int memberHash;
  final List<Value> annotations = new ArrayList<>();
  final List<Integer> annotationHashes = new ArrayList<>();

  private Site(String kind, String memberName, int modifiers, int memberHash) {
    this.kind = kind;
    this.memberName = memberName;
    this.modifiers = Modifier.toString(modifiers);
    this.memberHash = memberHash;
  }

  /** Synthetic members are left out: no source has them, and agents such as JaCoCo add some. */
  static List<Site> allIn(ClassFile file) throws IOException {
    List<Site> sites = new ArrayList<>();
    for (char kind : KINDS) {
      for (Member member : file.members(kind)) {
        int access = kind == ClassFile.FIELD || kind == ClassFile.METHOD ? member.access() : 0;
        if ((access & SYNTHETIC) == 0) sites.addAll(allOf(member, kind, access, file.pool).values());
      }
    }
    return sites;
  }

  /** The member under the key -1, and its parameters under their indexes. */
  private static Map<Integer, Site> allOf(Member member, char kind, int access, Pool pool) throws IOException {
    String name = kind == ClassFile.SELF ? "" : member.name();
    String key = kind + name + (kind == ClassFile.SELF ? "" : member.descriptor());
    int modifiers = access & (kind == ClassFile.METHOD ? Modifier.methodModifiers() : Modifier.fieldModifiers());
    Map<Integer, Site> sites = new TreeMap<>();
    sites.put(-1, new Site(wordFor(kind, name), name, modifiers, key.hashCode()));
    // The first parameter stands for all that have no annotation.
    if (kind == ClassFile.METHOD && !member.descriptor().startsWith("()")) {
      sites.put(0, new Site("parameter", name, modifiers, key.hashCode()));
    }
    for (String attribute : ATTRIBUTES) {
      for (AnnotationTable.Item item : itemsOf(member, attribute, pool)) {
        int parameter = -1;
        if (attribute.contains("Parameter")) parameter = item.place[0] & 0xff;
        else if (attribute.contains("Type") && item.place[0] == IN_PARAMETER) parameter = item.place[1] & 0xff;
        if (!sites.containsKey(parameter)) sites.put(parameter, new Site("parameter", name, modifiers, key.hashCode()));
        Site site = sites.get(parameter);
        String place = new Bytes().add(item.place).toLatin1();
        site.annotations.add(item.annotation);
        site.annotationHashes.add((key + attribute + place + item.annotation.text).hashCode());
      }
    }
    return sites;
  }

  /** The JVM loads a class with a malformed attribute, so one that no edit concerns must not hold up the others. */
  private static List<AnnotationTable.Item> itemsOf(Member member, String attribute, Pool pool) {
    try {
      return new AnnotationTable(attribute, member.get(attribute), pool).items;
    } catch (IOException | RuntimeException malformed) {
      return new ArrayList<>();
    }
  }

  private static String wordFor(char kind, String name) {
    if (kind == ClassFile.METHOD) return name.equals("<init>") ? "constructor" : "method";
    return kind == ClassFile.SELF ? "class" : kind == ClassFile.FIELD ? "field" : "record-component";
  }
}
