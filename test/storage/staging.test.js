// What happens when the system refuses a step of a write, and when the changes do not fit in memory.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, executable, launcher, run } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip, rawEntries } from '../support/zip.js';
import { classes, entries, rule } from '../support/small-app.js';

const jar = craftZip(entries());

/** Runs the command after `script` has replaced functions of `fs`, which the executable does not allow. */
function withFileSystem(script, args) {
  const preload = `const fs = require('node:fs');
    const refuse = () => { throw Object.assign(new Error('refused'), { code: 'EIO' }); };
    ${script}
    require('node:module').syncBuiltinESMExports();`;
  return run(process.execPath, ['--require', temporary('preload.cjs', preload), launcher, ...args]);
}

describe.skipIf(executable)('a rename that fails', () => {
  const failing = (condition) => `const rename = fs.renameSync; let count = 0;
    fs.renameSync = (from, to) => (++count ${condition} ? refuse() : rename(from, to));`;
  const rules = temporary(
    'rules.json',
    JSON.stringify({
      version: 1,
      rules: [rule, { generate: { source: 'package u.v; @interface X {} @interface Y {}' } }],
    }),
  );
  const contents = (folder) => [fs.readdirSync(folder, { recursive: true }).sort(), filesIn(folder)];

  test.each([
    [1, ''],
    [2, ''],
    [4, ''],
    [4, 'fs.linkSync = refuse;'],
  ])('as number %i undoes those before it %s', async (number, more) => {
    const input = folderWith({ ...classes, 'lib/a.jar': jar });
    const before = contents(input);
    const result = await withFileSystem(failing(`=== ${number}`) + more, ['apply', input, rules, '--in-place']);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('cannot write: refused') });
    expect(contents(input)).toEqual(before);
  });

  test('leaves an empty output folder empty', async () => {
    const [input, output] = [folderWith({ ...classes, 'lib/a.jar': jar }), folderWith({})];
    expect((await withFileSystem(failing('=== 2'), ['set', input, rule.set, '-o', output])).code).toBe(2);
    expect(fs.readdirSync(output)).toEqual([]);
  });

  test('and cannot be undone keeps the old content, and says where', async () => {
    const input = folderWith({ ...classes, 'lib/a.jar': jar });
    const { code, stderr } = await withFileSystem(failing('>= 2'), ['set', input, rule.set, '--in-place']);
    expect(code).toBe(2);
    expect(fs.readFileSync(/old content is in (.*)/.exec(stderr)[1])).toEqual(jar);
  });
});

test.skipIf(executable)('if only the summary cannot be printed, the run has succeeded and says so', async () => {
  const input = temporary('app.jar', jar);
  const script = `const write = process.stdout.write.bind(process.stdout);
    process.stdout.write = (text, done) => (text.includes('wrote') ? done(new Error('full')) : write(text, done));`;
  const result = await withFileSystem(script, ['set', input, rule.set, '--in-place']);
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('warning[write-failed]') });
  expect(await judge.run(input)).toBe('a new value');
});

describe.skipIf(executable)('where either form of an accent names the same file, as on macOS', () => {
  const [composed, decomposed] = ['\u00e9', 'e\u0301'];
  const storesDecomposed = `for (const name of ['existsSync', 'statSync', 'lstatSync', 'readFileSync', 'readdirSync']) {
    const real = fs[name];
    fs[name] = (path, ...rest) => real(typeof path === 'string' && path.includes('/cls') ? path.normalize('NFD') : path, ...rest);
  }`;
  const generate = (name) => ['--source', `package t; @Retention(RUNTIME) @interface ${name} {}`];

  test('a class is found by its name, and is not replaced by one of the other form', async () => {
    const input = join(folderWith({ 'cls/': '' }), 'cls');
    await cli(['generate', input, ...generate(composed), '--in-place']);
    fs.renameSync(join(input, `t/${composed}.class`), join(input, `t/${decomposed}.class`));
    const before = filesIn(input);
    const listing = await withFileSystem(storesDecomposed, ['inspect', input, '--in', `t.${composed}`]);
    expect(listing.stdout).toContain('Retention');
    const clash = await withFileSystem(storesDecomposed, ['generate', input, ...generate(decomposed), '--in-place']);
    expect(clash.stderr).toContain('error[class-exists]');
    expect(filesIn(input)).toEqual(before);
  });
});

describe('changes that are too large to wait in memory', () => {
  const padding = Buffer.alloc(20 << 20, 'a pattern of odd length');
  const inner = craftZip([{ name: 'padding', content: padding, method: 0 }, ...entries()]);
  const outer = craftZip(['a.jar', 'b.jar', 'c.jar'].map((name) => ({ name, content: inner, method: 0 })));
  const edit = (output, TMPDIR) =>
    cli(['set', temporary('all.zip', outer), rule.set, '-o', output], { env: { TMPDIR } });

  test('go through a temporary file that is not left behind', async () => {
    const [output, spoolFolder] = [temporary('out.zip'), folderWith({})];
    expect((await edit(output, spoolFolder)).code).toBe(0);
    const [inMemory, ...spilled] = rawEntries(fs.readFileSync(output)).map(({ content }) => content());
    expect(spilled.map((bytes) => bytes.equals(inMemory))).toEqual([true, true]);
    expect(rawEntries(inMemory)[0].content().equals(padding)).toBe(true);
    expect(await judge.run(temporary('c.jar', spilled[1]))).toBe('a new value');
    expect(fs.readdirSync(spoolFolder)).toEqual([]);
  });

  test('fail clearly if there is no temporary folder', async () => {
    const [output, missing] = [temporary('out.zip'), temporary('missing')];
    expect(await edit(output, missing)).toMatchObject({ code: 2, stderr: expect.stringContaining(missing) });
    expect(fs.existsSync(output)).toBe(false);
  });
});

test.skipIf(executable)('a write that the disk loses early in a large file fails the run', async () => {
  const big = craftZip([...entries(), { name: 'big.bin', content: Buffer.alloc(20 << 20), method: 0 }]);
  const folder = folderWith({ 'app.jar': big });
  const script = `let calls = 0;
    fs.fdatasync = (_, done) => done(calls++ ? null : Object.assign(new Error('lost'), { code: 'EIO' }));`;
  const { code, stderr } = await withFileSystem(script, ['set', join(folder, 'app.jar'), rule.set, '--in-place']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/write-failed.*lost/)]);
  expect(fs.readdirSync(folder)).toEqual(['app.jar']);
  expect(fs.readFileSync(join(folder, 'app.jar')).equals(big)).toBe(true);
});
