<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.reannotate</groupId>
    <artifactId>reannotate-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>reannotate-gradle-plugin</artifactId>

  <name>reannotate Gradle plugin</name>
  <description>Rewrites the annotations of a project's dependencies, classes and archives.</description>

  <dependencies>
    <dependency>
      <groupId>io.github.reannotate</groupId>
      <artifactId>reannotate-launcher</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The API of the oldest Gradle that the plugin supports. Gradle itself does not put it on Maven Central. -->
    <dependency>
      <groupId>dev.gradleplugins</groupId>
      <artifactId>gradle-api</artifactId>
      <version>8.11.1</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>org.codehaus.groovy</groupId>
          <artifactId>groovy-all</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
