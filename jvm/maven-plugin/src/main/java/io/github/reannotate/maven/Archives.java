package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Questions about the entries of a JAR or WAR. A file that is missing or is no ZIP has no entries. */
final class Archives {
  private static final String[] CLASS_FOLDERS = {"", "BOOT-INF/classes/", "WEB-INF/classes/"};

  private Archives() {}

  /** @param names paths in a folder of classes, such as {@code com/acme/Foo.class} */
  static boolean hasAny(Path archive, Collection<String> names) throws IOException {
    Map<String, Long> entries = checksumsIn(archive);
    for (String name : names) for (String folder : CLASS_FOLDERS) if (entries.containsKey(folder + name)) return true;
    return false;
  }

  static Map<String, Long> checksumsIn(Path archive) throws IOException {
    Map<String, Long> checksums = new TreeMap<>();
    if (!Files.isRegularFile(archive)) return checksums;
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      zip.stream().forEach(entry -> checksums.put(entry.getName(), entry.getCrc()));
    } catch (ZipException noArchive) {
      checksums.clear();
    }
    return checksums;
  }
}
