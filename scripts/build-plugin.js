// npm run build:maven|build:gradle [-- [--all] MAVEN_ARGUMENT...]: installs that plugin and the executable of this
// platform, or those of all, in the local Maven repository.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  buildExecutables,
  buildFolder,
  checksumOf,
  executableOf,
  hostPlatform,
  isUpToDate,
  platforms,
  workFolder,
} from './executable.js';

const modulesByTool = { maven: ['maven-plugin'], gradle: ['gradle-plugin', 'gradle-plugin/marker'] };

/** As os-maven-plugin names the platforms. The launcher's Platform.java asks for the same. */
const classifierOf = (platform) =>
  platform.replace('darwin', 'osx').replace('x64', 'x86_64').replace('arm64', 'aarch_64');

function compressed(platform) {
  const [executable, file] = [executableOf(platform), join(workFolder, `${platform}.gz`)];
  if (!(statSync(file, { throwIfNoEntry: false })?.mtimeMs > statSync(executable).mtimeMs)) {
    writeFileSync(`${file}.part`, gzipSync(readFileSync(executable)));
    renameSync(`${file}.part`, file);
  }
  return file;
}

const [tool, ...args] = process.argv.slice(2);
const wanted = args.includes('--all') ? Object.keys(platforms) : [hostPlatform];
const stale = wanted.filter((platform) => !isUpToDate(platform));
if (stale.length > 0) await buildExecutables(stale);

const { version, description } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const checksums = wanted.map((platform) => `${classifierOf(platform)}=${checksumOf(platform)}\n`);
mkdirSync(join(workFolder, 'launcher'), { recursive: true });
writeFileSync(join(workFolder, 'launcher/executables.properties'), `version=${version}\n${checksums.join('')}`);

const modules = ['.', 'agent-api', 'launcher', ...modulesByTool[tool]].map((name) => `<module>../jvm/${name}</module>`);
const attachment = (platform) => `
                <artifact>
                  <file>${relative(buildFolder, compressed(platform))}</file>
                  <type>gz</type>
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
    ${modules.join('\n    ')}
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
