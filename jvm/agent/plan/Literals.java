package io.github.reannotate.plan2;

import java.math.BigInteger;
import java.util.Locale;

/**
 * Reads a variable as `src/language/resolve/values/variable-value.ts` does, or throws a NumberFormatException.
 */
final class Literals {
  private static final String TAGS = "BCDFIJSZ";
  private static final String[] TYPES = {"byte", "char", "double", "float", "int", "long", "short", "boolean"};

  private Literals() {}

  static String typeName(char tag) {
    return TYPES[TAGS.indexOf(tag)];
  }

  /** The value as a constant pool holds it. */
  static long bitsOf(String text, char tag) {
    String written = text.trim().toLowerCase(Locale.ROOT);
    if (tag == 'C') return require(text.length() == 1, text.isEmpty() ? 0 : text.charAt(0));
    if (tag == 'Z') return require(written.equals("true") || written.equals("false"), written.equals("true") ? 1 : 0);
    if (tag == 'F') return Float.floatToIntBits((float) floatingPoint(text.trim(), true));
    if (tag == 'D') return Double.doubleToLongBits(floatingPoint(text.trim(), false));
    long value = integer(tag == 'J' && !written.endsWith("l") ? written + "l" : written, true);
    boolean fits = tag == 'B' ? value == (byte) value : tag != 'S' || value == (short) value;
    return require(fits && (tag == 'J' || !written.endsWith("l")), value);
  }

  /** A Java literal with a sign. Where `zerosAreDecimal`, as for `Integer.parseInt`, a leading zero is not octal. */
  private static long integer(String written, boolean zerosAreDecimal) {
    boolean isNegative = written.startsWith("-");
    int bits = written.endsWith("l") ? Long.SIZE : Integer.SIZE;
    String digits = written.substring(isNegative || written.startsWith("+") ? 1 : 0);
    if (bits == Long.SIZE) digits = digits.substring(0, digits.length() - 1);
    while (zerosAreDecimal && digits.length() > 1 && digits.charAt(0) == '0' && Character.isDigit(digits.charAt(1))) {
      digits = digits.substring(1);
    }
    int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : 10;
    if (radix != 10) digits = digits.substring(2);
    else if (digits.startsWith("0") && digits.length() > 1) radix = 8;
    for (char each : digits.toCharArray()) require(each == '_' || (each < 0x80 && Character.isLetterOrDigit(each)), 0);
    require(!digits.startsWith("_") && !digits.endsWith("_"), 0);
    BigInteger size = new BigInteger(digits.replace("_", ""), radix);
    BigInteger value = isNegative ? size.negate() : size;
    // Only a decimal literal has a sign bit to spare: 0xFFFFFFFF is -1.
    require(radix == 10 ? value.bitLength() < bits : size.bitLength() <= bits, 0);
    return bits == Long.SIZE ? value.longValue() : value.intValue();
  }

  private static double floatingPoint(String text, boolean isFloat) {
    if (text.matches("NaN|[+-]?Infinity")) return Double.parseDouble(text);
    String written = text.toLowerCase(Locale.ROOT);
    boolean isHex = written.contains("0x");
    if (written.endsWith("l") || (isHex && !written.contains("p"))) {
      long whole = integer(written, false);
      return isFloat ? (float) whole : (double) whole;
    }
    String digit = isHex ? "[0-9a-f]" : "[0-9]";
    require(written.matches("[0-9a-fxp._+-]+") && !(isFloat && written.endsWith("d")), 0);
    require(!written.matches(".*((?<!" + digit + "|_)_|_(?!" + digit + "|_)).*"), 0);
    String plain = written.replace("_", "");
    double value = isFloat || plain.endsWith("f") ? Float.parseFloat(plain) : Double.parseDouble(plain);
    boolean isZero = !plain.split(isHex ? "p" : "[efd]")[0].matches(".*[1-9a-f].*");
    require(!Double.isInfinite(value) && (value != 0 || isZero), 0);
    return value;
  }

  private static long require(boolean isSound, long value) {
    if (!isSound) throw new NumberFormatException();
    return value;
  }
}
