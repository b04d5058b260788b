package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import org.apache.maven.model.Build;
import org.apache.maven.project.MavenProject;

/**
 * Makes the next build package the project again. The JAR plugin keeps a JAR that is newer than all its inputs, edits
 * and all. {@link Original} cannot mend that if Shade reads the JAR first, or if the next build runs without this
 * plugin. So two inputs whose time means nothing else are dated after the JAR. The JAR's own time stays true, since
 * `install`, rsync and Docker go by it.
 */
final class RepackagingTrigger {
  /** Later steps of this build, such as signing, may write the JAR again. */
  private static final Duration REST_OF_BUILD = Duration.ofHours(1);

  private RepackagingTrigger() {}

  static void arm(MavenProject project) throws IOException {
    Build build = project.getBuild();
    // A project that only shades others has no classes, and one with `addMavenDescriptor` off has no descriptor.
    Path classes = Paths.get(build.getOutputDirectory());
    Path descriptor = Paths.get(build.getDirectory(), "maven-archiver", "pom.properties");
    FileTime later = FileTime.from(Instant.now().plus(REST_OF_BUILD));
    for (Path input : new Path[] {classes, descriptor}) {
      if (Files.exists(input)) Files.setLastModifiedTime(input, later);
    }
  }
}
