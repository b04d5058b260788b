package io.github.reannotate.plan2;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A value that waits for variables: a string with some in it, or one variable that stands for a whole value. */
final class Deferred {
  private static final int LONGEST_STRING = 0xffff;

  final List<String> names = new ArrayList<>();
  /** For each name; null where there is none. */
  final List<String> defaults = new ArrayList<>();
  private final char tag;
  /** The text before, between and after the variables of a string. */
  private final List<String> literals = new ArrayList<>();
  private final String enumType;
  /** Empty where the enum was not found. */
  private final List<String> constants = new ArrayList<>();

  Deferred(DataInputStream in) throws IOException {
    tag = (char) in.readByte();
    for (int left = in.readInt(); left > 0; left--) {
      literals.add(in.readUTF());
      names.add(in.readUTF());
      defaults.add(Plan.readOptional(in));
    }
    literals.add(in.readUTF());
    enumType = in.readUTF();
    for (int left = in.readInt(); left > 0; left--) constants.add(in.readUTF());
  }

  Value resolve(Map<String, String> given) {
    StringBuilder joined = new StringBuilder(literals.get(0));
    for (int at = 0; at < names.size(); at++) {
      String name = names.get(at);
      String value = given.get(name) != null ? given.get(name) : defaults.get(at);
      if (value == null) {
        String how = name.startsWith("env.") ? "set " + name.substring(4) + " in the environment, or " : "";
        throw new Refusal("the variable " + name + " has no value; " + how + "pass -D" + name + "=VALUE or the agent"
            + " option " + name + "=VALUE");
      }
      joined.append(value).append(literals.get(at + 1));
    }
    String text = joined.toString();
    if (tag == 's') return string(text);
    if (tag == 'e') return constant(text);
    try {
      return new Value(tag, Literals.bitsOf(text, tag), "");
    } catch (NumberFormatException malformed) {
      throw misfit(text, "one value of type " + Literals.typeName(tag));
    }
  }

  private Value string(String text) {
    long encodedLength = 0;
    for (char each : text.toCharArray()) encodedLength += each > 0x7ff ? 3 : each > 0x7f || each == 0 ? 2 : 1;
    if (encodedLength <= LONGEST_STRING) return new Value(tag, 0, text);
    throw new Refusal("with the variables " + names + ", a string is over the class file limit of 65535 bytes");
  }

  /** The constant can have its enum in front, with or without the package. */
  private Value constant(String text) {
    String written = text.trim().replace('$', '.');
    String type = enumType.substring(1, enumType.length() - 1).replace('/', '.');
    String name = text.trim().substring(text.trim().lastIndexOf('.') + 1);
    boolean isKnown = constants.isEmpty() ? name.matches("\\p{javaJavaIdentifierPart}+") : constants.contains(name);
    if (!isKnown || !("." + type + "." + name).replace('$', '.').endsWith("." + written)) {
      throw misfit(text, "a constant of " + type + (constants.isEmpty() ? "" : " " + constants));
    }
    Value value = new Value(tag, 0, enumType);
    value.names.add(name);
    return value;
  }

  private Refusal misfit(String text, String wanted) {
    return new Refusal("the value \"" + text + "\" of the variable " + names.get(0) + " is not " + wanted);
  }
}
