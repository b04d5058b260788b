<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.reannotate</groupId>
    <artifactId>reannotate-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>reannotate-launcher</artifactId>

  <description>Unpacks and runs the executable for the Maven and Gradle plugins. It is no API for others.</description>

  <dependencies>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.13.2</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <!-- scripts/build-plugin.js writes the version and the checksums of the executables here. -->
      <resource>
        <directory>../../build/work/launcher</directory>
        <targetPath>io/github/reannotate/launcher</targetPath>
      </resource>
    </resources>
  </build>
</project>
