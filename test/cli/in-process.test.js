// The command line as a function of its arguments, streams and environment.
import { existsSync, readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { runCommandLine } from '../../src/cli/command-line.ts';
import { cli, jsonLines, launcher, run, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { craftZip, entryAt } from '../support/zip.js';

/** Takes text slowly, as a pipe may, or fails each write with `error`. */
function fakeStream({ error, ...properties } = {}) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      setImmediate(() => {
        if (!error) stream.text += chunk;
        done(error);
      });
    },
  });
  return Object.assign(stream, { text: '' }, properties);
}

async function call(args, { stdout = fakeStream(), stderr = fakeStream(), env = {}, ...more } = {}) {
  const code = await runCommandLine(args, { stdout, stderr, env, ...more });
  const printed = stdout.text;
  await new Promise((resolve) => stderr.end(resolve));
  return { code, stdout: printed, stderr: stderr.text };
}

const inspect = ['inspect', sampleJar];
const edit = ['set', sampleJar, '@Something(someProperty = "in process")'];

test('on a terminal, a listing with libraries ends with a hint at --own', async () => {
  const content = readFileSync(sampleJar);
  const own = { name: 'com/acme/Foobar.class', content: entryAt(content, 'com/acme/Foobar.class') };
  const jar = temporary('app.jar', craftZip([own, { name: 'lib/a.jar', content }]));
  const stderrOf = async (isTTY, ...args) =>
    (await call(['inspect', ...args], { stdout: fakeStream({ isTTY }) })).stderr;
  expect(await stderrOf(true, jar)).toMatch(/^hint: \d+ of these \d+ annotations are in libraries; --own .*\n$/);
  expect([await stderrOf(false, jar), await stderrOf(true, jar, '--own'), await stderrOf(true, sampleJar)]).toEqual([
    '',
    '',
    '',
  ]);
});

test.each([
  ['a listing', inspect, 0],
  ['a JSON listing', [...inspect, '--json'], 0],
  ['a dry run that finds a change', [...edit, '--dry-run', '--exit-code'], 1],
  ['no match', [...inspect, '--in', 'Absent'], 1],
  ['help', ['set', '--help'], 0],
  ['a usage error', edit, 2],
])('%s prints and returns what the real command does', async (_, args, code) => {
  const exitCodeBefore = process.exitCode;
  const result = await call(args);
  expect(result.code).toBe(code);
  expect(result.stdout + result.stderr).not.toBe('');
  expect(result).toEqual(await cli(args));
  expect(process.exitCode).toBe(exitCodeBefore);
});

test('two runs at once keep their own format and exit code', async () => {
  const [json, text] = await Promise.all([
    call([...edit, '--dry-run', '--json']),
    call([...edit, '--dry-run', '--exit-code']),
  ]);
  expect([json.code, text.code]).toEqual([0, 1]);
  expect(jsonLines(json.stdout).at(-1)).toMatchObject({ summary: true, written: null });
  expect(text.stdout).toMatch(/dry run, nothing written\n$/);
});

test.each([
  [false, {}, false],
  [false, { FORCE_COLOR: '1' }, true],
  [true, {}, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
])('with isTTY %s and the environment %j, colour is %s', async (isTTY, env, isColoured) => {
  const { stdout } = await call(inspect, { stdout: fakeStream({ isTTY }), env });
  expect(stdout.includes('\x1b[')).toBe(isColoured);
});

test('help is wrapped to the width of the given terminal', async () => {
  const lineCount = async (columns) =>
    (await call(['--help'], { stdout: fakeStream({ isTTY: true, columns }) })).stdout.split('\n').length;
  expect(await lineCount(200)).toBeLessThan(await lineCount(80));
});

test('an interrupted run says so and writes nothing', async () => {
  const output = temporary('out.jar');
  const result = await call([...edit, '-o', output], { signal: AbortSignal.abort() });
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining('error[aborted]') });
  expect(existsSync(output)).toBe(false);
});

test.each([
  ['EPIPE', 0, ''],
  ['ENOSPC', 2, 'error[write-failed]: cannot write to standard output: ENOSPC\n'],
])('%s on standard output gives exit code %i', async (errorCode, code, stderr) => {
  const stdout = fakeStream({ error: Object.assign(new Error(errorCode), { code: errorCode }) });
  expect(await call(inspect, { stdout })).toEqual({ code, stdout: '', stderr });
});

test.each([
  ['linux', `'@A("text")'`, 'cmd.exe'],
  ['win32', String.raw`"@A(\"text\")"`, 'single quotes'],
])('advice on quotes fits the shells of %s', async (platform, fitting, unfitting) => {
  for (const annotation of [['@Something(someProperty = two words)'], ['@Something(someProperty', '=', 'x)']]) {
    const { stderr } = await call(['set', sampleJar, ...annotation, '--dry-run'], { platform });
    expect(stderr).toContain(fitting);
    expect(stderr).not.toContain(unfitting);
  }
});

describe('an internal error', () => {
  // The class reader calls this method of Buffer, so breaking it stands in for a fault of ours.
  async function callWithFault(env) {
    const spy = vi.spyOn(Buffer.prototype, 'includes').mockImplementation(function plantedFault() {
      throw new TypeError('planted \x1b[2J');
    });
    return call(inspect, { env }).finally(() => spy.mockRestore());
  }

  test('says how to get its stack', async () => {
    const { code, stderr } = await callWithFault({});
    expect(code).toBe(2);
    expect(stderr).toMatch(/^error\[internal\]: unexpected TypeError: planted.*\n.*REANNOTATE_DEBUG=1.*\n$/);
  });

  test('prints the stack of the original cause when asked, with control characters escaped', async () => {
    const { code, stderr } = await callWithFault({ REANNOTATE_DEBUG: '1' });
    expect(code).toBe(2);
    expect(stderr).toMatch(/^TypeError: planted \\u001b\[2J\n +at .*plantedFault/m);
    expect(stderr).not.toContain('REANNOTATE_DEBUG');
  });

  test('has a stack that points into the TypeScript source', async () => {
    const fault = 'data:text/javascript,Buffer.prototype.includes = () => { throw new TypeError("planted"); };';
    const { code, stderr } = await run(process.execPath, ['--import', fault, launcher, ...inspect], {
      env: { REANNOTATE_DEBUG: '1' },
    });
    expect(code).toBe(2);
    expect(stderr).toMatch(/^ +at .*src[\\/]classfile[\\/][\w-]+\.ts:\d+:\d+/m);
  });

  test('is the only kind of error that gets a stack', async () => {
    const args = [...inspect, '--in', 'Absent'];
    expect(await call(args, { env: { REANNOTATE_DEBUG: '1' } })).toEqual(await call(args));
  });
});
