package io.github.reannotate.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;

/** What differs between operating systems. */
final class Platform {
  private static final String SYSTEM = System.getProperty("os.name").toLowerCase(Locale.ROOT);

  private Platform() {}

  static String classifier() {
    return classifier(SYSTEM, System.getProperty("os.arch").toLowerCase(Locale.ROOT), loadedLibraries());
  }

  /**
   * The names are those of os-maven-plugin, which protoc also uses. A system can have both musl and glibc, so the one
   * that the JVM has loaded decides.
   */
  static String classifier(String system, String processor, String loadedLibraries) {
    String name = system.startsWith("mac") ? "osx" : system.split(" ")[0];
    String architecture = processor.replace("amd64", "x86_64").replaceAll("a(arch|rm)64", "aarch_64");
    return name + "-" + architecture + (loadedLibraries.contains("/ld-musl-") ? "-musl" : "");
  }

  private static String loadedLibraries() {
    try {
      return new String(Files.readAllBytes(Paths.get("/proc/self/maps")), ISO_8859_1);
    } catch (IOException notLinux) {
      return "";
    }
  }

  static String executableName() {
    return SYSTEM.startsWith("windows") ? "reannotate.exe" : "reannotate";
  }

  static Path cacheFolder() {
    String caches = System.getenv(SYSTEM.startsWith("windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    if (caches != null && !caches.isEmpty()) return Paths.get(caches, "reannotate");
    String inHome = SYSTEM.startsWith("mac") ? "Library/Caches" : ".cache";
    return Paths.get(System.getProperty("user.home"), inHome, "reannotate");
  }
}
