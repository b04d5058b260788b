package io.github.reannotate.plan2;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the plan has for the classes of one name: edits, or generated types that their loading calls for. */
final class PlannedClass {
  final String name;
  /** Why the edit cannot work once the class is loaded, if it cannot. */
  final String onlyAtLoad;
  /** Indexes into the plan's lists. */
  final int[] deferred;
  /** Those deferred values that stand where the JVM takes no second change. */
  final int[] deferredOnlyAtLoad;
  final int[] newTypes;
  /** The sorted hashes of the members and annotations that the input had; see `Site`. */
  final int[] knownSites;
  /** Decoded only when the class loads. */
  private final byte[] variants;

  PlannedClass(DataInputStream in) throws IOException {
    name = in.readUTF();
    onlyAtLoad = Plan.readOptional(in);
    deferred = Plan.readNumbers(in);
    deferredOnlyAtLoad = Plan.readNumbers(in);
    newTypes = Plan.readNumbers(in);
    knownSites = Plan.readNumbers(in);
    variants = Plan.readBytes(in);
  }

  boolean isEdited() {
    return variants.length > 0;
  }

  /**
   * The input can have several classes of this name, each with its own edit or none. Each comes with its marks: the
   * hashes of the constants, members and annotations that not all of them have. This returns the edit of the one that
   * `file` is most like, or several where that is a tie.
   */
  List<ClassEdit> editsFor(ClassFile file, List<Site> sites) throws IOException {
    Set<Integer> present = new HashSet<>();
    for (String entry : file.pool.entries()) present.add(entry.hashCode());
    for (Site site : sites) {
      present.add(site.memberHash);
      present.addAll(site.annotationHashes);
    }
    List<ClassEdit> best = new ArrayList<>();
    int bestScore = Integer.MIN_VALUE;
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(variants));
    while (in.available() > 0) {
      int score = 0;
      for (int mark : Plan.readNumbers(in)) score += present.contains(mark) ? 1 : -1;
      ClassEdit edit = new ClassEdit(in);
      if (score > bestScore) best.clear();
      bestScore = Math.max(score, bestScore);
      if (score == bestScore) best.add(edit);
    }
    return best;
  }

  @Override
  public String toString() {
    return name.replace('/', '.');
  }
}
