package io.github.reannotate.launcher;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * This machine's executable, which repositories hold compressed. It is unpacked once for each user, and runs only if it
 * has the checksum that was recorded when the plugin was built.
 */
public final class PackedExecutable {
  public static final String GROUP = "io.github.reannotate";
  public static final String ARTIFACT = "reannotate";
  public static final String EXTENSION = "gz";
  /** Ends each message that says why there is no executable to run. */
  public static final String ADVICE =
      "To run another executable, or the npm package's command, give its path as the property reannotate.executable.";

  /** The version, and the checksum for each classifier. */
  private static final Properties BUILT = loadBuilt();

  private PackedExecutable() {}

  public static String version() {
    return BUILT.getProperty("version");
  }

  public static String classifier() {
    String classifier = Platform.classifier();
    if (BUILT.containsKey(classifier)) return classifier;
    throw new Failure("This plugin was built without an executable for " + classifier
        + "; `--all` builds it with those of all platforms that have one. " + ADVICE);
  }

  /**
   * @param packed gives the compressed file, and is asked only if that has to be unpacked
   * @param fallback a folder of the build, for a user whose own cache cannot be used, as in many containers
   */
  public static Path unpacked(Supplier<Path> packed, Path fallback, Log log) {
    Path cache = Platform.cacheFolder();
    try {
      // Java gives `?` as the home of a user who has none.
      if (!cache.isAbsolute()) throw new IOException("the user has no home folder");
      return unpackedIn(cache, packed);
    } catch (IOException unusable) {
      log.info.accept("The executable goes into " + fallback + ", since " + cache + " cannot be used: " + unusable);
    }
    try {
      return unpackedIn(fallback, packed);
    } catch (IOException failure) {
      throw new Failure("Cannot unpack the executable into " + cache + " or " + fallback + ": " + failure
          + ". On Linux and macOS, XDG_CACHE_HOME chooses another place. " + ADVICE, failure);
    }
  }

  private static Path unpackedIn(Path cache, Supplier<Path> packed) throws IOException {
    String checksum = BUILT.getProperty(classifier());
    makePrivate(cache);
    Path folder = Files.createDirectories(cache.resolve(checksum.substring(0, 16)));
    Path program = folder.resolve(Platform.executableName());
    // A file lock keeps out other processes, but throws if the same JVM holds it. A build can load this class several
    // times, so threads wait on an interned string, which is one object in the whole JVM.
    synchronized (folder.toString().intern()) {
      try (FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
        lock.lock();
        boolean isIntact = Files.isRegularFile(program) && Digests.ofLargeFile(program).equals(checksum);
        if (!isIntact) unpack(packed.get(), checksum, program);
      }
    }
    if (!Files.isExecutable(program)) program.toFile().setExecutable(true);
    if (!Files.isExecutable(program)) throw new IOException("no program may run from this file system");
    return program;
  }

  /** Another user who could write to the folder could swap the program between the check and its start. */
  private static void makePrivate(Path folder) throws IOException {
    Files.createDirectories(folder);
    if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) return;
    Path own = Files.createTempFile(folder, "owner", null);
    boolean isOwn = Files.getOwner(own).equals(Files.getOwner(folder));
    Files.delete(own);
    if (!isOwn) throw new IOException(folder + " belongs to another user");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
  }

  private static void unpack(Path packed, String checksum, Path program) throws IOException {
    String refusal = packed + " is damaged, or is not the executable that this plugin was built with. "
        + "Delete it so that it is fetched again, or install the plugin again.";
    Path unfinished = program.resolveSibling("unfinished");
    try (InputStream in = Files.newInputStream(packed)) {
      Files.copy(new GZIPInputStream(in, 1 << 16), unfinished, REPLACE_EXISTING);
      if (!Digests.of(unfinished).equals(checksum)) throw new Failure(refusal);
      Files.move(unfinished, program, ATOMIC_MOVE);
    } catch (ZipException | EOFException damage) {
      throw new Failure(refusal, damage);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }

  private static Properties loadBuilt() {
    try (InputStream in = PackedExecutable.class.getResourceAsStream("executables.properties")) {
      Properties built = new Properties();
      built.load(in);
      return built;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
