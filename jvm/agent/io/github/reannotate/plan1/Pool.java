package io.github.reannotate.plan1;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** A constant pool (JVMS 4.4). Entries are only appended, because code and unknown attributes hold their indexes. */
final class Pool {
  static final int STRING = 8;
  static final int FIELD = 9;
  static final int NAME_AND_TYPE = 12;
  private static final int TEXT = 1;
  private static final int INT = 3;
  private static final int FLOAT = 4;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  /** The size of each kind of entry after its tag; 0 where there is no such tag. */
  private static final int[] SIZES = {0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

  private final ByteBuffer file;
  private final int start;
  private final int end;
  private final int[] offsets;
  private final Bytes appended = new Bytes();
  private final Map<Integer, String> texts = new HashMap<>();
  private final Map<String, Integer> appendedTexts = new HashMap<>();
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
      index += tag == LONG || tag == DOUBLE ? 2 : 1;
    }
    end = in.position();
  }

  String text(int index) throws IOException {
    String text = texts.get(index);
    if (text != null) return text;
    if (file.get(offsets[index]) != TEXT) throw new Refusal("its constant " + index + " is not text");
    text = new DataInputStream(new ByteArrayInputStream(file.array(), offsets[index] + 1, end)).readUTF();
    texts.put(index, text);
    return text;
  }

  long bits(int index) {
    int tag = file.get(offsets[index]);
    return tag == LONG || tag == DOUBLE ? file.getLong(offsets[index] + 1) : file.getInt(offsets[index] + 1);
  }

  /** Whether a field reference that the class came with has this name. */
  boolean isFieldNamed(int reference, String name) throws IOException {
    if (reference >= offsets.length) return false;
    int nameAndType = file.getChar(offsets[reference] + 3);
    return text(file.getChar(offsets[nameAndType] + 1)).equals(name);
  }

  int addText(String text) throws IOException {
    Integer known = appendedTexts.get(text);
    if (known != null) return known;
    new DataOutputStream(appended.u1(TEXT)).writeUTF(text);
    appendedTexts.put(text, count);
    texts.put(count, text);
    return count++;
  }

  /** `tag` is that of an element value. */
  int addNumber(char tag, long bits) {
    int index = count++;
    if (tag == 'J' || tag == 'D') {
      appended.u1(tag == 'J' ? LONG : DOUBLE).u4((int) (bits >> 32));
      count++;
    } else {
      appended.u1(tag == 'F' ? FLOAT : INT);
    }
    appended.u4((int) bits);
    return index;
  }

  int addReference(int tag, int... indexes) {
    appended.u1(tag);
    for (int index : indexes) appended.u2(index);
    return count++;
  }

  void write(Bytes out) {
    out.u2(count).write(file.array(), start, end - start);
    out.add(appended.toByteArray());
  }
}
