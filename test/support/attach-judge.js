// The JDKs that run agents, and a live JVM of each that takes a twin through an attach and `undo`.
import { spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { filesIn, folderWith, projectPath } from './files.js';
import { findAgentJdks } from './jdks.js';
import { judge, judges, namesIn } from './judge.js';

const further = findAgentJdks();

/** From the oldest to the newest. */
export const runtimes = [...further, ...judges].sort((a, b) => a.version - b.version);

/** Taking every twin through every JDK is slow, so it is done only where further JDKs are named. */
export const runtimesForTwins = further.length > 0 ? runtimes : [];

let compiled;

/** A folder with `Reflection`, for test programs that describe their own classes, and `AttachJudge`. */
export function reflectionClasses() {
  const sources = ['AttachJudge', 'Reflection'].map((name) => projectPath(`test/support/java/${name}.java`));
  const classes = folderWith({});
  // `--release 8` would hide the attach API.
  compiled ??= judge.ask('javac', '-source', '8', '-target', '8', '-d', classes, sources).then(() => classes);
  return compiled;
}

async function startJvm(jdk) {
  const classpath = [await reflectionClasses(), join(jdk.home, 'lib/tools.jar')].join(delimiter);
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:SoftRefLRUPolicyMSPerMB=0'];
  const child = spawn(jdk.tool('java'), [...flags, '-Djdk.attach.allowAttachSelf', '-cp', classpath, 'AttachJudge'], {
    cwd: folderWith({}),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  // The JVM ends when this process does, and so closes its input.
  child.unref();
  return { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
}

const jvms = new Map();

/**
 * Returns what reflection shows of `expected`, and of the classes in `before` at each step: `before`, `attached` and
 * `undone`. `attach` and `undo` have the agent's messages. A generated type stays in a JVM, so `isLast` ends this one.
 */
export async function attachAndUndo(jdk, { agent, before, expected, classpath, isLast }) {
  if (!jvms.has(jdk)) jvms.set(jdk, await startJvm(jdk));
  const { child, lines } = jvms.get(jdk);
  const answers = folderWith({});
  const fields = [expected, before].flatMap((folder) => [
    [folder, ...classpath].join(delimiter),
    namesIn(folder).join(' '),
  ]);
  child.stdout.ref();
  child.stdin.write(`${[answers, ...fields, agent].join('\t')}\n`);
  const { value: state } = await lines.next();
  child.stdout.unref();
  if (state !== 'clean' || isLast) {
    child.stdin.end();
    jvms.delete(jdk);
  }
  return Object.fromEntries(
    Object.entries(filesIn(answers)).map(([name, text]) => [name, String(text).split(/\r?\n/)]),
  );
}
