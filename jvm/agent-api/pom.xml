<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.reannotate</groupId>
    <artifactId>reannotate-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>reannotate-agent-api</artifactId>

  <description>The class Agent, which changes the variables of the reannotate agents in a running JVM.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>io.github.reannotate</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
