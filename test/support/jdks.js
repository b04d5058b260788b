// Finds the JDKs that judge our results.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const suffix = process.platform === 'win32' ? '.exe' : '';

function jdkAt(home) {
  const tool = (name) => join(home, 'bin', name + suffix);
  if (!existsSync(tool('javac')) || !existsSync(join(home, 'release'))) return [];
  const version = Number(/^JAVA_VERSION="(\d+)/m.exec(readFileSync(join(home, 'release'), 'utf8'))?.[1]);
  return version >= 17 ? [{ home, version, tool }] : [];
}

/**
 * The oldest and the newest JDK among `REANNOTATE_JDKS` (a list of homes), or else among `JAVA_HOME`, those on the
 * `PATH`, and those that are installed beside them.
 */
export function findJdks() {
  const { REANNOTATE_JDKS, JAVA_HOME, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter)
    .map((folder) => join(folder, `javac${suffix}`))
    .filter((javac) => existsSync(javac))
    .map((javac) => dirname(dirname(realpathSync(javac))));
  const named = [...(JAVA_HOME ? [JAVA_HOME] : []), ...onPath].filter((home) => jdkAt(home).length);
  const beside = named.flatMap((home) => readdirSync(dirname(home)).map((name) => join(dirname(home), name)));
  const all = (REANNOTATE_JDKS ? REANNOTATE_JDKS.split(delimiter) : [...named, ...beside]).flatMap(jdkAt);
  const versions = all.map(({ version }) => version);
  return [...new Set([Math.min(...versions), Math.max(...versions)])].flatMap(
    (version) => all.find((jdk) => jdk.version === version) ?? [],
  );
}

export function jdkOfAtLeast(version) {
  const jdk = findJdks().findLast((each) => each.version >= version);
  if (!jdk) throw new Error(`This needs a JDK ${version} or later. Name its home in JAVA_HOME or REANNOTATE_JDKS.`);
  return jdk;
}
