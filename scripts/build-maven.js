// npm run build:maven [-- [--all] MAVEN_ARGUMENT...]: installs the Maven plugin and the executable of this platform,
// or those of all, in the local repository.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildExecutables, buildFolder, executableOf, hostPlatform, isUpToDate, platforms } from './executable.js';

/** As os-maven-plugin names the platforms. The plugin's ExecutableArtifact.java asks for the same. */
const classifierOf = (platform) =>
  platform.replace('darwin', 'osx').replace('x64', 'x86_64').replace('arm64', 'aarch_64');

const args = process.argv.slice(2);
const wanted = args.includes('--all') ? Object.keys(platforms) : [hostPlatform];
const stale = wanted.filter((platform) => !isUpToDate(platform));
if (stale.length > 0) await buildExecutables(stale);

const { version, description } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const attachment = (platform) => `
                <artifact>
                  <file>${basename(executableOf(platform))}</file>
                  <type>exe</type>
                  <classifier>${classifierOf(platform)}</classifier>
                </artifact>`;
// The plugin is a module of the executables' POM, so that one run of Maven installs or deploys them all.
writeFileSync(
  join(buildFolder, 'pom.xml'),
  `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.github.reannotate</groupId>
  <artifactId>reannotate</artifactId>
  <version>${version}</version>
  <packaging>pom</packaging>
  <description>${description}</description>
  <modules>
    <module>../jvm/maven-plugin</module>
  </modules>
  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <goals>
              <goal>attach-artifact</goal>
            </goals>
            <configuration>
              <artifacts>${wanted.map(attachment).join('')}
              </artifacts>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
`,
);

const forMaven = args.filter((argument) => argument !== '--all');
if (!forMaven.includes('deploy')) forMaven.push('install');
const { error, status } = spawnSync('mvn', ['--batch-mode', '--no-transfer-progress', ...forMaven], {
  cwd: buildFolder,
  stdio: 'inherit',
  // There, `mvn` is a batch file.
  shell: process.platform === 'win32',
});
if (error) console.error(error.code === 'ENOENT' ? 'This needs Maven: put `mvn` on the PATH.' : error.message);
process.exitCode = status ?? 1;
