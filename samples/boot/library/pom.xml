<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>com.acme</groupId>
    <artifactId>boot-sample</artifactId>
    <version>1</version>
  </parent>
  <artifactId>library</artifactId>
</project>
