// Installs the plugins, and starts the build tools on a machine that seems to have no Node.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';
import { run } from '../../support/cli.js';
import { folderWith, projectPath } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { cacheFolder, mvn } from '../../support/maven/maven.js';

export const { version } = JSON.parse(fs.readFileSync(projectPath('package.json'), 'utf8'));

/**
 * Runs `build:maven` and `build:gradle` once for all test files, since they replace files that another worker's build may
 * be reading. Returns their log.
 */
export async function installPlugins() {
  const folder = join(process.env.REANNOTATE_TEST_FOLDER, 'plugins');
  const done = join(folder, 'done.json');
  if (fs.mkdirSync(folder, { recursive: true })) {
    const results = [];
    for (const tool of ['maven', 'gradle'])
      results.push(await run(process.execPath, [projectPath('scripts/build-plugin.js'), tool]));
    fs.writeFileSync(`${done}.part`, JSON.stringify(results));
    fs.renameSync(`${done}.part`, done);
  }
  while (!fs.existsSync(done)) await setTimeout(200);
  const results = JSON.parse(fs.readFileSync(done, 'utf8'));
  for (const { code, stdout, stderr } of results) expect(code, stdout + stderr).toBe(0);
  return stripVTControlCharacters(results.map(({ stdout }) => stdout).join(''));
}

/** One folder with every program of the PATH but Node, which may well share its folder with `sh`. */
function pathWithoutNode() {
  const bin = folderWith({});
  const taken = new Set(['node', 'nodejs', 'bun', 'reannotate']);
  for (const folder of process.env.PATH.split(delimiter).filter((each) => fs.existsSync(each))) {
    for (const name of fs.readdirSync(folder).filter((each) => !taken.has(each))) {
      fs.symlinkSync(join(folder, name), join(bin, name));
      taken.add(name);
    }
  }
  return bin;
}

export const temporaryFiles = folderWith({});
export const environment = {
  PATH: pathWithoutNode(),
  JAVA_HOME: judge.home,
  FORCE_COLOR: '1',
  XDG_CACHE_HOME: folderWith({}),
  MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ''} -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=${temporaryFiles}`,
};

const mavenReleases = { 3.8: '3.8.7', 3.9: '3.9.16', '4.0': '4.0.0-rc-6' };
let ownMaven;

function mavenOf(series) {
  ownMaven ??= /\d+\.\d+/.exec(mvn('.', '--version'))[0];
  if (ownMaven === series) return 'mvn';
  const release = mavenReleases[series];
  const home = join(cacheFolder, 'maven', `apache-maven-${release}`);
  if (!fs.existsSync(home)) {
    fs.mkdirSync(join(cacheFolder, 'maven'), { recursive: true });
    const staged = fs.mkdtempSync(`${home}-`);
    const artifact = `-Dartifact=org.apache.maven:apache-maven:${release}:tar.gz:bin`;
    mvn(staged, 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy', artifact, '-DoutputDirectory=.');
    execFileSync('tar', ['xzf', `apache-maven-${release}-bin.tar.gz`], { cwd: staged });
    if (!fs.existsSync(home)) fs.renameSync(join(staged, `apache-maven-${release}`), home);
    fs.rmSync(staged, { recursive: true });
  }
  return join(home, 'bin/mvn');
}

/** An argument that is an object holds more environment variables. */
async function start(launcher, cwd, args) {
  const env = Object.assign({}, environment, ...args.filter((each) => typeof each === 'object'));
  const words = args.filter((each) => typeof each === 'string');
  const { code, stdout, stderr } = await run(launcher, words, { cwd, env });
  return { code, log: stripVTControlCharacters(stdout + stderr) };
}

export async function maven(series, cwd, ...args) {
  const result = await start(mavenOf(series), cwd, ['--batch-mode', '-ntp', '-V', ...args]);
  expect(result.log).toContain(`Apache Maven ${series}.`);
  expect(fs.readdirSync(temporaryFiles).filter((name) => name.startsWith('reannotate'))).toEqual([]);
  return result;
}

/** The log of a build that must pass. */
export async function passed(build) {
  const { code, log } = await build;
  expect(code, log).toBe(0);
  return log;
}

/** The `gradle` programs to test with: those of REANNOTATE_GRADLES, or those that `.ci/run` installs, or the PATH's. */
export function findGradles() {
  const installed = join(cacheFolder, 'gradle');
  if (process.env.REANNOTATE_GRADLES) return process.env.REANNOTATE_GRADLES.split(delimiter);
  if (!fs.existsSync(installed)) return ['gradle'];
  return fs.readdirSync(installed).map((name) => join(installed, name, 'bin/gradle'));
}

/** The tests have a Gradle home of their own, so that `--stop` ends none of the user's daemons. */
export const gradleHome = join(cacheFolder, 'gradle-home');

export async function gradle(launcher, cwd, ...args) {
  const home = { GRADLE_USER_HOME: gradleHome };
  const daemon = '-Dorg.gradle.jvmargs=-Xmx768m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
  const result = await start(launcher, cwd, ['--console=plain', daemon, ...args, home]);
  if (result.code === 'ENOENT') throw new Error('This needs Gradle: put it on the PATH, or set REANNOTATE_GRADLES.');
  return result;
}
