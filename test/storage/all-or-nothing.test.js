import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { command, executable, launcher, run } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';
import { classes, entries, rule } from '../support/small-app.js';

const jar = craftZip(entries());
const big = craftZip([...entries(), { name: 'big.bin', content: Buffer.alloc(40 << 20), method: 0 }]);
const besides = (path) => fs.readdirSync(dirname(path));
const isRoot = process.getuid?.() === 0;
const whileWriting =
  (act) =>
  ({ phase }) =>
    phase === 'writing' && act();

// These plant code with Node's options.
describe.skipIf(executable)('a signal in the middle of an in-place write', () => {
  /** Sends the signal from inside the process once a megabyte is written, so that no timing is involved. */
  const trap = (
    signal,
  ) => `data:text/javascript,import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    const write = fs.writeSync; let written = 0, sent = false;
    fs.writeSync = (...args) => { const count = write(...args); written += count;
      if (written > 1e6 && !sent) { sent = true; process.kill(process.pid, '${signal}'); } return count; };
    syncBuiltinESMExports();`;

  test.each([
    ['SIGINT', 1],
    ['SIGTERM', 1],
    ['SIGKILL', 2],
  ])('%s leaves the old file whole', async (signal, files) => {
    const input = temporary('app.jar', big);
    const child = spawn(process.execPath, ['--import', trap(signal), launcher, 'set', input, rule.set, '--in-place'], {
      stdio: 'ignore',
    });
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(fs.readFileSync(input).equals(big)).toBe(true);
    expect(besides(input)).toHaveLength(files);
  });
});

describe('a write that fails midway', () => {
  const withFileLimit = (...args) => run('bash', ['-c', 'ulimit -f 1024; exec "$@"', '-', ...command, ...args]);

  test('leaves the file as it was', async () => {
    const input = temporary('app.jar', big);
    expect(await withFileLimit('set', input, rule.set, '--in-place')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/write-failed.*EFBIG/),
    });
    expect(fs.readFileSync(input).equals(big)).toBe(true);
    expect(besides(input)).toEqual(['app.jar']);
  });

  test('leaves every file of a folder as it was, and no copy', async () => {
    const [input, output] = [folderWith({ ...classes, 'z/big.jar': big }), temporary('copy')];
    const summary = () => Object.entries(filesIn(input)).map(([name, content]) => [name, content.length]);
    const before = summary();
    for (const destination of [['--in-place'], ['-o', output]])
      expect((await withFileLimit('set', input, rule.set, ...destination)).code).toBe(2);
    expect(summary()).toEqual(before);
    expect(besides(output)).toEqual([]);
  });
});

test.skipIf(executable)('a folder that cannot be written to gives a clear error', async () => {
  const input = temporary('app.jar', jar);
  for (let folder = dirname(dirname(input)); folder.includes('reannotate-test'); folder = dirname(folder))
    fs.chmodSync(folder, 0o755);
  fs.chmodSync(dirname(input), 0o555);
  // Root may write anywhere, so the command gives that up once it is loaded.
  const script = `const { main } = await import(process.argv[1].replace('bin/reannotate.js', 'dist/cli/main.js'));
    const done = main(); ${isRoot ? 'process.setuid(65534);' : ''} await done;`;
  const result = await run(process.execPath, [
    '--input-type=module',
    '-e',
    script,
    launcher,
    'set',
    input,
    rule.set,
    '--in-place',
  ]);
  fs.chmodSync(dirname(input), 0o755);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('cannot write: permission denied') });
  expect(filesIn(dirname(input))).toEqual({ 'app.jar': jar });
});

test('an output that names the input, also through a link, is an edit in place', async () => {
  const input = temporary('app.jar', jar);
  const link = join(dirname(input), 'link.jar');
  fs.symlinkSync('app.jar', link);
  await rewrite(input, rule, { output: link });
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(await judge.run(input)).toBe('a new value');
  await expect(rewrite(input, rule, { overlay: link })).rejects.toThrow('would overwrite the input');
});

test('in place, the file keeps its mode and owner, and a link stays a link', async () => {
  const [input, link] = [temporary('app.jar', jar), temporary('link.jar')];
  fs.symlinkSync(input, link);
  if (isRoot) fs.chownSync(input, 1234, 5678);
  fs.chmodSync(input, 0o440);
  const { mode, uid, gid } = fs.statSync(input);
  await rewrite(link, rule, { inPlace: true });
  expect(fs.statSync(input)).toMatchObject({ mode, uid, gid });
  expect(fs.readlinkSync(link)).toBe(input);
  expect(await judge.run(input)).toBe('a new value');
});

test.each([
  ['an archive', () => temporary('app.jar', jar), ''],
  ['a class in a folder', () => folderWith(classes), 't/C.class'],
])('%s that changes while we work is an error', async (_, make, file) => {
  const [input, output] = [make(), temporary('out')];
  const onProgress = whileWriting(() => fs.appendFileSync(join(input, file), 'x'));
  await expect(rewrite(input, rule, { output, onProgress })).rejects.toMatchObject({ code: 'input-changed' });
  expect(besides(output)).toEqual([]);
});

test('an abort while writing leaves an existing output as it was', async () => {
  const [output, stopper] = [temporary('out.jar', 'old'), new AbortController()];
  const options = { output, signal: stopper.signal, onProgress: whileWriting(() => stopper.abort()) };
  await expect(rewrite(big, rule, options)).rejects.toMatchObject({ code: 'aborted' });
  expect(filesIn(dirname(output))).toEqual({ 'out.jar': Buffer.from('old') });
});
