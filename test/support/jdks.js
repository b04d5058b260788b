// Finds the JDKs that judge our results.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const suffix = process.platform === 'win32' ? '.exe' : '';

function jdkAt(home) {
  const tool = (name) => join(home, 'bin', name + suffix);
  if (!existsSync(tool('javac'))) return [];
  const release = join(home, 'release');
  const text = existsSync(release) ? readFileSync(release) : spawnSync(tool('java'), ['-version']).stderr;
  const version = Number(/(?:JAVA_VERSION=|version )"(?:1\.)?(\d+)/.exec(text)?.[1]);
  return version >= 8 ? [{ home, version, tool, toString: () => `JDK ${version}` }] : [];
}

const canJudge = ({ version }) => version >= 17;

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
  const named = [...(JAVA_HOME ? [JAVA_HOME] : []), ...onPath].filter((home) => jdkAt(home).some(canJudge));
  const beside = named.flatMap((home) => readdirSync(dirname(home)).map((name) => join(dirname(home), name)));
  const all = (REANNOTATE_JDKS ? REANNOTATE_JDKS.split(delimiter) : [...named, ...beside])
    .flatMap(jdkAt)
    .filter(canJudge);
  const versions = all.map(({ version }) => version);
  return [...new Set([Math.min(...versions), Math.max(...versions)])].flatMap(
    (version) => all.find((jdk) => jdk.version === version) ?? [],
  );
}

/** The JDKs in `REANNOTATE_AGENT_JDKS`, a list of homes. They only run agents, so they can be as old as Java 8. */
export function findAgentJdks() {
  const homes = (process.env.REANNOTATE_AGENT_JDKS ?? '').split(delimiter).filter(Boolean);
  return homes.map((home) => {
    const [jdk] = jdkAt(home);
    if (!jdk) throw new Error(`REANNOTATE_AGENT_JDKS names ${home}, which is no JDK 8 or later.`);
    return jdk;
  });
}

export function jdkOfAtLeast(version) {
  const jdk = findJdks().findLast((each) => each.version >= version);
  if (!jdk) throw new Error(`This needs a JDK ${version} or later. Name its home in JAVA_HOME or REANNOTATE_JDKS.`);
  return jdk;
}
