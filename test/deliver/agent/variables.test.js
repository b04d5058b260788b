// The class `Agent`, which changes variables from within the JVM.
import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../../support/attach-judge.js';
import { projectPath } from '../../support/files.js';
import { visible } from '../../support/twin.js';
import { agentFor, apiClasses, compile, liveJvm, runMain, typeA } from './jvm.js';

const source = `${typeA} ${visible()} N { int value(); } @A("old") @N(0) class C {} @A("old") class D {}`;
const deferring = (classes, defaults) =>
  agentFor(
    classes,
    Object.entries(defaults).map(([on, value]) => ({ set: `@A("{{v:${value}}}")`, on })),
    { defer: 'v' },
  );
const flagsFor = (agents) => agents.map((agent) => `-javaagent:${agent}`);

describe.each(runtimes)('%s', (jdk) => {
  test('set gives the old value, and refuses a wrong name or value', async () => {
    const classes = await compile(source);
    const agent = await agentFor(classes, [{ set: '@A("{{v}}")' }, { set: '@N({{n:0}})' }], { defer: ['v', 'n'] });
    const main = await compile(
      `import io.github.reannotate.Agent; class Main {
        static String now() { return C.class.getAnnotation(A.class).value() + C.class.getAnnotation(N.class).value(); }
        public static void main(String[] a) { System.out.print(Arrays.asList(now(), Agent.set("v", "b"), Agent.set("n", "5"), now()));
          for (String[] wrong : new String[][] {{"n", "x"}, {"nope", "x"}, {"v", null}, {null, "x"}})
            try { Agent.set(wrong[0], wrong[1]); } catch (IllegalArgumentException e) { System.out.print(" " + now()); } } }`,
      { classpath: [classes, agent] },
    );
    expect(await runMain(jdk, [main, classes], [`-javaagent:${agent}=v=a`])).toEqual({
      code: 0,
      stdout: '[a0, a, 0, b5] b5 b5 b5 b5',
      stderr: '',
    });
  });

  test.each([
    ['one agent', [{ C: 'c', D: 'd' }]],
    ['two agents', [{ C: 'c' }, { D: 'd' }]],
  ])('scopes nest, and they and set restore the different defaults of %s', async (_, plans) => {
    const classes = await compile(source);
    const jvm = await liveJvm(jdk, classes, flagsFor(await Promise.all(plans.map((plan) => deferring(classes, plan)))));
    const after = async (...words) => `${await jvm.ask(...words)}: ${await jvm.values('t.C', 't.D')}`;
    expect([
      await after('with', 'v', 'outer'),
      await after('with', 'v', 'inner'),
      await after('close'),
      await after('close'),
      await after('set', 'v', 'x'),
      await after('set', 'v'),
    ]).toEqual(['true: outer outer', 'true: inner inner', 'closed: outer outer', 'closed: c d', 'null: x x', 'x: c d']);
  });

  test('scopes that overlap, or in which a class does not fit, still restore the value', async () => {
    const agent = await deferring(await compile(source), { C: 'c', D: 'c' });
    const deployed = await compile(source.replace('@A("old") class D', '@A("other") class D'));
    const jvm = await liveJvm(jdk, deployed, flagsFor([agent]));
    for (const value of ['first', 'second']) await jvm.ask('with', 'v', value);
    expect([await jvm.ask('closeOldest'), await jvm.values('t.C', 't.D')]).toEqual(['closed', 'c other']);
    expect([await jvm.ask('close'), await jvm.values('t.C')]).toEqual(['closed', 'c']);
    expect(await jvm.ask('set', 'v', 'x')).toMatch(/^java\.lang\.IllegalStateException: t\.D cannot be changed/);
  });

  test('scopes that overlap also restore an agent that was attached between them', async () => {
    const classes = await compile(source);
    const jvm = await liveJvm(jdk, classes, flagsFor([await deferring(classes, { C: 'c' })]));
    await jvm.ask('with', 'v', 'first');
    await jvm.attach(await deferring(classes, { D: 'd' }));
    for (const words of [['with', 'v', 'second'], ['closeOldest'], ['close']]) await jvm.ask(...words);
    expect(await jvm.values('t.C', 't.D')).toBe('c d');
  });

  test('set reaches a class once the agent in its way is undone', async () => {
    const classes = await compile(source);
    const rival = await agentFor(classes, { set: '@A("rival")', on: 'D' });
    const jvm = await liveJvm(jdk, classes, flagsFor([rival, await deferring(classes, { D: 'd' })]));
    await jvm.values('t.D');
    expect(await jvm.ask('set', 'v', 'x')).toContain(`another agent, ${rival}`);
    await jvm.attach(rival, 'undo');
    expect([await jvm.ask('set', 'v', 'x'), await jvm.values('t.D')]).toEqual(['d', 'x']);
  });

  test('if the second agent fails, the first goes back', async () => {
    const classes = await compile(`${source} @A("old") class Broken { static int n = 1 / "".length(); }`);
    const agents = [await deferring(classes, { C: 'c' }), await deferring(classes, { Broken: 'b' })];
    const jvm = await liveJvm(jdk, classes, flagsFor(agents));
    await jvm.values('t.C');
    await jvm.ask('initialise', 't.Broken');
    expect(await jvm.ask('with', 'v', 'x')).toMatch(/^java\.lang\.IllegalStateException: t\.Broken/);
    expect(await jvm.values('t.C', 't.Broken')).toBe('c b');
  });

  test('a copy of Agent in the application reaches the agent, also one that is attached later', async () => {
    const classes = await compile(source);
    const agent = await deferring(classes, { C: 'c' });
    const war = await compile(
      `import io.github.reannotate.*; class Main { public static void main(String[] a) throws Exception {
        java.net.URL[] own = {Main.class.getProtectionDomain().getCodeSource().getLocation()};
        if (a.length == 0) { java.lang.reflect.Method main = new java.net.URLClassLoader(own, null).loadClass("t.Main").getMethod("main", String[].class);
          main.setAccessible(true); main.invoke(null, (Object) new String[1]); return; }
        try (Scope scope = Agent.with("v", "x")) { System.out.print(C.class.getAnnotation(A.class).value()); }
        System.out.print(C.class.getAnnotation(A.class).value()); } }`,
      { classpath: [classes, await apiClasses()] },
    );
    for (const folder of [classes, await apiClasses()]) cpSync(folder, war, { recursive: true });
    expect(await runMain(jdk, war, flagsFor([agent]))).toEqual({ code: 0, stdout: 'xc', stderr: '' });
    const afterReleased = flagsFor([projectPath('test/fixtures/plan-1/patch.jar'), agent]);
    expect(await runMain(jdk, war, afterReleased)).toEqual({ code: 0, stdout: 'xc', stderr: '' });

    const jvm = await liveJvm(jdk, [classes, await apiClasses()]);
    expect(await jvm.ask('set', 'v', 'x')).toContain('no agent in this JVM defers the variable v');
    await jvm.attach(agent);
    expect([await jvm.ask('set', 'v', 'x'), await jvm.values('t.C')]).toEqual(['c', 'x']);
  });
});
