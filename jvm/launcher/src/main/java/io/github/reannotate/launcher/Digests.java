package io.github.reannotate.launcher;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** SHA-256, in hexadecimal. */
public final class Digests {
  private static final Map<String, String> OF_LARGE_FILES = new ConcurrentHashMap<>();

  private Digests() {}

  public static String of(byte[] content) {
    return hexadecimal(newDigest().digest(content));
  }

  public static String of(Path file) throws IOException {
    return hexadecimal(bytesOf(file));
  }

  /** For an executable, which each module of a build asks for. It is read again only if its size or time changes. */
  public static String ofLargeFile(Path file) throws IOException {
    String key = file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
    if (!OF_LARGE_FILES.containsKey(key)) OF_LARGE_FILES.put(key, of(file));
    return OF_LARGE_FILES.get(key);
  }

  public static byte[] bytesOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = newDigest();
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) digest.update(buffer, 0, count);
      return digest.digest();
    }
  }

  private static String hexadecimal(byte[] digest) {
    return String.format("%064x", new BigInteger(1, digest));
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every JVM has SHA-256", impossible);
    }
  }
}
