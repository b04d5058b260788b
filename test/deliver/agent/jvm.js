// Real JVMs with real agents.
import { spawn } from 'node:child_process';
import { once as event } from 'node:events';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { once } from '../../../src/model/collections.ts';
import { reflectionClasses } from '../../support/attach-judge.js';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';

const quick = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

export const typeA = `${visible()} A { String value(); }`;

/** For Java 8, so that every JDK can run it, unless the source needs more. */
export const compile = (sources, { release = 8, options = [], ...more } = {}) =>
  judge.compile(sources, { ...more, options: ['--release', String(release), ...options] });

export async function agentFor(input, rules, options) {
  const agent = temporary('patch.jar');
  await rewrite(input, rules, { ...options, agent });
  return agent;
}

export const java = (jdk, args, options) => run(jdk.tool('java'), [...quick, ...args], options);

export const runMain = (jdk, classpath, flags, options) =>
  java(jdk, [...flags, '-cp', [classpath].flat().join(delimiter), 't.Main'], options);

/** The classes of the Maven artifact that applications compile against. */
export const apiClasses = once(() => {
  const sources = Object.entries(filesIn(projectPath('jvm/agent-api/src/main/java')));
  return compile(Object.fromEntries(sources.map(([path, text]) => [path, String(text)])));
});

/** `Host.java` as a JAR, which is also an agent. It has no copy of `Agent`. */
export const hostJar = once(async () => {
  const [classes, reflection] = [folderWith({}), await reflectionClasses()];
  const classpath = [reflection, await apiClasses()].join(delimiter);
  await judge.ask(
    'javac',
    '--release',
    '8',
    '-cp',
    classpath,
    '-d',
    classes,
    projectPath('test/deliver/agent/Host.java'),
  );
  const manifest = 'Premain-Class: Host\nCan-Retransform-Classes: true\nCan-Redefine-Classes: true\n';
  return judge.jar(classes, '--manifest', temporary('MANIFEST.MF', manifest));
});

/** The different values of `@t.A` in what reflection printed, however this JDK prints an annotation. */
export const valuesIn = (text) =>
  [...new Set([...text.matchAll(/@t\.A\((?:value=)?"?([^")]*)/g)].map(([, value]) => value))].sort().join();

/** Starts `Host.java`, which ends with the test. */
export async function liveJvm(jdk, classpath, flags = [], env = {}) {
  const paths = [classpath, await hostJar(), await reflectionClasses()].flat();
  const child = spawn(jdk.tool('java'), [...quick, ...flags, '-cp', paths.join(delimiter), 'Host'], {
    cwd: folderWith({}),
    env: { ...process.env, ...env },
  });
  onTestFinished(() => child.kill());
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const closed = event(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (...words) => (child.stdin.write(`${words.join('\t')}\n`), (await lines.next()).value);
  const jvm = {
    pid: String(child.pid),
    ask,
    /** All that reflection shows of the classes. */
    async describe(...names) {
      const all = [];
      for (const name of names) all.push(...(await ask('describe', name)).split('\t'));
      return all;
    },
    /** For each class, the values of `@t.A` anywhere in it. */
    async values(...names) {
      const all = [];
      for (const name of names) all.push(valuesIn(await ask('describe', name)));
      return all.join(' ');
    },
    attach: (agent, ...words) => java(jdk, ['-jar', agent, jvm.pid, ...words]),
    /** Gives the exit code, and the agents' lines on standard error. */
    async stop() {
      child.stdin.end();
      const [code] = await closed;
      return { code, lines: stderr.match(/(?<=^reannotate: ).*/gm) ?? [] };
    },
  };
  // A JVM that has not finished starting would die of an attach.
  await ask('load', 'java.lang.Object');
  return jvm;
}
