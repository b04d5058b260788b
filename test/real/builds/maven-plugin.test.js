// Maven is slow to start, so each run proves several points, and the runs on one project build on each other.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { answers, configured } from '../../support/boot-sample.js';
import { run } from '../../support/cli.js';
import { builtExecutable } from '../../support/executable.js';
import { folderWith, projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars, jarOf } from '../../support/maven/maven.js';
import { rawEntries } from '../../support/zip.js';
import * as reactor from './maven-reactor.js';
import { environment, installPlugins, maven, passed, temporaryFiles, version } from './plugins.js';

const build = (...args) => passed(maven(...args));

let installed;

beforeAll(async () => {
  installed = /Installing .* to (.*\.gz)$/m.exec(await installPlugins())[1];
  expect(await run('sh', ['-c', 'command -v node'], { env: environment })).toMatchObject({ stdout: '' });
});

test("each mention of a plugin has the package's version", () => {
  const pattern =
    /(?:reannotate-(?:maven-plugin|agent-api|parent)<\/artifactId>\s*(?:<!--.*-->\s*)?<version>|reannotate"\) version ")([^<"]*)/g;
  const files = execFileSync('git', ['ls-files', '*.xml', '*.kts', '*.md'], { cwd: projectPath(''), encoding: 'utf8' });
  const texts = files
    .trim()
    .split('\n')
    .map((file) => fs.readFileSync(projectPath(file), 'utf8'));
  const versions = texts.flatMap((text) => Array.from(text.matchAll(pattern), ([, found]) => found));
  expect(versions.length).toBeGreaterThan(8);
  expect(new Set(versions)).toEqual(new Set([version]));
});

test("m2e's mapping has every goal", async () => {
  const jar = fs.readFileSync(projectPath(`jvm/maven-plugin/target/reannotate-maven-plugin-${version}.jar`));
  const goalsIn = (name) =>
    String(
      rawEntries(jar)
        .find((entry) => entry.name === name)
        .content(),
    ).match(/(?<=<goal>)\w+/g);
  expect(goalsIn('META-INF/m2e/lifecycle-mapping-metadata.xml')).toEqual(goalsIn('META-INF/maven/plugin.xml'));
});

test.each(['3.8', '4.0'])('with no Node, Maven %s edits the Boot sample, which then runs', async (series) => {
  const folder = folderWith({});
  fs.cpSync(projectPath('samples/boot'), folder, { recursive: true });
  const stateOfRepositoryFile = () => ['mode', 'mtimeMs', 'ctimeMs'].map((key) => fs.statSync(installed)[key]);
  const before = stateOfRepositoryFile();
  const log = await build(series, folder, 'verify', '-Preannotate');
  expect(log).toContain('[INFO] No findings in');
  expect(log).not.toMatch(/\[WARNING\].*(?:warning\[|reannotate)/);
  expect(await answers(['-jar', join(folder, 'app/target/app.jar')], Object.keys(configured))).toEqual(configured);
  expect(stateOfRepositoryFile()).toEqual(before);
});

function projectOf(modules) {
  const folder = join(folderWith({}), "Ann's shop");
  fs.renameSync(folderWith(reactor.reactorOf(modules)), folder);
  return folder;
}

describe('a project of several modules, built again and again without clean', () => {
  const folder = projectOf(reactor.workingModules);
  const jar = (name, suffix = '') => join(folder, name, `target/${name}-1${suffix}.jar`);
  const seenByTests = (name, file = 'seen') =>
    JSON.parse(fs.readFileSync(join(folder, name, `target/${file}.json`), 'utf8'));

  async function seenIn(name, suffix) {
    const gson = jarOf(fetchJars('gson', ['com.google.code.gson:gson:2.13.2']), 'gson');
    const classpath = [jar(name, suffix), jar('library'), jar('api'), gson].join(delimiter);
    const isBoot = ['boot', 'bystander'].includes(name) || suffix === '-exec';
    const result = await run(judge.tool('java'), isBoot ? ['-jar', jar(name, suffix)] : ['-cp', classpath, 'shop.App']);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    return JSON.parse(result.stdout);
  }

  const unedited = ['source', '@Beta'];
  const inPlace = [['plain'], ['boot'], ['shaded'], ['variants', '-exec']];
  async function expectApp(labels, archives) {
    const seen = await Promise.all(archives.map((archive) => seenIn(...archive)));
    for (const [index, archive] of archives.entries()) expect(seen[index].App, archive.join('')).toEqual(labels);
  }
  const packagersOnly = ['--projects', 'plain,boot,bystander,shaded,variants', '--also-make'];

  let firstLog;
  beforeAll(async () => {
    // The user's own settings take the place of the global ones, so that a mirror holds.
    const own = join(homedir(), '.m2/settings.xml');
    const settings = ['-s', temporary('settings.xml', reactor.settings), ...(fs.existsSync(own) ? ['-gs', own] : [])];
    const definitions = ['-Dcommand=command', `-Dawkward=${reactor.awkwardText}`];
    firstLog = await build('3.8', folder, 'verify', '--threads', '3', ...settings, ...definitions);
  });

  test('apply edits a plain, a Boot and a shaded JAR, and an attached one', async () => {
    await expectApp(['first', '@Extra'], inPlace);
  });

  test('with a classifier, the input stays as it is', async () => {
    await expectApp(['first', '@Extra'], [['variants', '-edited']]);
    await expectApp(unedited, [['variants']]);
    expect(firstLog).toContain(`[INFO] No findings in ${jar('variants', '-edited')}`);
  });

  test('the strongest source of a value wins, any text stays as it is, and a second execution goes on', async () => {
    expect(await seenIn('values')).toEqual({
      App: [`${reactor.foreignText} values ${reactor.awkwardText}`],
      Library: ['source'],
      Api: ['first'],
      pom: ['pom'],
      profile: ['profile'],
      settings: ['settings'],
      file: ['file'],
      variable: ['variable'],
      command: ['command'],
    });
  });

  test('a warning is one in the log, and no property draws one or is shown', () => {
    expect(firstLog).toMatch(/^\[WARNING\] .*second\.yaml:1:\d+: warning\[unused-selector\]: .*\n\[WARNING\] {3}/m);
    expect(firstLog).not.toMatch(/unused-variable|no\.such|not marked as thread-safe|\[ERROR\]/);
    expect(firstLog.match(/Skipped, since \w+ project with pom packaging/g)).toHaveLength(5);
  });

  test("tests see the edits to the project's classes and to several dependencies, and JaCoCo still runs", () => {
    expect(seenByTests('tested')).toMatchObject({ App: ['first', '@Beta'], Library: ['first'], JsonArray: ['@Made'] });
    expect(fs.readFileSync(join(folder, 'tested/target/jacoco.exec'), 'latin1')).toContain('shop/SeenTest');
    expect(seenByTests('narrowed')).toMatchObject({
      App: unedited,
      Library: ['source'],
      Labels: ['@Extra'],
      Assert: ['@Extra'],
    });
  });

  test('the second build has the new value, repeats a remove, and forgets a rule that was taken out', async () => {
    for (const [name] of inPlace)
      fs.writeFileSync(join(folder, name, 'reannotate.yaml'), reactor.rulesFile(...reactor.lastingRules));
    await build('3.9', folder, 'package', '-Dstage=second', ...packagersOnly);
    await expectApp(['second'], [...inPlace, ['variants', '-edited']]);
    // This module only bundles one that is edited.
    expect(await seenIn('bystander')).toMatchObject({ App: unedited, Api: ['second'] });
  });

  test('apply alone starts from the unedited JAR, runs the given executable, and keeps values private', async () => {
    const record = temporary('record');
    const script = `#!/bin/sh
      { echo "$@"; grep -rl s3cret '${temporaryFiles}' target | while read -r f; do ls -ld "\${f%/*}"; done; } > '${record}'
      exec '${await builtExecutable()}' "$@"`;
    const spy = temporary('spy', script);
    fs.chmodSync(spy, 0o755);
    const options = ['-Dstage=s3cret', `-Dreannotate.executable=${spy}`, '--projects', 'api'];
    await build('3.9', folder, 'reannotate:apply', ...options);
    expect(await seenIn('plain')).toMatchObject({ Api: ['s3cret'] });
    const [commandLine, ...holders] = fs.readFileSync(record, 'utf8').trimEnd().split('\n');
    expect(commandLine).toMatch(/^--arguments \S+$/);
    expect(holders).toEqual([expect.stringMatching(/^drwx------/)]);
    expect(fs.readdirSync(join(dirname(jar('api')), 'reannotate')).sort()).toEqual([
      'api-1.jar.edited-digest',
      'api-1.jar.unedited',
    ]);
  });

  test('a build with skip has no edits left, and its tests run without an agent', async () => {
    await build('3.8', folder, 'verify', '-Dreannotate.skip', '--threads', '2');
    await expectApp(unedited, [...inPlace, ['values']]);
    expect(fs.existsSync(jar('variants', '-edited'))).toBe(false);
    expect(seenByTests('tested')).toMatchObject({ App: unedited, Library: ['source'] });
    expect(seenByTests('narrowed')).not.toHaveProperty('Labels');
  });

  test('apply may run twice in one build', async () => {
    await build('3.8', folder, 'package', 'package', ...packagersOnly);
    await expectApp(['first'], [...inPlace, ['variants', '-edited']]);
  });

  test('a build without the plugin has no edits left', async () => {
    await build('3.9', folder, 'package', '-Dwithout', ...packagersOnly);
    await expectApp(unedited, inPlace);
  });

  test('the agent edits modules that are only compiled, and may run twice in one build', async () => {
    for (const name of ['api', 'library']) fs.rmSync(jar(name));
    await build('3.9', folder, 'test', 'test', '-Dstage=third', '--projects', 'tested', '--also-make');
    expect(seenByTests('tested')).toMatchObject({ App: ['third', '@Beta'], Library: ['third'], JsonArray: ['@Made'] });
    expect(seenByTests('tested', 'scoped')).toMatchObject({ App: ['scoped', '@Beta'], Library: ['scoped'] });
  });
});

describe('a build fails', () => {
  let result;
  beforeAll(async () => {
    const source = 'package shop; @Label(old = 1) class Stale {} @interface Label { int old(); }';
    const compiled = folderWith({ 'Stale.java': source });
    execFileSync(judge.tool('javac'), ['-d', '.', 'Stale.java'], { cwd: compiled });
    const folder = projectOf(reactor.failingModules(fs.readFileSync(join(compiled, 'shop/Stale.class'))));
    result = await maven('3.9', folder, 'verify', '--fail-at-end');
  });

  test.each([
    ['finding', /\d findings in .*finding-1\.jar/],
    ['misspelt', /.*reannotate\.yaml:1:\d+: error\[unknown-element\]: .*did you mean `value`/],
    ['strict', /error\[strict\]: .*unless you allow unused-variable/],
    ['early', /The project is not packaged yet/],
    ['taken', /The project already has an artifact with the classifier a\./],
    ['no-program', /Cannot start .*absent/],
    ['no-dependency', /No dependency matches gson\./],
    ['no-agent', /The tests of maven-surefire-plugin .* add @\{argLine\} to its <argLine>/],
  ])('in the module %s', (name, message) => {
    expect(result.code).toBe(1);
    expect(result.log).toMatch(new RegExp(`^\\[ERROR\\] Failed to .* on project ${name}: ${message.source}`, 'm'));
  });

  test('with each finding, each line of an error and a warning under strict, as an error in the log', () => {
    expect(result.log).toMatch(/^\[ERROR\] warning\[unused-variable\]: .*stgae/m);
    expect(result.log).toMatch(/^\[ERROR\] shop\.Stale: .*`old`.* \[unknown-element\], in .*Stale\.class$/m);
    expect(result.log).toMatch(/^\[ERROR\] +\^{5}$/m);
  });
});
