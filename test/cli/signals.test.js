// Each run would never end by itself, so a signal that is not obeyed fails the test by its timeout.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { command, executable, expectRefusal, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const long = 'a'.repeat(60);
const fields = Array.from({ length: 400 }, (_, i) => `@A("${long}!") int f${i};`).join(' ');
const classes = await judge.compile(`@interface A { String value(); } class C { ${fields} @A("") int ${long}; }`);

/** Makes the command say on standard error when it begins to match against the long run of letters. */
const announceMatching = `data:text/javascript,import { writeSync } from 'node:fs';
  const { exec } = RegExp.prototype;
  RegExp.prototype.exec = function (text) {
    if (this.source.includes('a+') || this.source.includes('*a')) if (text.includes('${long}')) writeSync(2, '!');
    return exec.call(this, text); };`;

function start(args, nodeOptions = []) {
  const output = temporary('out');
  const child = spawn(command[0], [...nodeOptions, ...command.slice(1), ...args, '-o', output]);
  onTestFinished(() => child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  const expectStoppedBy = async (signal) => {
    child.kill(signal);
    expect(await exit).toEqual([null, signal]);
    return readdirSync(dirname(output));
  };
  return { child, expectStoppedBy };
}

describe.each(['SIGINT', 'SIGTERM'])('the first %s stops', (signal) => {
  // The executable's engine ends these by itself.
  test.skipIf(executable).each([
    ['a runaway regular expression', ['substitute', classes, 'A', '--find', '^(a+)+$', '--with', 'x']],
    ['a runaway selector', ['remove', classes, 'A', '--on', `t.C#${'*a'.repeat(25)}*b`]],
  ])('%s', async (_, args) => {
    const { child, expectStoppedBy } = start(args, ['--import', announceMatching]);
    expect(String(await once(child.stderr, 'data'))).toMatch(/^!/);
    expect(await expectStoppedBy(signal)).toEqual([]);
  });

  test('a read of a pipe that stays silent', async () => {
    const pipe = temporary('rules.yaml');
    execFileSync('mkfifo', [pipe]);
    const { expectStoppedBy } = start(['apply', sampleJar, pipe]);
    // Opening a pipe waits for its reader.
    const writer = await open(pipe, 'w');
    onTestFinished(() => writer.close());
    expect(await expectStoppedBy(signal)).toEqual([]);
  });

  test('a write to standard output that nobody reads', async () => {
    const { child, expectStoppedBy } = start(['set', classes, `@A("${'b'.repeat(5000)}")`, '--json']);
    await once(child.stdout, 'readable');
    await setTimeout(200);
    expect((await expectStoppedBy(signal)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});

test.runIf(executable)('a regular expression that the engine gives up on is an error, and not a miss', async () => {
  const args = [
    'substitute',
    await judge.jar(classes),
    'A',
    '--find',
    '^(a+)+\\1$|!',
    '--with',
    'x',
    '--allow-no-match',
  ];
  await expectRefusal(args, 2, 'limit-exceeded', /backtracks too much/);
});
