// Classes that are not quite those of the input: other versions of one name, a later build, other ways of defining.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { runtimes } from '../../support/attach-judge.js';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { agentFor, compile, liveJvm, typeA } from './jvm.js';

const job = (value, members = '') => compile(`${typeA} @A("${value}") class Job { ${members} }`);
const deferring = (classes) => agentFor(classes, { set: '@A("{{v:one}}")' }, { defer: 'v' });

describe.each(runtimes)('%s', (jdk) => {
  test('a version that does not fit stays as it is, while the one that fits is changed', async () => {
    const [mine, other] = [await job('v1'), await job('v2')];
    const agent = await deferring(mine);
    const jvm = await liveJvm(jdk, [], [`-javaagent:${agent}`]);
    const values = () => jvm.values(`${mine}!t.Job`, `${other}!t.Job`);
    expect([await values(), await jvm.ask('set', 'v', 'two'), await values()]).toEqual(['one v2', 'one', 'two v2']);
    expect([(await jvm.attach(agent, 'undo')).code, await values()]).toEqual([0, 'v1 v2']);
  });

  test.each([
    ['its edit would not fit', { remove: '@A("beta")' }, ' stable'],
    ['its edit would fit', { add: '@A("added")', on: 'Job#run', extends: 'Runnable' }, 'added,beta stable'],
  ])('a class of the same name that the rules passed over stays, though %s', async (_, rule, expected) => {
    const beta = await compile(`${typeA} @A("beta") class Job implements Runnable { public void run() {} }`);
    const stable = await job('stable', 'public void run() {}');
    const agent = await agentFor([beta, stable], rule);
    const names = [`${beta}!t.Job`, `${stable}!t.Job`];
    const started = await liveJvm(jdk, [], [`-javaagent:${agent}=strict`]);
    expect([await started.values(...names), await started.stop()]).toEqual([expected, { code: 0, lines: [] }]);
    const attached = await liveJvm(jdk, []);
    await attached.values(...names);
    expect([(await attached.attach(agent)).code, await attached.values(...names)]).toEqual([0, expected]);
  });

  test('a class that its loader defines without a name is patched', async () => {
    const classes = await job('old');
    const jvm = await liveJvm(jdk, [], [`-javaagent:${await deferring(classes)}`]);
    expect(await jvm.ask('defineNameless', classes, join(classes, 't/Job.class'))).toBe('t.Job');
    expect(await jvm.values(`${classes}!t.Job`)).toBe('one');
  });

  test('a second definition, which the JVM rejects, does not disturb the first', async () => {
    const [classes, other] = [await job('old'), await job('other')];
    const agent = await deferring(classes);
    const jvm = await liveJvm(jdk, [], [`-javaagent:${agent}=strict`]);
    await jvm.values(`${classes}!t.Job`);
    expect(await jvm.ask('defineNameless', classes, join(other, 't/Job.class'))).toContain('LinkageError');
    expect([(await jvm.attach(agent, 'undo')).code, await jvm.values(`${classes}!t.Job`)]).toEqual([0, 'old']);
  });

  test('strict ends with undo', async () => {
    const agent = await deferring(await job('old'));
    const jvm = await liveJvm(jdk, await job('other'));
    for (const words of [['strict'], ['undo'], []]) await jvm.attach(agent, ...words);
    expect([await jvm.values('t.Job'), (await jvm.stop()).code]).toEqual(['other', 0]);
  });

  test.runIf(jdk.version >= 17)('a hidden class, which no agent is shown, is reported', async () => {
    const classes = await job('old');
    const agent = await deferring(classes);
    const jvm = await liveJvm(jdk, classes, [`-javaagent:${agent}=strict`]);
    expect(await jvm.ask('defineHidden', 't.A', join(classes, 't/Job.class'))).toBe('true');
    expect(await jvm.attach(agent)).toMatchObject({ code: 2, stderr: expect.stringContaining('hidden class') });
    expect((await jvm.stop()).lines[0]).toBe('t.Job is left as it was: the JVM lets no agent change a hidden class');
  });

  test('a plan none of whose classes loads is reported', async () => {
    const classes = await job('old');
    const agent = await deferring(classes);
    const jvm = await liveJvm(jdk, classes);
    expect(await jvm.attach(agent, 'strict')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('no class that this agent edits is loaded yet, such as t.Job'),
    });
    expect((await jvm.stop()).lines[1]).toMatch(/^no class that .*patch\.jar edits was loaded, such as t\.Job/);
  });
});

test('classes that the agent cannot tell apart draw a warning', async () => {
  const inputs = [await job('old', 'public void run() {}'), await job('old', 'private void run() {}')];
  const warnings = async (modifier) =>
    (await rewrite(inputs, { add: '@A("x")', on: 'Job#run', modifier }, { agent: temporary('patch.jar') })).diagnostics;
  expect(await warnings('public')).toMatchObject([{ severity: 'warning', code: 'agent-ambiguous' }]);
  expect(await warnings('!static')).toEqual([]);
});

describe('what a later build adds to an edited class', () => {
  const types = `${typeA} ${visible()} B {} ${visible('TYPE_USE')} T {} ${visible()} Rs { R[] value(); } @Repeatable(Rs.class) ${visible()} R {}`;
  const known = '@A("x") @R public void first(@A("x") @T int p) {} @A("y") void kept() {}';
  const build = (members, more = '') =>
    compile(`${types} class Job { ${known} void bare(${more} int p) {} ${members} }`);
  const run = '@A("x") public void run() {}';

  test.each([
    [{ remove: 'A' }, run, ['t.Job#run']],
    [{ remove: 'A' }, 'void run() {} @B int f;', []],
    [{ remove: 'A' }, ['', '@A("x")'], ['a parameter of t.Job#bare']],
    [{ remove: '@t.*' }, '@B int f;', ['t.Job#f']],
    [[{ remove: 'B', optional: true }, { remove: 'T' }], '@B int f;', ['t.Job#f']],
    [{ remove: 'T' }, 'List<@T String> f;', ['t.Job#f']],
    [{ remove: 'R' }, '@R @R void run() {}', ['t.Job#run']],
    [{ remove: '@A("x")' }, `${run} @A("y") int f;`, ['t.Job#run']],
    [{ set: '@A("z")' }, `${run} @A("z") int f;`, ['t.Job#run']],
    [{ remove: 'A', on: 'Job#first' }, run, []],
    [{ remove: 'A', on: 'Job#first(int)' }, '@A("x") void first(long p) {}', []],
    [{ remove: 'A', on: 'Job#*(..)' }, `${run} @A("x") int f;`, ['t.Job#run']],
    [{ remove: 'A', in: 't.*', exclude: 'Job#r*' }, `${run} @A("x") int f;`, ['t.Job#f']],
    [
      { remove: 'A', kind: 'method', modifier: 'public' },
      `${run} @A("x") void go() {} @A("x") public int f;`,
      ['t.Job#run'],
    ],
    [{ add: '@B', annotatedWith: 'R' }, `${run} @R int f;`, ['t.Job#f']],
    [{ add: '@B', on: 'Job#*(..)' }, `${run} int f; Runnable r = () -> {};`, ['t.Job#run']],
    [{ add: '@B', on: 'Job' }, run, []],
  ])('%j, with %j', async (rule, added, reported) => {
    const agent = await agentFor(await build(''), rule);
    const jvm = await liveJvm(judge, await build(...[added].flat()), [`-javaagent:${agent}=strict`]);
    await jvm.values('t.Job');
    const { code, lines } = await jvm.stop();
    expect([code, lines.map((line) => /^rule 1 may also match (.*) in this build/.exec(line)?.[1] ?? line)]).toEqual([
      0,
      reported,
    ]);
  });

  test('an attach tells of it too, under strict only', async () => {
    const agent = await agentFor(await build(''), { remove: 'A' });
    const jvm = await liveJvm(judge, await build(run));
    await jvm.values('t.Job');
    expect(await jvm.attach(agent)).toMatchObject({ code: 0, stderr: '' });
    expect(await jvm.attach(agent, 'strict')).toMatchObject({ code: 0, stderr: expect.stringContaining('t.Job#run') });
  });
});
