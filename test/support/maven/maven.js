// Third-party JARs, fetched by Maven into the ignored `.cache` folder.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const cacheFolder = fileURLToPath(new URL('../../../.cache', import.meta.url));

export function mvn(cwd, ...args) {
  const { error, status, stdout, stderr } = spawnSync('mvn', ['--batch-mode', '--quiet', ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    shell: process.platform === 'win32',
  });
  if (error?.code === 'ENOENT') throw new Error('This needs Maven: put `mvn` on the PATH.');
  if (status !== 0) throw new Error(`mvn ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`);
  return stdout;
}

/** The JARs of `group:artifact:version[:classifier]` coordinates, and unless `alone` of their dependencies. */
export function fetchJars(name, coordinates, { alone = false } = {}) {
  const exclusions = alone
    ? '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>'
    : '';
  const folder = join(cacheFolder, 'maven', name);
  const [lib, done] = [join(folder, 'lib'), join(folder, 'fetched')];
  const dependencies = coordinates.map((coordinate) => {
    const [group, artifact, version, classifier] = coordinate.split(':');
    const more = classifier ? `<classifier>${classifier}</classifier>` : '';
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>${more}${exclusions}</dependency>`;
  });
  const pom = `<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>${name}</artifactId>
<version>1</version><packaging>pom</packaging><dependencies>\n${dependencies.join('\n')}\n</dependencies></project>\n`;
  const isFetched = () => existsSync(done) && readFileSync(done, 'utf8') === pom;
  if (!isFetched()) {
    // Two test files can ask for the same JARs at once, so each fetches into a folder of its own.
    mkdirSync(dirname(folder), { recursive: true });
    const staged = mkdtempSync(`${folder}-`);
    writeFileSync(join(staged, 'pom.xml'), pom);
    const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies';
    mvn(staged, goal, '-DoutputDirectory=lib', '-DincludeScope=runtime', '-DincludeTypes=jar');
    writeFileSync(join(staged, 'fetched'), pom);
    if (!isFetched()) {
      rmSync(folder, { recursive: true, force: true });
      renameSync(staged, folder);
    }
    rmSync(staged, { recursive: true, force: true });
  }
  return readdirSync(lib)
    .sort()
    .map((file) => join(lib, file));
}

/** The JAR of one artifact among those that `fetchJars` gave. */
export function jarOf(jars, artifact) {
  const jar = jars.find((path) => new RegExp(`[/\\\\]${artifact}-\\d[^/\\\\]*\\.jar$`).test(path));
  if (!jar) throw new Error(`${artifact} was not fetched`);
  return jar;
}
