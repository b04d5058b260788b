// npm run bench -- [ROUNDS] [JOB-PATTERN]. It needs Maven, JDK 25 and GNU time.
// docs/contributing/benchmarks.md has the method.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { cpus } from 'node:os';
import { delimiter, join } from 'node:path';
import { stringify } from 'yaml';
import { check, diff, inspect } from '../dist/index.js';
import { jarsOf } from '../test/support/maven/artifacts.js';
import { builtExecutable } from '../test/support/executable.js';
import { projectPath } from '../test/support/files.js';
import { jdkOfAtLeast } from '../test/support/jdks.js';
import { cacheFolder, jarOf } from '../test/support/maven/maven.js';

const [rounds, pattern] = [Number(process.argv[2] ?? 5), new RegExp(process.argv[3] ?? '')];
const jdk = jdkOfAtLeast(25);
const folder = join(cacheFolder, 'bench');
const inFolder = (name) => join(folder, name);
const corpus = jarsOf('corpus');
const classpath = [folder, ...jarsOf('peers')].join(delimiter);

mkdirSync(folder, { recursive: true });
const sources = ['AgentChanges', 'AsmPeer', 'JandexPeer', 'Merge'].map((name) => projectPath(`bench/${name}.java`));
execFileSync(jdk.tool('javac'), ['-cp', classpath, '-d', folder, ...sources]);
const java = (...args) => [jdk.tool('java'), '-cp', classpath, ...args];
const executable = await builtExecutable();
const npm = (...args) => [process.execPath, projectPath('bin/reannotate.js'), ...args];
const exe = (...args) => [executable, ...args];
/** Another built checkout, whose npm package is to be compared with this one's. */
const earlier = process.env.REANNOTATE_BENCH_BEFORE;
/** `argumentsFor` gets the name of the side. */
const ourSides = (argumentsFor) => ({
  exe: exe(...argumentsFor('exe')),
  npm: npm(...argumentsFor('npm')),
  ...(earlier && { before: [process.execPath, join(earlier, 'bin/reannotate.js'), ...argumentsFor('before')] }),
});
// Node reads the certificates in this file at every start, which takes some 50 ms.
delete process.env.NODE_EXTRA_CA_CERTS;

function merged(copies) {
  const jar = inFolder(`merged-${copies}.jar`);
  const parts =
    'hazelcast hibernate-core groovy jooq guava jackson-databind log4j-core kotlin-stdlib kotlin-reflect spring-core spring-context spring-web spring-boot spring-boot-autoconfigure';
  if (!existsSync(jar)) {
    const [command, ...args] = java(
      'Merge',
      `${jar}.part`,
      String(copies),
      ...parts.split(' ').map((part) => jarOf(corpus, part)),
    );
    writeFileSync(`${jar}.count`, execFileSync(command, args));
    renameSync(`${jar}.part`, jar);
  }
  console.log(`${Number(readFileSync(`${jar}.count`))} classes in ${Math.round(statSync(jar).size / 1e6)} MB`);
  return jar;
}

/** One whole process. What it prints goes to the file `${name}.txt`. */
function measure(name, command) {
  rmSync(inFolder(`${name}.jar`), { force: true });
  const output = openSync(inFolder(`${name}.txt`), 'w');
  const start = performance.now();
  const { status, stderr, error } = spawnSync('time', ['-f', '%M', ...command], {
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  assert.equal(status, 0, error ? 'GNU time is needed on the PATH' : stderr);
  return { seconds, megabytes: (1024 * Number(stderr.trim().split('\n').at(-1))) / 1e6 };
}

const [big, tenfold, guava] = [merged(1), merged(10), jarOf(corpus, 'guava')];
const setArguments = (name, jar, ...more) => [
  'set',
  jar,
  '@Deprecated(since = "bench")',
  ...more,
  '-o',
  inFolder(`${name}.jar`),
];
const linesOf = (name) => Number(execFileSync('grep', ['-c', '.', inFolder(`${name}.txt`)]));

function editJob(jar, only, more = {}) {
  const selection = only ? ['--in', only] : [];
  const asm = (recipe, name) => java('AsmPeer', recipe, jar, inFolder(`${name}.jar`), ...(only ? [only] : []));
  return {
    sides: {
      ...ourSides((name) => setArguments(name, jar, ...selection)),
      asm: asm('zipfs', 'asm'),
      ...(more.stream && { stream: asm('stream', 'stream') }),
      ...(more.tenfold && { tenfold: exe(...setArguments('tenfold', tenfold, ...selection)) }),
    },
    verify: async () => {
      const { changes } = await diff(jar, inFolder('exe.jar'));
      assert.ok(changes.length > 0, 'our side changed nothing');
      for (const name of ['exe', 'npm'])
        assert.deepEqual((await diff(inFolder(`${name}.jar`), inFolder('asm.jar'))).changes, []);
      return `${changes.length} annotations changed by each`;
    },
  };
}

function markJob() {
  const add = ['add', big, '@Deprecated(since = "bench")', '--on', '**', '--overwrite', '-o'];
  return {
    sides: {
      ...ourSides((name) => [...add, inFolder(`${name}.jar`)]),
      asm: java('AsmPeer', 'mark', big, inFolder('asm.jar')),
    },
    verify: async () => {
      const markedIn = async (name) => {
        const { annotations } = await inspect(inFolder(`${name}.jar`), {
          annotation: '@java.lang.Deprecated(since = "bench")',
        });
        return new Set(annotations.map(({ target }) => target));
      };
      const [ours, asms] = [await markedIn('exe'), await markedIn('asm')];
      // ASM also marks what no source could: anonymous and synthetic classes, and `package-info`.
      assert.deepEqual(
        [...ours].filter((target) => !asms.has(target)),
        [],
      );
      assert.ok(ours.size > 0.8 * asms.size);
      assert.deepEqual((await diff(inFolder('exe.jar'), inFolder('npm.jar'))).changes, []);
      return `${ours.size} classes, and ${asms.size} by ASM`;
    },
  };
}

/** A thousand rules and ten thousand, on one class that has a field and a method for each. */
function oneClassJob(ruleAt) {
  const numbers = (count) => Array.from({ length: count }, (_, number) => number);
  const side = (name, count) => {
    const classes = inFolder(`members-${count}`);
    const members = numbers(count).map((n) => `@Tag(-1) int f${n}; @Tag(-1) public void m${n}(String s) {}`);
    const tag = '@java.lang.annotation.Repeatable(Tags.class) @interface Tag { int value(); }';
    const source = `${tag} @interface Tags { Tag[] value(); } class Big { ${members.join('\n')} }`;
    writeFileSync(inFolder('Big.java'), source);
    execFileSync(jdk.tool('javac'), ['-d', classes, inFolder('Big.java')]);
    execFileSync(jdk.tool('jar'), ['cf', `${classes}.jar`, '-C', classes, '.']);
    writeFileSync(inFolder(`${name}.yaml`), stringify({ version: 1, rules: numbers(count).map(ruleAt) }));
    return exe('apply', `${classes}.jar`, inFolder(`${name}.yaml`), '-o', inFolder(`${name}.jar`));
  };
  return {
    sides: { exe: side('exe', 1000), tenfold: side('tenfold', 10_000) },
    verify: () => {
      assert.match(readFileSync(inFolder('exe.txt'), 'utf8'), /^1000 changed in 1 class/m);
      assert.match(readFileSync(inFolder('tenfold.txt'), 'utf8'), /^10000 changed in 1 class/m);
      return '1000 and 10000 changes';
    },
  };
}

/** The same edit as one rule, and as one rule for each class that it changes. */
async function rulesJob() {
  const everywhere = { set: '@Deprecated(since = "bench")' };
  const { annotations } = await inspect(big, { annotation: 'java.lang.Deprecated' });
  const classes = new Set(annotations.map(({ target }) => target.replace(/[$#:].*/, '')));
  const side = (name, rules) => {
    writeFileSync(inFolder(`${name}.yaml`), stringify({ version: 1, rules }));
    return exe('apply', big, inFolder(`${name}.yaml`), '-o', inFolder(`${name}.jar`));
  };
  return {
    sides: {
      exe: side(
        'exe',
        [...classes].map((name) => ({ ...everywhere, in: name, optional: true })),
      ),
      'one rule': side('one rule', [everywhere]),
    },
    verify: () => {
      assert.ok(readFileSync(inFolder('exe.jar')).equals(readFileSync(inFolder('one rule.jar'))));
      return `${classes.size} rules give the same bytes as one`;
    },
  };
}

const editedByAgent = 'com.google.common.base.Throwables';

/** Makes an agent, and gives the JVM's option for it. */
function agentOption() {
  const [command, ...args] = exe(
    'set',
    big,
    '@Deprecated(since = "{{v:bench}}")',
    '--in',
    editedByAgent,
    '--defer',
    'v',
    '--agent',
    inFolder('patch.jar'),
  );
  execFileSync(command, args);
  return `-javaagent:${inFolder('patch.jar')}=strict`;
}

/** A JVM that loads classes which the plan does not name, with and without an agent. */
function agentJob(app) {
  return {
    sides: {
      agent: [jdk.tool('java'), agentOption(), ...app],
      plain: [jdk.tool('java'), ...app],
    },
    verify: () => {
      assert.equal(readFileSync(inFolder('agent.txt'), 'utf8'), readFileSync(inFolder('plain.txt'), 'utf8'));
      return `both print ${linesOf('agent')} lines`;
    },
  };
}

/** One class that gets a new value a thousand times, beside the same JVM with no change. */
function changesJob() {
  const start = [jdk.tool('java'), agentOption(), '-cp', [folder, big].join(delimiter), 'AgentChanges', editedByAgent];
  return {
    sides: { changes: [...start, '1000'], plain: [...start, '0'] },
    verify: () => readFileSync(inFolder('changes.txt'), 'utf8').trim(),
  };
}

const jobs = {
  'set a value in one class': () => editJob(big, 'com.google.common.base.Throwables', { stream: true, tenfold: true }),
  'the same on methods that can be inherited': () => editJob(big, 'com.google.common.collect.UnmodifiableListIterator'),
  'set a value wherever @Deprecated is': () => editJob(big, undefined, { tenfold: true }),
  'add on every class': markJob,
  'list every annotation': () => ({
    sides: {
      ...ourSides(() => ['inspect', big, '--json']),
      asm: java('AsmPeer', 'list', big),
      jandex: java('JandexPeer', big),
      tenfold: exe('inspect', tenfold, '--json'),
    },
    verify: () => {
      const count = (file, ...args) => Number(execFileSync('grep', ['-ac', ...args, inFolder(file)]));
      // The ASM peer prints no type annotations and no record components, and its strings can hold line breaks.
      const comparable = count('exe.txt', '-vE', '"kind":"(type-use|record-component)"');
      assert.equal(comparable, count('asm.txt', '-E', '^[^ ]+\\.class(#.*)? L[^ ]+;'));
      assert.equal(linesOf('tenfold'), 10 * linesOf('exe'));
      assert.equal(linesOf('npm'), linesOf('exe'));
      assert.ok(linesOf('jandex') > comparable / 2);
      return `${linesOf('exe')} annotations, of which ASM lists ${comparable}`;
    },
  }),
  'the readable listing': () => ({
    sides: { ...ourSides(() => ['inspect', big]), asm: java('AsmPeer', 'list', big), tenfold: exe('inspect', tenfold) },
    verify: () => {
      assert.ok(readFileSync(inFolder('exe.txt')).equals(readFileSync(inFolder('npm.txt'))));
      assert.ok(linesOf('exe') > linesOf('asm'));
      assert.equal(linesOf('tenfold'), 10 * linesOf('exe'));
      return `${linesOf('exe')} lines`;
    },
  }),
  'check every annotation': () => ({
    sides: { ...ourSides(() => ['check', big, '--json']), tenfold: exe('check', tenfold, '--json') },
    verify: async () => `${(await check(big)).annotations} annotations`,
  }),
  'one class in Guava': () => editJob(guava, 'com.google.common.base.Throwables'),
  'many rules': rulesJob,
  'many rules on the fields of one class': () => oneClassJob((n) => ({ set: `@Tag(${n})`, on: `Big#f${n}` })),
  'many rules on the methods of one class': () => oneClassJob((n) => ({ set: `@Tag(${n})`, on: `Big#m${n}(String)` })),
  'many rules on one declaration': () => oneClassJob((n) => ({ add: `@Tag(${n})`, on: 'Big' })),
  "the agent at a JVM's start": () => agentJob(['-jar', projectPath('samples/app.jar')]),
  'repeated changes through the agent': changesJob,
};

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, JDK ${jdk.version}, medians of ${rounds}`);
for (const [title, define] of Object.entries(jobs).filter(([name]) => pattern.test(name))) {
  const { sides, verify } = await define();
  const runs = Object.fromEntries(Object.keys(sides).map((name) => [name, []]));
  // The first round only warms the file cache.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, command] of Object.entries(sides)) runs[name][Math.max(0, round - 1)] = measure(name, command);
  }
  console.log(`\n${title}: ${await verify()}`);
  const seconds = (name) => median(runs[name].map((run) => run.seconds));
  const measureOf = ['asm', 'one rule', 'plain'].find((name) => name in sides);
  for (const name of Object.keys(sides)) {
    const other = { tenfold: 'exe', before: 'npm' }[name] ?? measureOf ?? name;
    const ratio = name === other ? '' : `${(seconds(name) / seconds(other)).toFixed(2)} of ${other}`;
    const megabytes = Math.round(median(runs[name].map((run) => run.megabytes)));
    console.log(
      `  ${name.padEnd(9)}${seconds(name).toFixed(3).padStart(7)} s ${String(megabytes).padStart(5)} MB  ${ratio}`,
    );
  }
}
