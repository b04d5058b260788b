package io.github.reannotate.plan2;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A constant pool (JVMS 4.4). Entries are only appended, because code and unknown attributes hold their indexes. An
 * entry is handled as a string with one character for each of its bytes, the tag included.
 */
final class Pool {
  static final int FLOAT = 4;
  static final int DOUBLE = 6;
  static final int STRING = 8;
  static final int FIELD = 9;
  static final int NAME_AND_TYPE = 12;
  private static final int TEXT = 1;
  private static final int INT = 3;
  private static final int LONG = 5;
  private static final int CLASS = 7;
  /** The size of each kind of entry after its tag; 0 where there is no such tag. */
  private static final int[] SIZES = {0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

  final List<String> appended = new ArrayList<>();
  private final ByteBuffer file;
  private final int start;
  private final int end;
  private final int[] offsets;
  private final Map<Integer, String> texts = new HashMap<>();
  private Map<String, Integer> indexes;
  private int count;

  Pool(ByteBuffer in) {
    file = in;
    count = in.getChar();
    start = in.position();
    offsets = new int[count];
    int index = 1;
    while (index < count) {
      offsets[index] = in.position();
      int tag = in.get() & 0xff;
      if (tag >= SIZES.length || SIZES[tag] == 0) throw new Refusal("its constant pool has the unknown tag " + tag);
      Bytes.take(in, tag == TEXT ? in.getChar() : SIZES[tag]);
      index += slotsOf(tag);
    }
    end = in.position();
  }

  static int slotsOf(int tag) {
    return tag == LONG || tag == DOUBLE ? 2 : 1;
  }

  String text(int index) throws IOException {
    String text = texts.get(index);
    if (text != null) return text;
    if (file.get(offsets[index]) != TEXT) throw new Refusal("its constant " + index + " is not text");
    text = new DataInputStream(new ByteArrayInputStream(file.array(), offsets[index] + 1, end)).readUTF();
    texts.put(index, text);
    return text;
  }

  String className(int index) throws IOException {
    return text(file.getChar(offsets[index] + 1));
  }

  long bits(int index) {
    return slotsOf(file.get(offsets[index])) == 2 ? file.getLong(offsets[index] + 1) : file.getInt(offsets[index] + 1);
  }

  /** Whether a field reference that the class came with has this name. */
  boolean isFieldNamed(int reference, String name) throws IOException {
    if (reference >= offsets.length) return false;
    int nameAndType = file.getChar(offsets[reference] + 3);
    return text(file.getChar(offsets[nameAndType] + 1)).equals(name);
  }

  Set<String> entries() {
    return indexes().keySet();
  }

  boolean hasText(String text) throws IOException {
    return entries().contains(textEntry(text));
  }

  int addText(String text) throws IOException {
    int index = add(textEntry(text));
    texts.put(index, text);
    return index;
  }

  /** `tag` is that of an element value. */
  int addNumber(char tag, long bits) {
    Bytes entry = new Bytes();
    if (tag == 'J' || tag == 'D') entry.u1(tag == 'J' ? LONG : DOUBLE).u4((int) (bits >> 32));
    else entry.u1(tag == 'F' ? FLOAT : INT);
    return add(entry.u4((int) bits).toLatin1());
  }

  int addReference(int tag, int... targets) {
    Bytes entry = new Bytes().u1(tag);
    for (int target : targets) entry.u2(target);
    return add(entry.toLatin1());
  }

  /** Makes the code use another class in place of one. This writes into the array that the pool was read from. */
  boolean redirectClass(String from, String to) throws IOException {
    boolean isUsed = false;
    for (int index = 1; index < offsets.length; index++) {
      if (offsets[index] == 0 || file.get(offsets[index]) != CLASS || !className(index).equals(from)) continue;
      file.putChar(offsets[index] + 1, (char) addText(to));
      isUsed = true;
    }
    return isUsed;
  }

  void write(Bytes out) {
    out.u2(count).write(file.array(), start, end - start);
    for (String entry : appended) out.add(entry.getBytes(StandardCharsets.ISO_8859_1));
  }

  private static String textEntry(String text) throws IOException {
    return new Bytes().u1(TEXT).text(text).toLatin1();
  }

  private int add(String entry) {
    Integer known = indexes().get(entry);
    if (known != null) return known;
    int index = count;
    count += slotsOf(entry.charAt(0));
    appended.add(entry);
    indexes.put(entry, index);
    return index;
  }

  private Map<String, Integer> indexes() {
    if (indexes != null) return indexes;
    indexes = new HashMap<>();
    int next = end;
    for (int index = offsets.length - 1; index > 0; index--) {
      if (offsets[index] == 0) continue;
      indexes.put(new String(file.array(), offsets[index], next - offsets[index], StandardCharsets.ISO_8859_1), index);
      next = offsets[index];
    }
    return indexes;
  }
}
