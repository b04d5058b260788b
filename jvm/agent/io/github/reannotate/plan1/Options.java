package io.github.reannotate.plan1;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What follows `-javaagent:patch.jar=`, or the process id on the command line. */
final class Options {
  final Map<String, String> values = new LinkedHashMap<>();
  boolean strict;
  boolean verbose;

  Options(List<String> words) {
    for (String word : words) {
      int equals = word.indexOf('=');
      if (equals > 0) values.put(word.substring(0, equals), word.substring(equals + 1));
      else if (word.equals("strict")) strict = true;
      else if (word.equals("verbose")) verbose = true;
      else if (!word.isEmpty()) {
        throw new Refusal("the option \"" + word + "\" is not strict, verbose or NAME=VALUE;"
            + " at start, give a value with a comma as -DNAME=VALUE");
      }
    }
  }
}
