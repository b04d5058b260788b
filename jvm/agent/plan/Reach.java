package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a rule could match, as `src/model/reach.ts` describes it. The agent cannot run a rule, but with this it can
 * tell that a later build has added something for the rule to do.
 */
final class Reach {
  final int rule;
  /** A site must match one regular expression of each list. */
  private final List<List<String>> conditions = new ArrayList<>();
  /** A site must have an annotation like one of each list. */
  private final List<List<Value>> annotations = new ArrayList<>();

  Reach(DataInputStream in) throws IOException {
    rule = in.readInt();
    for (int lists = in.readInt(); lists > 0; lists--) {
      List<String> expressions = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) expressions.add(in.readUTF());
      conditions.add(expressions);
    }
    for (int lists = in.readInt(); lists > 0; lists--) {
      List<Value> samples = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) samples.add(Value.fromPlan(in));
      annotations.add(samples);
    }
  }

  /** The lines that tell the user of each site that is new, or has a new annotation, and that a rule could match. */
  static List<String> newUses(List<Reach> reaches, PlannedClass planned, List<Site> sites, ClassEdit edit,
      Value[] resolved) {
    List<String> lines = new ArrayList<>();
    for (Site site : sites) {
      boolean isNewMember = Arrays.binarySearch(planned.knownSites, site.memberHash) < 0;
      List<Value> added = new ArrayList<>();
      for (int at = 0; at < site.annotations.size(); at++) {
        boolean isNew = Arrays.binarySearch(planned.knownSites, site.annotationHashes.get(at)) < 0;
        if (isNew && !edit.writes(site.annotations.get(at), resolved)) added.add(site.annotations.get(at));
      }
      if (!isNewMember && added.isEmpty()) continue;
      String text = String.join(
          ";", site.kind, isNewMember ? "new" : "old", site.modifiers, planned.toString(), site.memberName);
      for (Reach reach : reaches) {
        if (!reach.isDrawnBy(site, isNewMember, added) || !reach.selects(text)) continue;
        String subject = site.memberName.isEmpty() ? planned.toString() : planned + "#" + site.memberName;
        if (site.kind.equals("parameter")) subject = "a parameter of " + subject;
        String line = "rule " + reach.rule + " may also match " + subject
            + " in this build, and the agent leaves that as it is; make the agent again from this build";
        if (!lines.contains(line)) lines.add(line);
      }
    }
    return lines;
  }

  /** Whether the site has all the annotations that the rule asks for, and did not have them in the input. */
  private boolean isDrawnBy(Site site, boolean isNewMember, List<Value> added) {
    boolean isNew = isNewMember && annotations.isEmpty();
    for (List<Value> samples : annotations) {
      if (!hasLike(site.annotations, samples)) return false;
      isNew |= hasLike(added, samples);
    }
    return isNew;
  }

  private boolean selects(String siteText) {
    for (List<String> expressions : conditions) {
      boolean isMet = false;
      for (String expression : expressions) isMet = isMet || siteText.matches(expression);
      if (!isMet) return false;
    }
    return true;
  }

  /** It also looks within values, where a container holds a repeated annotation. */
  private static boolean hasLike(List<Value> values, List<Value> samples) {
    for (Value value : values) {
      for (Value sample : samples) {
        if (isLike(value, sample)) return true;
      }
      if (hasLike(value.items, samples)) return true;
    }
    return false;
  }

  /** An element that is left to its default may be the sample's. */
  private static boolean isLike(Value found, Value sample) {
    if (found.tag != '@' || !found.text.equals(sample.text)) return false;
    for (int at = 0; at < sample.names.size(); at++) {
      int index = found.names.indexOf(sample.names.get(at));
      if (index >= 0 && !Value.same(sample.items.get(at), found.items.get(index), null)) return false;
    }
    return true;
  }
}
