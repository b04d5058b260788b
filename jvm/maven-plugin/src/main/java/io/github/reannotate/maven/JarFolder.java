package io.github.reannotate.maven;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.maven.artifact.Artifact;

/** Several artifacts as the one input that the command takes: a folder with a JAR for each. */
final class JarFolder {
  private final PrivateFolder folder;

  JarFolder(PrivateFolder folder) {
    this.folder = folder;
  }

  void add(Artifact artifact, Path content) throws IOException {
    String classifier = artifact.hasClassifier() ? "-" + artifact.getClassifier() : "";
    Path group = Files.createDirectories(folder.path().resolve(artifact.getGroupId()));
    Path jar = group.resolve(artifact.getArtifactId() + "-" + artifact.getBaseVersion() + classifier + ".jar");
    if (Files.isDirectory(content)) pack(content, jar);
    else linkOrCopy(content, jar);
  }

  /** A link is safe, since making an agent never writes the input. */
  private static void linkOrCopy(Path file, Path link) throws IOException {
    try {
      Files.createSymbolicLink(link, file.toAbsolutePath());
    } catch (IOException | UnsupportedOperationException noLinks) {
      // Windows lets few users make links.
      Files.copy(file, link);
    }
  }

  /** As a mere subfolder it would have no root of its own, and the indexes in its META-INF would go unnoticed. */
  private static void pack(Path classes, Path jar) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(classes, FileVisitOption.FOLLOW_LINKS)) {
      files = all.filter(Files::isRegularFile).sorted().collect(Collectors.toList());
    }
    try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (Path file : files) {
        out.putNextEntry(new ZipEntry(classes.relativize(file).toString().replace(File.separatorChar, '/')));
        Files.copy(file, out);
      }
    }
  }
}
