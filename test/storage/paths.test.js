// Paths as the file system reads them, permissions, and mounts.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, command, executable, run } from '../support/cli.js';
import { filesIn, folderWith } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';
import { classes, entries, rule } from '../support/small-app.js';

const jar = craftZip(entries());
const under = (folder) =>
  Object.fromEntries(Object.entries(classes).map(([name, content]) => [`${folder}/${name}`, content]));
const set = (input, ...rest) => ['set', input, rule.set, ...rest];
const succeeds = async (running) => expect(await running).toMatchObject({ code: 0 });
/** Runs a shell script in which `"$@"` is the command. */
const inShell = (script, args, cwd, wrapper = []) => {
  const [program, ...rest] = [...wrapper, 'sh', '-c', script, '-', ...command, ...args];
  return run(program, rest, { cwd });
};

describe('`link/..` goes through the link', () => {
  const rules = `version: 1\nclasspath: ../lib/*\nrules:\n  - generate: { file: ../B.java }\n  - set: '${rule.set}'\n`;
  function workspace(real = 'real') {
    const cwd = folderWith({
      ...under(`${real}/cls`),
      [`${real}/bin/rules.yaml`]: rules,
      [`${real}/lib/app.jar`]: jar,
      [`${real}/B.java`]: 'package u; @Retention(RUNTIME) @interface B {}',
      'lib/app.jar': 'unrelated',
      'cls/t/C.class': 'unrelated',
    });
    fs.symlinkSync(`${real}/bin`, join(cwd, 'bin'));
    return cwd;
  }

  test.each([
    ['a JAR in place', set('bin/../lib/app.jar', '--in-place'), 'lib/app.jar'],
    ['a folder in place', set('bin/../cls', '--in-place'), 'cls'],
    ['an output', set('real/lib/app.jar', '-o', 'bin/../out.jar'), 'out.jar'],
    ['a copy of a folder', set('bin/../cls', '-o', 'bin/../out'), 'out'],
    ['a class path', set('real/cls/t/C.class', '-cp', 'bin/../lib/*', '--in-place'), 'cls'],
    ['the paths in a rules file', ['apply', 'bin/../cls', 'bin/rules.yaml', '--in-place'], 'cls'],
  ])('in %s', async (_, args, result) => {
    const cwd = workspace();
    await succeeds(cli(args, { cwd }));
    expect(await judge.run(join(cwd, 'real', result))).toBe('a new value');
    expect(fs.readdirSync(cwd).sort()).toEqual(['bin', 'cls', 'lib', 'real']);
    expect([filesIn(join(cwd, 'lib')), filesIn(join(cwd, 'cls'))]).toEqual([
      { 'app.jar': Buffer.from('unrelated') },
      { 't/C.class': Buffer.from('unrelated') },
    ]);
  });

  test.each([
    [set('real/lib/app.jar', '--overlay', 'bin/../lib/app.jar'), 'would overwrite the input'],
    [set('real/cls', '-o', 'bin/../cls/out'), 'inside the input folder'],
  ])('in the guard against %j', async (args, message) => {
    expect(await cli(args, { cwd: workspace() })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  test('a rules file may be in a folder whose name holds the separator of class paths', () =>
    succeeds(cli(['apply', 'a:b/cls', 'a:b/bin/rules.yaml', '--dry-run'], { cwd: workspace('a:b') })));

  test('a link in a copied folder leads where it did', async () => {
    const cwd = workspace();
    fs.symlinkSync('../../bin/../B.java', join(cwd, 'real/cls/source'));
    await succeeds(cli(set('real/cls', '-o', 'out'), { cwd }));
    expect(fs.readFileSync(join(cwd, 'out/source'), 'utf8')).toContain('@interface B');
  });
});

test('an output may not be where a link in the input leads', async () => {
  const cwd = folderWith({ ...under('shared'), 'cls/': '' });
  fs.symlinkSync('../shared/t', join(cwd, 'cls/t'));
  expect((await cli(set('cls', '-o', 'shared/t/out'), { cwd })).stderr).toContain('inside the input folder');
});

test.each([
  ['a link to it', 'cls/t', 'other'],
  ['a link of its name', 'stored', 't'],
])("a package's folder is found through %s", async (_, real, link) => {
  const cwd = folderWith({ [`${real}/C.class`]: classes['t/C.class'] });
  fs.symlinkSync(real, join(cwd, link));
  expect((await cli(['inspect', link, '--in', 't.C'], { cwd })).stdout).toContain('"old"');
});

test.each([
  ['077', set('app.jar', '-o', 'new.jar'), 'new.jar', 0o700],
  ['022', set('app.jar', '-o', 'new.jar'), 'new.jar', 0o755],
  ['077', set('app.jar', '--in-place'), 'app.jar', 0o755],
  ['077', set('cls', '-o', 'new'), 'new/t/A.class', 0o600],
  ['022', set('app.jar', '-o', 'private.jar'), 'private.jar', 0o600],
  ['022', set('app.jar', '--overlay', 'private.jar'), 'private.jar', 0o600],
  ['022', set('private.jar', '--overlay', 'new.jar'), 'new.jar', 0o600],
  ['022', set('cls', '-o', 'empty'), 'empty', 0o700],
])('under umask %s, %j gives %s the right mode', async (umask, args, result, mode) => {
  const cwd = folderWith({ ...under('cls'), 'app.jar': jar, 'private.jar': jar, 'empty/': '' });
  for (const [name, given] of Object.entries({ 'app.jar': 0o755, 'private.jar': 0o600, empty: 0o700 }))
    fs.chmodSync(join(cwd, name), given);
  await succeeds(inShell(`umask ${umask}; "$@"`, args, cwd));
  expect(fs.statSync(join(cwd, result)).mode & 0o777).toBe(mode);
});

const ownMounts = ['unshare', '--map-root-user', '--mount'];
const canMount = (await inShell('mount --bind . .', [], folderWith({}), ownMounts)).code === 0;

describe.skipIf(!canMount)('a mounted target', () => {
  const workspace = () => folderWith({ ...under('cls'), 'host.jar': jar, 'box/a b.jar': '', 'host/': '', 'vol/': '' });

  test('that is an empty folder is filled', async () => {
    const cwd = workspace();
    await succeeds(inShell('mount --bind host vol && "$@"', set('cls', '-o', 'vol'), cwd, ownMounts));
    expect(fs.readdirSync(join(cwd, 'host'))).toEqual(['t']);
    expect(await judge.run(join(cwd, 'host'))).toBe('a new value');
  });

  test.each([
    ['writable', 'true'],
    ['read-only', 'mount --bind -o ro box box'],
  ])('that is a file in a %s folder is written over, with a note', async (_, prepare) => {
    const cwd = workspace();
    const script = `${prepare} && mount --bind host.jar 'box/a b.jar' && "$@"`;
    const result = await inShell(script, set('box/a b.jar', '--in-place'), cwd, ownMounts);
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('note[written-over]') });
    expect(await judge.run(join(cwd, 'host.jar'))).toBe('a new value');
    expect(fs.readdirSync(join(cwd, 'box'))).toEqual(['a b.jar']);
  });

  test('gets its old content back when its disk fills up', async () => {
    const cwd = workspace();
    fs.writeFileSync(
      join(cwd, 'big.jar'),
      craftZip([...entries(), { name: 'x', content: Buffer.alloc(1e6), method: 0 }]),
    );
    const script = `mount -t tmpfs -o size=64k none vol && echo old > vol/f && mount --bind vol/f host.jar && "$@"; cat vol/f`;
    const { stdout, stderr } = await inShell(script, set('big.jar', '-o', 'host.jar'), cwd, ownMounts);
    expect(stderr).toContain('ENOSPC');
    expect(stdout).toMatch(/\nold\n$/);
  });
});

describe('standard output', () => {
  const unchanged = ['set', 'app.jar', '@A("old")', '-o', 'new.jar'];
  test.skipIf(!fs.existsSync('/dev/full')).each([
    [set('app.jar', '--in-place')],
    [set('app.jar', '--overlay', 'new.jar', '--json')],
    [set('cls', '-o', 'new')],
    // With no change to print, only an empty write can tell, and the executable's runtime does not make one.
    ...(executable ? [] : [[unchanged]]),
  ])('that is full fails %j with nothing written', async (args) => {
    const cwd = folderWith({ ...under('cls'), 'app.jar': jar });
    const before = filesIn(cwd);
    const { code, stderr } = await inShell('"$@" > /dev/full', args, cwd);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/^error\[write-failed\].*\n$/) });
    expect(filesIn(cwd)).toEqual(before);
  });

  test.runIf(executable && fs.existsSync('/dev/full'))(
    'that fails only at the summary says what is written',
    async () => {
      const cwd = folderWith({ 'app.jar': jar });
      const { code, stderr } = await inShell('"$@" > /dev/full', unchanged, cwd);
      expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning\[write-failed\]: the result is written/)]);
      expect(filesIn(cwd)).toEqual({ 'app.jar': jar, 'new.jar': jar });
    },
  );

  test('that is a closed pipe does not stop the edit', async () => {
    const cwd = folderWith({ 'app.jar': jar });
    // Descriptor 4 is a pipe whose only reader, 3, is closed before the command starts.
    const script = 'mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; "$@" >&4';
    expect(await inShell(script, set('app.jar', '--in-place'), cwd)).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(await judge.run(join(cwd, 'app.jar'))).toBe('a new value');
  });
});
