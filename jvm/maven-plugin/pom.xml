<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.reannotate</groupId>
    <artifactId>reannotate-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>reannotate-maven-plugin</artifactId>
  <packaging>maven-plugin</packaging>

  <name>reannotate Maven plugin</name>
  <description>Rewrites and checks the annotations of a project's dependencies, classes and artifact.</description>

  <prerequisites>
    <maven>3.8.1</maven>
  </prerequisites>

  <properties>
    <plugin-tools.version>3.15.1</plugin-tools.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.reannotate</groupId>
      <artifactId>reannotate-launcher</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.maven</groupId>
      <artifactId>maven-core</artifactId>
      <version>${project.prerequisites.maven}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.maven.plugin-tools</groupId>
      <artifactId>maven-plugin-annotations</artifactId>
      <version>${plugin-tools.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-plugin-plugin</artifactId>
        <version>${plugin-tools.version}</version>
        <configuration>
          <goalPrefix>reannotate</goalPrefix>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
