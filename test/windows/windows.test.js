import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { classes, entries, rule } from '../support/small-app.js';
import { cli, commandNames, sampleJar } from '../support/cli.js';
import { filesIn, folderWith, projectPath } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';
import { onWindows, setUpWine, windowsCommand, windowsPath, wine } from './wine.js';

beforeAll(setUpWine);

const jar = craftZip(entries());
const inFolder = (name) => Object.entries(classes).map(([path, content]) => [`${name}/${path}`, content]);
const workspace = () =>
  folderWith({
    ...Object.fromEntries([...inFolder('cls'), ...inFolder('exploded')]),
    'exploded/lib/inner.jar': jar,
    'app.jar': jar,
    'old.jar': 'old',
    'sample.jar': readFileSync(sampleJar),
    'empty/': '',
    'conf/B.java': 'package t; @Retention(RUNTIME) @interface B { int n() default 0; }',
    'conf/rules.yaml': `version: 1\nclasspath: ../cls\nrules:\n  - generate: { file: B.java }\n  - set: '@A("{{env.Word:none}}")'\n`,
    'conf/more.yaml': `version: 1\nrules:\n  - generate: { file: B.java }\n  - add: '@B(n = 1)'\n    on: C\n`,
  });
const annotationType = (name) => ['--source', `package t; @Retention(RUNTIME) @interface ${name} {}`];
const set = (input, ...rest) => ['set', input, rule.set, ...rest];

const withSlashes = (text) => text.replaceAll('\\', '/');

const relative = (text, folder) => withSlashes(text).replace(new RegExp(`\\S*/${basename(folder)}/`, 'g'), '');

/** Runs the commands on both systems, and expects the same text and the same files. Gives the folder of Windows. */
async function expectAsOnLinux(...commands) {
  const [linux, windows] = [workspace(), workspace()];
  for (const args of commands) {
    const [expected, found] = [await cli(args, { cwd: linux }), onWindows(args, { cwd: windows })];
    expect(found.code, found.stderr).toBe(expected.code);
    expect(expected.code, expected.stderr).toBe(args[0] === 'diff' ? 1 : 0);
    expect(relative(found.stdout, windows)).toBe(relative(expected.stdout, linux));
  }
  expect(Object.keys(filesIn(windows))).toEqual(Object.keys(filesIn(linux)));
  // Two releases of Node may compress differently, so the classes are compared and not the bytes.
  expect(await cli(['diff', linux, windows])).toMatchObject({ code: 0 });
  return windows;
}

const commands = [
  ['inspect', 'app.jar'],
  ['apply', 'app.jar', 'conf/more.yaml', '--in-place'],
  ['unset', 'app.jar', 'B', 'n', '--in-place'],
  ['generate', 'app.jar', ...annotationType('D'), '--in-place'],
  ['replace', 'app.jar', 'B', 'D', '--in-place'],
  ['remove', 'app.jar', 'D', '--in-place'],
  ['add', 'app.jar', '@B', '--on', 'Main', '--in-place'],
  set('app.jar', '--in-place'),
  ['substitute', 'app.jar', 'A', '--find', 'new', '--with', 'newer', '--in-place'],
  ['expand', 'sample.jar', 'SimpleAnnotation', '--in-place'],
  ['init-fields', 'sample.jar', 'InitialValue', '--in-place'],
  ['diff', 'cls', 'app.jar'],
  ['check', 'app.jar'],
  ['list-inputs', 'conf/more.yaml'],
  ['completion', 'bash'],
];

test('every command does what it does on Linux', async () => {
  expect(commands.map(([name]) => name).sort()).toEqual((await commandNames()).sort());
  await expectAsOnLinux(...commands);
});

describe('writing', () => {
  test.each([
    ['a JAR in place', set('app.jar', '--in-place'), 'app.jar'],
    ['a JAR to a new file', set('app.jar', '-o', 'new.jar'), 'new.jar'],
    ['a JAR over a file', set('app.jar', '-o', 'old.jar'), 'old.jar'],
    ['a class in place', set('cls/t/C.class', '-cp', 'app.jar', '--in-place'), 'cls'],
    ['a folder in place', set('cls', '--in-place'), 'cls'],
    ['a JAR in a folder in place', set('exploded', '--in-place'), 'exploded/lib/inner.jar'],
    ['a folder to a new folder', set('cls', '-o', 'new'), 'new'],
    ['a folder to an empty folder', set('cls', '-o', 'empty'), 'empty'],
    ['a list to a new folder', set('exploded/lib/*', '-o', 'new'), 'new/inner.jar'],
  ])('%s', async (_, args, result) => {
    expect(await judge.run(join(await expectAsOnLinux(args), result))).toBe('a new value');
  });

  test('a list in place, with semicolons', async () => {
    const cwd = workspace();
    expect(onWindows(set('app.jar;cls', '--in-place'), { cwd })).toMatchObject({ code: 0 });
    for (const input of ['app.jar', 'cls']) expect(await judge.run(join(cwd, input))).toBe('a new value');
  });

  test('an overlay, a JAR of generated classes, a class in a new package, and a dry run', () =>
    expectAsOnLinux(
      set('app.jar', '--overlay', 'overlay.jar'),
      ['generate', '--file', 'conf/B.java', '-o', 'generated.jar'],
      ['generate', 'cls', '--source', 'package u.v; @Retention(RUNTIME) @interface B {}', '--in-place'],
      set('app.jar', '--dry-run'),
    ));

  test('over a JAR that was read from the class path', async () => {
    const cwd = workspace();
    writeFileSync(join(cwd, 'old.jar'), craftZip(entries().filter(({ name }) => name !== 't/A.class')));
    expect(onWindows(set('old.jar', '-cp', 'empty;app.jar', '-o', 'app.jar'), { cwd }).code).toBe(0);
    expect((await cli(['inspect', 'app.jar'], { cwd })).stdout).toContain('a new value');
  });
});

test.each([
  ['a class over another', ['generate', 'cls', ...annotationType('MAIN'), '--in-place'], 'class-exists'],
  [
    'a class over another, in a dry run',
    ['generate', 'cls', ...annotationType('MAIN'), '--in-place', '--dry-run'],
    'class-exists',
  ],
  ['a class over another, in a copy', ['generate', 'cls', ...annotationType('MAIN'), '-o', 'new'], 'class-exists'],
  [
    'two new classes',
    ['generate', 'cls', ...annotationType('Ab'), ...annotationType('AB'), '--in-place'],
    'class-exists',
  ],
  ['a package in another', ['generate', 'cls', '--source', 'package T; @interface B {}', '--in-place'], 'class-exists'],
  ['an overlay over the input', set('app.jar', '--overlay', 'APP.jar'), 'would overwrite the input'],
  ['a copy inside the input', set('cls', '-o', 'CLS\\out'), 'inside the input folder'],
])('names that differ only in case are refused: %s', (_, args, message) => {
  const cwd = workspace();
  const before = filesIn(cwd);
  expect(onWindows(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(filesIn(cwd)).toEqual(before);
});

test("a package's folder is found in any case", () => {
  const { stdout } = onWindows(['inspect', 'CLS\\T', '--in', 't.C'], { cwd: workspace() });
  expect(stdout).toContain('"old"');
});

test('rules find their files from a path with a drive, and the environment in any case', async () => {
  const folder = workspace();
  const [input, rules] = ['app.jar', 'conf/rules.yaml'].map((name) => windowsPath(join(folder, name)));
  expect(onWindows(['apply', input, rules, '--in-place'], { env: { WORD: 'found' } }).code).toBe(0);
  expect(await judge.run(join(folder, 'app.jar'))).toBe('found');
});

test('the quotes that are advised for cmd.exe work there', async () => {
  const cwd = workspace();
  const inCmd = (annotation) => {
    const command = windowsCommand.map((path) => `"${path}"`).join(' ');
    writeFileSync(join(cwd, 'edit.bat'), `@${command} set app.jar ${annotation} --in-place\r\n`);
    return wine(['cmd', '/c', 'edit.bat'], { cwd });
  };
  const [, advised] = /cmd\.exe +(.*)/.exec(inCmd(`'@A("text")'`).stderr);
  expect(readFileSync(join(cwd, 'app.jar'))).toEqual(jar);
  inCmd(advised);
  expect(await judge.run(join(cwd, 'app.jar'))).toBe('text');
});

test('mvn.cmd is started, and cmd.exe gets no path that it would misread', () => {
  const fake = windowsPath(projectPath('test/support/maven/fake-maven.js'));
  const cwd = folderWith({
    'Maven (3)/mvn.cmd': `@"${windowsCommand[0]}" "${fake}" mvn %*\r\n`,
    'm2/g/app/1/app-1.jar': jar,
    'a&b/my pom.xml': '<project/>',
    'c&d/mvn.cmd': '',
  });
  const at = (name) => windowsPath(join(cwd, name));
  const env = { WINEPATH: at('Maven (3)'), FAKE_REPOSITORY: at('m2'), FAKE_CALLS: at('calls') };
  const edit = (...rest) => onWindows(set('mvn:g:app:1', ...rest), { cwd, env });
  expect(edit('--pom', 'a&b\\my pom.xml', '-o', 'out.jar')).toMatchObject({ code: 0, stderr: '' });
  expect(edit('-o', 'M2\\out.jar')).toMatchObject({ code: 2, stderr: expect.stringContaining('local repository') });
  env.WINEPATH = at('c&d');
  expect(edit('--dry-run')).toMatchObject({ code: 2, stderr: expect.stringContaining('cmd.exe would misread') });
});
