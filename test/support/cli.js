// Runs the real command.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { projectPath, temporary } from './files.js';

export const launcher = projectPath('bin/reannotate.js');
/** Set in the `executable` project. */
export const executable = process.env.REANNOTATE_TEST_EXECUTABLE;
export const command = executable ? [executable] : [process.execPath, launcher];
export const sampleJar = projectPath('samples/app.jar');

export function run(program, args, { env, ...options } = {}) {
  const settings = { maxBuffer: 1 << 30, ...options, env: { ...process.env, FORCE_COLOR: '0', NO_COLOR: '', ...env } };
  return new Promise((resolve) => {
    execFile(program, args, settings, (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }));
  });
}

export const cli = (args, options) => run(command[0], [...command.slice(1), ...args], options);

/** The commands that the help lists, in its order, without `help` itself. */
export const commandNames = async () =>
  (await cli(['--help'])).stdout.match(/(?<=^ {2})(?!help )[a-z][a-z-]+(?= {2})/gm);

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Runs a writing command that must fail with this exit code, error code and message, and write nothing. */
export async function expectRefusal(args, exitCode, errorCode, message, options) {
  const output = temporary('out.jar');
  const { code, stdout, stderr } = await cli([...args, '-o', output], options);
  expect(stderr).toContain(`error[${errorCode}]`);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
  expect({ code, stdout, written: readdirSync(dirname(output)) }).toEqual({ code: exitCode, stdout: '', written: [] });
  return stderr;
}
