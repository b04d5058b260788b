<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.reannotate</groupId>
    <artifactId>reannotate-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../..</relativePath>
  </parent>
  <!-- Gradle finds the plugin with the id ID through the artifact ID:ID.gradle.plugin. -->
  <artifactId>io.github.reannotate.gradle.plugin</artifactId>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>io.github.reannotate</groupId>
      <artifactId>reannotate-gradle-plugin</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
