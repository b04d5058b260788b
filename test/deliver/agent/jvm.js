// Real JVMs with real agents.
import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { temporary } from '../../support/files.js';

const quick = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

export async function agentFor(input, rules, options) {
  const agent = temporary('patch.jar');
  await rewrite(input, rules, { ...options, agent });
  return agent;
}

export const java = (jdk, args, options) => run(jdk.tool('java'), [...quick, ...args], options);

export const runMain = (jdk, classpath, flags, options) =>
  java(jdk, [...flags, '-cp', [classpath].flat().join(delimiter), 't.Main'], options);

/** A JVM whose program answers each line of its input with one line. It ends with the test. */
export function liveJvm(jdk, classpath, flags = []) {
  const child = spawn(jdk.tool('java'), [...quick, ...flags, '-cp', classpath, 't.Main'], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  onTestFinished(() => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    ask: async (line = '') => (child.stdin.write(`${line}\n`), (await lines.next()).value),
    attach: (agent, ...words) => java(jdk, ['-jar', agent, String(child.pid), ...words]),
  };
}
