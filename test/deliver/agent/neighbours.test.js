// An agent beside others: weavers, a second one of ours, and one that a release made.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../../support/attach-judge.js';
import { projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { agentFor, apiClasses, compile, hostJar, java, liveJvm, typeA } from './jvm.js';

/** Made by the release fb71788, as `set CLASSES '@A("{{v:first}}")' --defer v` on `t.Shared` below. */
const released = projectPath('test/fixtures/plan-1/patch.jar');
const sourceWith = (value) =>
  `${typeA} @A("${value}") class Shared { void find(int customer) {} } @A("old") class C {} @A("old") class D {}`;
const flagsFor = (...agents) => agents.map((agent) => `-javaagent:${agent}`);

test('the stored agent is as it was released', () => {
  expect(createHash('sha256').update(readFileSync(released)).digest('hex')).toBe(
    '8707e12c7e4716ed3461b1090454e0a18ad4f4f649007dab489756098444abf0',
  );
});

describe.each(runtimes)('%s', (jdk) => {
  test('a weaver sees the edit if it is listed after the agent, and is named if it is not', async () => {
    const classes = await compile(sourceWith('old'));
    const [agent, weaver] = [await agentFor(classes, { set: '@A("edited")', on: 'C' }), await hostJar()];
    const seen = async (flags, env) => {
      const jvm = await liveJvm(jdk, classes, flags, env);
      return [await jvm.values('t.C'), await jvm.ask('woven', 't/C', 'edited'), ...(await jvm.stop()).lines];
    };
    expect(await seen(flagsFor(agent, weaver))).toEqual(['edited', 'true']);
    expect(await seen(flagsFor(agent), { JAVA_TOOL_OPTIONS: `-javaagent:${weaver}` })).toEqual([
      'edited',
      'false',
      expect.stringContaining(`the other agent ${weaver} comes first`),
    ]);
  });

  test('a released agent and a new one share a variable, in either order', async () => {
    const classes = await compile(sourceWith('old'));
    const rules = [
      { set: '@A("{{v:c}}")', on: 'C' },
      { set: '@A("{{v:d}}")', on: 'D' },
    ];
    const agent = await agentFor(classes, rules, { defer: 'v' });
    for (const [agents, bundled] of [
      [[released, agent], []],
      [[agent, released], []],
      [[released, agent], [await apiClasses()]],
    ]) {
      const jvm = await liveJvm(jdk, [classes, ...bundled], flagsFor(...agents));
      const after = async (...words) => (await jvm.ask(...words), jvm.values('t.Shared', 't.C', 't.D'));
      expect([await after('with', 'v', 'x'), await after('close'), await after('set', 'v', 'y')]).toEqual([
        'x x x',
        'first c d',
        'y y y',
      ]);
      expect(await after('set', 'v')).toBe('first c d');
      expect(await jvm.stop()).toEqual({ code: 0, lines: [] });
    }
  });

  test('an agent can go on from the result of the one before it, whichever release made that', async () => {
    const classes = await compile(sourceWith('old'));
    const second = await agentFor(await compile(sourceWith('first')), { set: '@A("second")', on: 'Shared' });
    for (const first of [released, await agentFor(classes, { set: '@A("first")', on: 'Shared' })]) {
      const jvm = await liveJvm(jdk, classes, flagsFor(`${first}=strict`, `${second}=strict`));
      expect(await jvm.values('t.Shared')).toBe('second');
      expect([(await jvm.attach(second, 'undo')).code, await jvm.values('t.Shared')]).toEqual([0, 'first']);
      expect(await jvm.stop()).toEqual({ code: 0, lines: [] });
    }
  });

  test('agents that build on each other from the start take values, and are undone in reverse', async () => {
    const version = (onC, onD) => compile(`${typeA} ${onC} class C {} ${onD} class D { @A("old") int f; }`);
    const [original, between] = [await version('@A("old")', ''), await version('@A("one")', '@A("added")')];
    const rules = [
      { set: '@A("one")', on: 'C' },
      { add: '@A("added")', on: 'D' },
      { set: '@A("{{v:f}}")', on: 'D#f' },
    ];
    const first = await agentFor(original, rules, { defer: 'v' });
    const second = await agentFor(between, [
      { set: '@A("two")', on: 'C' },
      { remove: 'A', on: 'D' },
    ]);
    const jvm = await liveJvm(jdk, original, flagsFor(first, second));
    const values = () => jvm.values('t.C', 't.D');
    expect([await values(), await jvm.ask('set', 'v', 'x'), await values()]).toEqual(['two f', 'f', 'two x']);
    expect((await jvm.attach(first, 'undo')).stderr).toContain(`another agent, ${second}`);
    const after = async (...words) => `${(await jvm.attach(...words)).code} ${await values()}`;
    expect([await after(second, 'undo'), await after(first, 'undo')]).toEqual(['0 one added,x', '0 old old']);

    // An attach that came too early does not fix the agent's place in the order.
    const live = await liveJvm(jdk, original);
    await live.values('t.C');
    const codes = [];
    for (const agent of [second, first, second]) codes.push((await live.attach(agent)).code);
    expect([codes, await live.values('t.C', 't.D')]).toEqual([[2, 0, 0], 'two f']);
  });

  test('a chain of agents gives what the same chain of rewrites does', async () => {
    const steps = [
      ['@A("a") class C { int f; }', { set: '@A("b")' }],
      ['@A("b") class C { int f; }', { add: '@A("passing")', on: 'C#f' }],
      ['@A("b") class C { @A("passing") int f; }', [{ remove: 'A', on: 'C#f' }, { set: '@A("c")' }]],
      ['@A("c") class C { int f; }', { set: '@A("d")' }],
    ];
    const inputs = await Promise.all(steps.map(([source]) => compile(`${typeA} ${source}`)));
    const agents = await Promise.all(steps.map(([, rules], index) => agentFor(inputs[index], rules)));
    const jvm = await liveJvm(jdk, inputs[0], flagsFor(...agents));
    expect([await jvm.values('t.C'), await jvm.stop()]).toEqual(['d', { code: 0, lines: [] }]);
  });

  test.runIf(jdk.version > 8)("an agent starts while another one's JAR is on the module path", async () => {
    const classes = await compile(sourceWith('old'));
    const [bundled, agent] = await Promise.all(['x', 'y'].map((value) => agentFor(classes, { set: `@A("${value}")` })));
    const jvm = await liveJvm(jdk, classes, ['-p', bundled, '--add-modules=patch', ...flagsFor(agent)]);
    expect(await jvm.values('t.C')).toBe('y');
  });

  test('a released agent that is in the way is named, and one that is attached later drops no names', async () => {
    const classes = await compile(sourceWith('old'), { options: ['-parameters'] });
    const jvm = await liveJvm(jdk, classes);
    await jvm.values('t.Shared');
    await jvm.attach(await agentFor(classes, { add: '@A("added")', on: 'Shared#find' }));
    expect((await jvm.attach(released)).code).toBe(0);
    expect(await jvm.ask('describe', 't.Shared')).toContain('[customer, true, 0]');
    const { stderr } = await jvm.attach(await agentFor(classes, { set: '@A("other")', on: 'Shared' }));
    expect([stderr, await jvm.values('t.Shared')]).toEqual([expect.stringContaining(released), 'added,first']);
  });

  test.runIf(jdk.version >= 25)('classes from an AOT cache are patched, or the refusal names the cache', async () => {
    const main = `record R(@A("old") int x) {} @A("old") class Main { public static void main(String[] a) {
      System.out.print(Main.class.getAnnotation(A.class).value() + R.class.getRecordComponents().length); } }`;
    const jar = await judge.jar(await compile(`${typeA} ${main}`, { release: 17 }), '--main-class', 't.Main');
    const cache = temporary('app.aot');
    const start = (...flags) => java(jdk, ['--add-modules=java.instrument', ...flags, '-jar', jar]);
    await start(`-XX:AOTCacheOutput=${cache}`);
    const startWith = async (on) =>
      start(`-XX:AOTCache=${cache}`, `-javaagent:${await agentFor(jar, { set: '@A("new")', on })}=strict`);
    expect(await startWith('Main')).toEqual({ code: 0, stdout: 'new1', stderr: '' });
    expect(await startWith('R#x')).toMatchObject({ code: 2, stderr: expect.stringContaining('an AOT cache') });
  });
});
