// `mvn:` inputs, `--maven` and `--pom`, with a stand-in for Maven. test/real/maven/coordinates.test.js has the real one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { jarWith } from '../support/bundles.js';
import { cli, command, executable, jsonLines, sampleJar } from '../support/cli.js';
import { filesIn, folderWith, projectPath, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const something = '@Something(someProperty = "new")';
const addMark = ['add', sampleJar, '@Mark', '--on', 'Foobar', '--dry-run'];
const needsMarks = '<project><dependency><artifactId>marks</artifactId><version>1</version></dependency></project>';
const script = (name) =>
  `#!/bin/sh\nexec '${process.execPath}' '${projectPath('test/support/maven/fake-maven.js')}' ${name} "$@"\n`;

let artifacts;
beforeAll(async () => {
  const [patched, app] = [temporary('patched.jar'), readFileSync(sampleJar)];
  await cli(['set', sampleJar, something, '-o', patched]);
  const marks = jarWith({}, await judge.compile({ 'm/Mark.java': '@Retention(RUNTIME) public @interface Mark {}' }));
  artifacts = {
    'g/app/1/app-1.jar': app,
    'g/app/2/app-2.jar': readFileSync(patched),
    'g/app/1/app-1-web.war': app,
    'g/marks/1/marks-1.jar': marks,
    'g/all/1/all-1.pom': '<project/>',
  };
});

/** A folder to work in, with the local repository in `ci/m2`. */
function workspace(files = {}) {
  const inRepository = Object.entries(artifacts).map(([name, content]) => [`ci/m2/${name}`, content]);
  const cwd = realpathSync(
    folderWith({ ...Object.fromEntries(inRepository), 'bin/mvn': script('mvn'), 'tmp/': '', ...files }),
  );
  chmodSync(join(cwd, 'bin/mvn'), 0o755);
  const env = {
    PATH: join(cwd, 'bin'),
    TMPDIR: join(cwd, 'tmp'),
    FAKE_REPOSITORY: join(cwd, 'ci/m2'),
    FAKE_CALLS: temporary('calls', ''),
  };
  return {
    cwd,
    env,
    run: (args, more) => cli(args, { cwd, ...more, env: { ...env, ...more?.env } }),
    calls: () => jsonLines(readFileSync(env.FAKE_CALLS, 'utf8')),
  };
}

const refusal = (code, message) => ({
  code: 2,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^error\\[${code}\\]: .*${message}`)),
});

test.each([
  ['inspect', 'INPUT', sampleJar, '--json'],
  ['check', 'INPUT'],
  ['diff', sampleJar, 'INPUT'],
  ['set', 'INPUT', '@Something(someProperty = "mvn:g:app:2")', '-o', 'out.jar'],
  ['generate', 'INPUT', '--source', 'package p; @interface New {}', '--dry-run'],
  ['apply', 'INPUT', 'rules.yaml', '--dry-run'],
])('%s takes coordinates as it takes the file', async (...args) => {
  const { cwd, run } = workspace({ 'rules.yaml': 'version: 1\nrules:\n  - remove: Something\n' });
  const withInput = (input) => run(args.map((arg) => (arg === 'INPUT' ? input : arg)));
  const expected = await withInput(join(cwd, 'ci/m2/g/app/2/app-2.jar'));
  expect(expected.code).toBe(args[0] === 'diff' ? 1 : 0);
  expect(await withInput('mvn:g:app:2')).toEqual(expected);
  expect(readdirSync(join(cwd, 'tmp'))).toEqual([]);
});

test('one run of Maven serves both sides and the class path, and its command line has no coordinates', async () => {
  const { run, calls } = workspace();
  const { code, stdout } = await run(['diff', 'mvn:g:app:1:war:web', 'mvn:g:app:2', '--rules', '--maven', 'g:marks:1']);
  expect({ code, stdout }).toEqual({ code: 1, stdout: expect.stringMatching(/marks-1\.jar[^]*"new"/) });
  expect(calls()).toHaveLength(1);
  expect(calls()[0].args.join(' ')).not.toMatch(/g:app|g:marks/);
});

test('--maven and --pom add to the class path, and what is no archive is left out', async () => {
  const { run } = workspace({ 'a & b/pom.xml': needsMarks, 'empty.xml': '<project/>' });
  expect(await run(addMark)).toMatchObject(refusal('unknown-type', 'Mark'));
  for (const more of [
    ['--maven', 'g:marks:1', '--maven', 'g:all:1:pom'],
    ['--pom', 'a & b', '--pom', 'empty.xml'],
    ['--pom', 'empty.xml', '-cp', 'ci/m2/g/marks/1/marks-1.jar'],
  ])
    expect(await run([...addMark, ...more])).toMatchObject({ code: 0, stdout: expect.stringContaining('+ @m.Mark') });
});

test("the project's wrapper and options are used, from any folder in it", async () => {
  const files = { 'p/.mvn/': '', 'p/mvnw': script('mvnw'), 'p/web/pom.xml': needsMarks, 'p/a&b/pom.xml': needsMarks };
  const { cwd, run, calls } = workspace(files);
  const root = join(cwd, 'p');
  expect(await run([...addMark, '--pom', 'p/web'])).toMatchObject(refusal('no-maven', 'chmod'));
  chmodSync(join(root, 'mvnw'), 0o755);
  expect(await run([...addMark, '--maven', 'g:marks:1'], { cwd: join(root, 'web') })).toMatchObject({ code: 0 });
  for (const pom of ['p/web', 'p/a&b']) expect(await run([...addMark, '--pom', pom])).toMatchObject({ code: 0 });
  expect(calls()).toMatchObject([root, root, join(root, 'a&b')].map((cwd) => ({ launcher: 'mvnw', cwd, base: root })));
  expect(
    calls()
      .flatMap(({ args }) => args)
      .join(' '),
  ).not.toContain('&');
});

test.each([
  [['mvn:g:app'], 'usage', 'a part is missing'],
  [['mvn:g:app:jar:1'], 'usage', 'the version comes before the packaging'],
  [['mvn:g:app:1:jar:a:b'], 'usage', 'too many parts'],
  [['mvn:g:app:[1,2)'], 'usage', 'not a plain name'],
  [['mvn:g:app:${revision}'], 'usage', 'not a plain name'],
  [[sampleJar, '--maven', 'g:a<b:1'], 'usage', 'not a plain name'],
  [[sampleJar, '--maven', 'g:app:1..2'], 'usage', 'not a plain name'],
  [[sampleJar, '--pom', 'absent.xml'], 'unreadable-input', ''],
  [[sampleJar, '--pom', '100%.xml'], 'usage', 'rename it'],
])('%j is refused before Maven starts', async (args, code, message) => {
  const { run, calls } = workspace({ '100%.xml': needsMarks });
  expect(await run(['inspect', ...args])).toMatchObject(refusal(code, message));
  expect(calls()).toEqual([]);
});

test('each failure of Maven names its cause', async () => {
  const { cwd, run } = workspace({ 'pom.xml': '<project><module>web</module></project>' });
  const inspect = ['inspect', 'mvn:g:absent:1'];
  const unknown = await run(inspect);
  expect(unknown).toMatchObject(refusal('maven-failed', 'Could not find artifact absent'));
  for (const unwanted of ['noise', 'Help', 'stack trace', '\x07']) expect(unknown.stderr).not.toContain(unwanted);
  expect(await run(inspect, { env: { PATH: cwd } })).toMatchObject(refusal('no-maven', 'no mvn on the PATH'));
  expect(await run([...addMark, '--pom', '.'])).toMatchObject(refusal('usage', 'the POM of a module'));
  writeFileSync(join(cwd, 'bin/mvn'), '#!/bin/sh\necho JAVA_HOME is wrong >&2; exit 1');
  expect(await run(inspect)).toMatchObject(refusal('maven-failed', 'JAVA_HOME is wrong'));
  writeFileSync(join(cwd, 'bin/mvn'), '#!/bin/sh\n');
  expect(await run(inspect)).toMatchObject(refusal('maven-failed', 'wrote no class-path.txt'));
  expect(readdirSync(join(cwd, 'tmp'))).toEqual([]);
});

test.each([
  ['mvn:g:app:1', '--in-place'],
  ['mvn:g:app:1', '-o', 'ci/m2/g/app/1/app-1.jar'],
  ['mvn:g:app:1', '-o', 'link/new.jar'],
  ['mvn:g:app:1', '--overlay', 'ci/m2/new.jar'],
  ['mvn:g:app:1', '--agent', 'ci/m2/new.jar', '--dry-run'],
  [sampleJar, '--pom', 'pom.xml', '-o', 'lib/app.jar'],
  ['ci/m2/g/app/1/app-1.jar', '--maven', 'g:marks:1', '--in-place'],
  ['ci', '--maven', 'g:marks:1', '--in-place'],
  ['lib', '--maven', 'g:marks:1', '--in-place'],
])('the local repository is not written: %s %s %s', async (input, ...rest) => {
  const { cwd, run } = workspace({ 'pom.xml': needsMarks, 'lib/': '' });
  symlinkSync(join(cwd, 'ci/m2'), join(cwd, 'link'));
  symlinkSync(join(cwd, 'ci/m2/g/app/1/app-1.jar'), join(cwd, 'lib/app.jar'));
  expect(await run(['set', input, something, ...rest])).toMatchObject(refusal('usage', 'local repository'));
  expect(filesIn(join(cwd, 'ci/m2'))).toEqual(filesIn(folderWith(artifacts)));
});

test('an input outside the repository is edited in place', async () => {
  const { run } = workspace({ 'ci/m2-other/app.jar': readFileSync(sampleJar) });
  expect(await run(['set', 'ci/m2-other', something, '--maven', 'g:marks:1', '--in-place'])).toMatchObject({ code: 0 });
  expect(await run(['diff', 'ci/m2-other', 'mvn:g:app:2'])).toMatchObject({ code: 0 });
});

test('a file that is named like coordinates is that file', async () => {
  const { run, calls } = workspace({ 'mvn:g:app:1': readFileSync(sampleJar) });
  expect(await run(['set', 'mvn:g:app:1', something, '--in-place'])).toMatchObject({ code: 0 });
  expect(calls()).toEqual([]);
});

test('a signal stops Maven too, and leaves no files', async () => {
  const { cwd, env, calls } = workspace();
  const child = spawn(command[0], [...command.slice(1), 'inspect', 'mvn:g:app:1'], {
    cwd,
    env: { ...env, FAKE_HANGS: '1' },
  });
  const patiently = { timeout: 60_000 };
  await vi.waitUntil(() => calls().length, patiently);
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([null, 'SIGTERM']);
  expect(readdirSync(join(cwd, 'tmp'))).toEqual([]);
  await vi.waitFor(() => expect(() => process.kill(calls()[0].pid, 0)).toThrow('ESRCH'), patiently);
});

test.skipIf(executable)('an ordinary run loads neither the code for Maven nor that for completion', async () => {
  const loadedBy = async (...args) => {
    const coverage = folderWith({});
    await workspace().run(args, { env: { NODE_V8_COVERAGE: coverage } });
    const scripts = Object.values(filesIn(coverage)).flatMap((report) => JSON.parse(report).result);
    const texts = scripts
      .filter(({ url }) => url.includes('/dist/'))
      .map(({ url }) => readFileSync(new URL(url), 'utf8'));
    return ['build-classpath', 'ShellCompDirective'].filter((word) => texts.some((text) => text.includes(word)));
  };
  expect(await loadedBy('set', sampleJar, something, '--dry-run')).toEqual([]);
  expect(await loadedBy('inspect', 'mvn:g:app:1')).toEqual(['build-classpath']);
  expect(await loadedBy('completion', 'zsh')).toEqual(['ShellCompDirective']);
});
