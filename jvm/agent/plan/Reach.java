package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a rule could match, as `src/model/reach.ts` describes it. The agent cannot run a rule, but with this it can
 * tell that a later build has added something for the rule to do.
 */
final class Reach {
  final int rule;
  /** A site must match one regular expression of each list. */
  private final List<List<String>> conditions = new ArrayList<>();
  /** A site must have an annotation like one of each list. */
  private final List<List<Sample>> annotations = new ArrayList<>();

  Reach(DataInputStream in) throws IOException {
    rule = in.readInt();
    for (int lists = in.readInt(); lists > 0; lists--) {
      List<String> expressions = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) expressions.add(in.readUTF());
      conditions.add(expressions);
    }
    for (int lists = in.readInt(); lists > 0; lists--) {
      List<Sample> samples = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) samples.add(new Sample(in));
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
    for (List<Sample> samples : annotations) {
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
  private static boolean hasLike(List<Value> values, List<Sample> samples) {
    for (Value value : values) {
      for (Sample sample : samples) {
        if (sample.isLike(value)) return true;
      }
      if (hasLike(value.items, samples)) return true;
    }
    return false;
  }

  private static final class Sample {
    /** A regular expression for the name of the type. */
    private final String type;
    private final Map<String, Value> elements = new HashMap<>();

    Sample(DataInputStream in) throws IOException {
      type = in.readUTF();
      for (int left = in.readInt(); left > 0; left--) elements.put(in.readUTF(), Value.fromPlan(in));
    }

    /** An element that is left to its default may have the sample's value. */
    boolean isLike(Value found) {
      if (found.tag != '@' || !found.text.substring(1).replace('/', '.').matches("(?:" + type + ");")) return false;
      for (int at = 0; at < found.names.size(); at++) {
        Value wanted = elements.get(found.names.get(at));
        if (wanted != null && !Value.same(wanted, found.items.get(at), null)) return false;
      }
      return true;
    }
  }
}
