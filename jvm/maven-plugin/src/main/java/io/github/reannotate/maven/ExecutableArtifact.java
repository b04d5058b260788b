package io.github.reannotate.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/** This machine's executable, as a file in the local repository. */
final class ExecutableArtifact {
  private static final String ADVICE = " Give the path of an executable with -Dreannotate.executable.";

  private final Path file;

  private ExecutableArtifact(Path file) {
    this.file = file;
  }

  /** Looks where the plugin itself came from. */
  static ExecutableArtifact resolve(String version, RepositorySystem system, MavenSession session, MavenProject project)
      throws MojoExecutionException {
    Artifact artifact = new DefaultArtifact("io.github.reannotate", "reannotate", classifier(), "exe", version);
    ArtifactRequest request = new ArtifactRequest(artifact, project.getRemotePluginRepositories(), null);
    try {
      return new ExecutableArtifact(
          system.resolveArtifact(session.getRepositorySession(), request).getArtifact().getFile().toPath());
    } catch (ArtifactResolutionException failure) {
      throw new MojoExecutionException("Cannot resolve " + artifact + "." + ADVICE, failure);
    }
  }

  /** The names are those of os-maven-plugin, which protoc also uses. */
  private static String classifier() throws MojoExecutionException {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String processor = System.getProperty("os.arch").toLowerCase(Locale.ROOT);
    boolean isIntel = processor.equals("amd64") || processor.equals("x86_64");
    boolean isArm = processor.equals("aarch64") || processor.equals("arm64");
    String suffix = isIntel ? "-x86_64" : "-aarch_64";
    if (system.startsWith("linux") && (isIntel || isArm)) return "linux" + suffix;
    if (system.startsWith("mac") && (isIntel || isArm)) return "osx" + suffix;
    if (system.startsWith("windows") && isIntel) return "windows" + suffix;
    throw new MojoExecutionException("There is no executable for " + system + " on " + processor + "." + ADVICE);
  }

  /** The repository's file may not be run, and is not ours to change. */
  Path copyInto(PrivateFolder folder) throws IOException {
    Path copy = Files.copy(file, folder.file("reannotate.exe"));
    if (!copy.toFile().setExecutable(true)) throw new IOException("cannot make " + copy + " executable");
    return copy;
  }
}
