// JARs with an index that Jandex itself made, and programs that need a JVM of their own.
import { delimiter } from 'node:path';
import { rewrite } from '../../src/index.ts';
import { jarsOf } from './maven/artifacts.js';
import { run } from './cli.js';
import { temporary } from './files.js';
import { judge } from './judge.js';
import { jarOf } from './maven/maven.js';

/** What `java` prints with these arguments. */
export async function java(...args) {
  const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  const { code, stdout, stderr } = await run(judge.tool('java'), [...quickStart, ...args]);
  if (code !== 0) throw new Error(`java ended with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}

export const runMain = (classpath) => java('-cp', classpath.join(delimiter), 't.Main');

export async function indexedJar(classes) {
  const jar = await judge.jar(classes);
  await java('-jar', jarOf(jarsOf('peers'), 'jandex'), '-m', jar);
  return jar;
}

/** Edits into a new JAR, whose path is `written`. */
export const editedJar = (jar, rules, options) => rewrite(jar, rules, { output: temporary('edited.jar'), ...options });
