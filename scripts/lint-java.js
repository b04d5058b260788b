// Runs Checkstyle over the files that are named, or else over all Java that git keeps or would keep.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { jdkOfAtLeast } from '../test/support/jdks.js';
import { fetchJars } from '../test/support/maven/maven.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Fixtures are left out: they are input, and some may never change. */
function javaFiles() {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.java', ':!test/fixtures'];
  return execFileSync('git', args, { cwd: root, encoding: 'utf8' })
    .split('\0')
    .filter(Boolean)
    .map((path) => join(root, path))
    .filter((path) => existsSync(path));
}

const files = process.argv.length > 2 ? process.argv.slice(2) : javaFiles();
// The last release that runs on Java 17.
const classpath = fetchJars('checkstyle', ['com.puppycrawl.tools:checkstyle:12.3.1']).join(delimiter);
const { status } = spawnSync(
  jdkOfAtLeast(17).tool('java'),
  ['-cp', classpath, 'com.puppycrawl.tools.checkstyle.Main', '-c', join(root, 'scripts/checkstyle.xml'), ...files],
  { stdio: 'inherit' },
);
process.exitCode = status === 0 ? 0 : 1;
