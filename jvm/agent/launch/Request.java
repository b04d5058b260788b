package io.github.reannotate.plan2;

import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.List;

/**
 * The attach API carries little text one way and none back. So our own command writes its words into a file, and the
 * agent replaces them with the outcome and its lines for the user.
 */
final class Request implements Closeable {
  /** What the agent's options begin with when the rest is the path of such a file. */
  static final String PREFIX = "reannotate-request:";
  /** Neither is an option, so no request begins with one of them. */
  static final String DONE = "done";
  static final String REFUSED = "refused";

  private final RandomAccessFile file;

  Request(String path) throws IOException {
    if (!new File(path).isFile()) throw new FileNotFoundException(path);
    file = new RandomAccessFile(path, "rw");
  }

  List<String> read() throws IOException {
    file.seek(0);
    List<String> words = new ArrayList<>();
    for (int left = file.readInt(); left > 0; left--) {
      byte[] word = new byte[file.readInt()];
      file.readFully(word);
      words.add(new String(word, "UTF-8"));
    }
    return words;
  }

  void write(List<String> words) throws IOException {
    Bytes out = new Bytes().u4(words.size());
    for (String word : words) {
      byte[] encoded = word.getBytes("UTF-8");
      out.u4(encoded.length).add(encoded);
    }
    file.seek(0);
    file.write(out.toByteArray());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
