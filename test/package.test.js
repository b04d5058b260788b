// The package as a user gets it, outside the checkout.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { diff } from '../src/index.ts';
import { run, sampleJar } from './support/cli.js';
import { folderWith, projectPath, temporary } from './support/files.js';
import { judge } from './support/judge.js';
import { rawEntries } from './support/zip.js';

async function succeed(cwd, command, ...args) {
  const result = await run(command, args, { cwd });
  expect(result.code, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

/** What the package is built from, in a repository of its own, since building empties `dist`. */
async function repository() {
  const folder = folderWith({});
  const parts =
    '.gitignore .npmrc bin docs scripts src LICENSE README.md package.json package-lock.json rules.schema.json tsconfig.json';
  for (const part of parts.split(' ')) cpSync(projectPath(part), join(folder, part), { recursive: true });
  const git = (...args) =>
    succeed(
      folder,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
      ...args,
    );
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'All');
  return folder;
}

async function tarball() {
  const folder = await repository();
  await succeed(folder, 'npm', 'ci', '--ignore-scripts', '--prefer-offline', '--no-audit');
  return join(folder, (await succeed(folder, 'npm', 'pack', '--silent')).trim().split('\n').at(-1));
}

describe.each([
  ['npm pack', tarball],
  ['a git URL', async () => `git+${pathToFileURL(await repository())}`],
])('installed from %s', (_, make) => {
  test('the command and the library work, with types and the schema', async () => {
    const user = folderWith({
      'package.json': '{"type": "module", "private": true}',
      'app.jar': readFileSync(sampleJar),
    });
    await succeed(user, 'npm', 'install', '--prefer-offline', '--no-audit', await make());
    await succeed(
      user,
      'npx',
      '--no',
      'reannotate',
      'set',
      'app.jar',
      '@Something(someProperty = "by command")',
      '-o',
      'a.jar',
    );
    expect(await judge.run(join(user, 'a.jar'), 'com.acme.Main')).toContain('Foobar: by command');

    const program = `import { rewrite } from 'reannotate';
      const { changes } = await rewrite('app.jar', { set: '@Something(someProperty = "by library")' }, { output: 'b.jar' });
      export const text = changes[0]?.new?.text;`;
    writeFileSync(join(user, 'edit.js'), program);
    await succeed(user, process.execPath, 'edit.js');
    expect(await judge.run(join(user, 'b.jar'), 'com.acme.Main')).toContain('Foobar: by library');

    writeFileSync(join(user, 'typed.ts'), `${program}\n// @ts-expect-error\nawait rewrite('app.jar', { set: 1 });`);
    await succeed(
      user,
      process.execPath,
      projectPath('node_modules/typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
      'typed.ts',
    );
    expect(existsSync(join(user, 'node_modules/reannotate/rules.schema.json'))).toBe(true);
    const { sources } = JSON.parse(readFileSync(join(user, 'node_modules/reannotate/dist/cli/main.js.map'), 'utf8'));
    expect(sources).toContain('../../src/cli/main.ts');
  });
});

test('the sample JAR is what its sources give', async () => {
  const built = temporary('app.jar');
  await succeed('.', process.execPath, projectPath('scripts/build-sample.js'), built);
  const names = (jar) =>
    rawEntries(readFileSync(jar))
      .map(({ name }) => name)
      .sort();
  const members = (jar) =>
    judge.ask(
      'javap',
      '-p',
      '-constants',
      '-cp',
      jar,
      names(jar)
        .filter((name) => name.endsWith('.class'))
        .map((name) => name.slice(0, -6)),
    );
  expect(names(sampleJar)).toEqual(names(built));
  expect((await diff(sampleJar, built)).changes).toEqual([]);
  expect(await members(sampleJar)).toBe(await members(built));
  expect(await judge.run(sampleJar, 'com.acme.Main')).toBe(await judge.run(built, 'com.acme.Main'));
});

test('the demo runs the JAR where there is a java, and works where there is none', async () => {
  const demo = (JAVA_HOME) => run(process.execPath, [projectPath('samples/demo.js')], { env: { JAVA_HOME, PATH: '' } });
  expect(await demo(judge.home)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Foobar: some value[^]*Foobar: another value[^]*Foobar: chosen at start/),
  });
  expect(await demo('')).toMatchObject({ code: 0, stdout: expect.stringMatching(/"another value"[^]*no java here/) });
});
