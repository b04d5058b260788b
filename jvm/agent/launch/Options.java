package io.github.reannotate.plan2;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What follows `-javaagent:patch.jar=`, or the process id on the command line. */
final class Options {
  final Map<String, String> values = new LinkedHashMap<>();
  boolean strict;
  boolean verbose;
  boolean undo;

  Options(List<String> words, String advice) {
    for (String word : words) {
      int equals = word.indexOf('=');
      String name = word.substring(0, Math.max(0, equals));
      if (equals > 0) values.put(name, Variables.decoded(name, word.substring(equals + 1)));
      else if (word.equals("strict")) strict = true;
      else if (word.equals("verbose")) verbose = true;
      else if (word.equals("undo")) undo = true;
      else if (!word.isEmpty()) {
        throw new Refusal("the option \"" + word + "\" is not strict, verbose or NAME=VALUE" + advice);
      }
    }
    if (undo && !values.isEmpty()) throw new Refusal("undo takes no values");
  }

  static Options ofText(String text, String advice) {
    return new Options(Arrays.asList((text == null ? "" : text).split(",")), advice);
  }
}
