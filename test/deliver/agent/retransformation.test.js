// What the JVM drops, garbles or keeps when it retransforms a class. The judge is all that reflection shows.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../../support/attach-judge.js';
import { visible } from '../../support/twin.js';
import { agentFor, compile, hostJar, liveJvm, typeA } from './jvm.js';

const options = ['-parameters'];
const withValue = (lines, value) => lines.map((line) => line.replaceAll(/(?<=@t\.A\((value=)?"?)old/g, value));
const deferring = (classes, on) => agentFor(classes, { set: '@A("{{v}}")', on }, { defer: 'v' });

/** Changes the value several times, from an attach and from the start. Nothing but the value may differ. */
async function expectOnlyValueChanges(jdk, classes, names, on) {
  const agent = await deferring(classes, on);
  const other = `-javaagent:${await hostJar()}`;
  const attached = await liveJvm(jdk, classes, [other]);
  const original = await attached.describe(...names);
  expect(withValue(original, 'x')).not.toEqual(original);
  expect((await attached.attach(agent, 'v=first')).code).toBe(0);
  for (const jvm of [attached, await liveJvm(jdk, classes, [`-javaagent:${agent}=v=first`, other])]) {
    expect(await jvm.describe(...names)).toEqual(withValue(original, 'first'));
    // One of these values is already in the constant pool, as a parameter's name.
    for (const value of ['second', 'customer', 'third', 'first']) {
      await jvm.ask('set', 'v', value);
      expect(await jvm.describe(...names)).toEqual(withValue(original, value));
    }
    for (const step of [() => jvm.attach(agent, 'undo'), () => jvm.ask('retransform', names[0])]) {
      await step();
      expect(await jvm.describe(...names)).toEqual(original);
    }
  }
}

describe.each(runtimes)('%s', (jdk) => {
  test('parameters keep their names and modifiers', async () => {
    const source = `${typeA} interface Defaults { default void given() {} void open(); }
      @A("old") abstract class C implements Defaults { C(final long id) {} static double nan = Double.NaN;
        @A("old") <T> Runnable find(String customer, T... rest) { return () -> System.out.println(customer); }
        @A("old") class Inner { Inner(int depth) {} } @A("old") enum E { ONE(1); E(int number) {} } }`;
    await expectOnlyValueChanges(jdk, await compile(source, { options }), ['t.C', 't.C$Inner', 't.C$E']);
  });

  test('a fresh lookup through a subtype has the new value', async () => {
    const source = `${typeA} interface Base { @A("old") int CONSTANT = 1; @A("old") default void run(int times) {} }
      interface Client extends Base {} class Impl implements Client { public void own(int kept) {} } class Sub extends Impl {}
      class Parent { @A("old") public void inherited() {} } class Child extends Parent {}`;
    await expectOnlyValueChanges(jdk, await compile(source, { options }), ['t.Base', 't.Sub', 't.Client', 't.Child']);
  });

  test.runIf(jdk.version >= 17)("a record's components stay as they are", async () => {
    const source = `${typeA} ${visible()} Column { String value(); } ${visible('TYPE_USE')} Filled {} @interface Invisible {}
      @A("old") record Row(@Invisible @Column("c") @Filled String customer, @Invisible List<@Filled String> Signature) {
        class Nested {} }`;
    await expectOnlyValueChanges(jdk, await compile(source, { options, release: 17 }), ['t.Row']);
  });

  test.runIf(jdk.version >= 17)('a component takes a value as the record loads, and no other after that', async () => {
    const classes = await compile(`${typeA} @A("old") class C {} record R(@A("old") int x) {}`, { release: 17 });
    const agent = await deferring(classes);
    const jvm = await liveJvm(jdk, classes, [`-javaagent:${agent}=v=start`]);
    await jvm.values('t.C');
    expect([await jvm.ask('set', 'v', 'x'), await jvm.values('t.C', 't.R')]).toEqual(['start', 'x x']);
    expect(await jvm.ask('set', 'v', 'y')).toMatch(/t\.R is already loaded, and the JVM never replaces/);
    expect([(await jvm.attach(agent, 'undo')).code, await jvm.values('t.C', 't.R')]).toEqual([2, 'x x']);
  });

  test.runIf(jdk.version >= 17).each([
    ['reflection', 'void m(R r) {}'],
    ['the verifier', 'Record m(R r) { return r; }'],
  ])('a record that %s loads during the attach gets its edit', async (_, method) => {
    const source = `${typeA} @A("old") class C { ${method} } record R(@A("old") int x) {}`;
    const classes = await compile(source, { options, release: 17 });
    const jvm = await liveJvm(jdk, classes);
    await jvm.ask('load', 't.C');
    const { code } = await jvm.attach(await deferring(classes), 'v=x');
    expect([code, await jvm.values('t.C', 't.R')]).toEqual([0, 'x x']);
  });

  test.runIf(jdk.version >= 17)(
    'if the attach then fails, that record alone keeps the edit, and is named',
    async () => {
      const source = `${typeA} record R(@A("old") int x) {} @A("old") class D extends Error {} class Missing extends Error {}
      @A("old") class C { Record m(R r) { return r; } void n(D d) { throw d; } void o(Missing m) { throw m; } }`;
      const classes = await compile(source, { release: 17 });
      const agent = await deferring(classes);
      rmSync(join(classes, 't/Missing.class'));
      const jvm = await liveJvm(jdk, classes);
      await jvm.ask('load', 't.C');
      expect(await jvm.attach(agent, 'v=x')).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('t.R has loaded with the edit and must keep it; nothing else was changed'),
      });
      expect(await jvm.values('t.D', 't.R')).toBe('old x');
    },
  );

  test('names that reflection cannot read are kept or refused', async () => {
    const classes = await compile(
      `${typeA} class Missing {} @A("old") class C { public void find(int customer) {} private void use(Missing m) {} }`,
      { options },
    );
    const agent = await deferring(classes);
    rmSync(join(classes, 't/Missing.class'));
    const jvm = await liveJvm(jdk, classes);
    await jvm.ask('load', 't.C');
    expect(await jvm.attach(agent, 'v=x')).toMatchObject(
      jdk.version >= 21 ? { code: 0 } : { code: 2, stderr: expect.stringMatching(/drop the names.*t\/Missing/) },
    );
    // A class that was edited as it loaded is never rebuilt.
    const started = await liveJvm(jdk, classes, [`-javaagent:${agent}=v=start`]);
    await started.ask('load', 't.C');
    expect(await started.ask('set', 'v', 'x')).toBe('start');
  });

  test('a value that the JVM would take for another is refused', async () => {
    const classes = await compile(`${visible()} D { double value(); } @D(0.0) class C {}`);
    const agent = await agentFor(classes, { set: '@D({{d:1}})' }, { defer: 'd' });
    const jvm = await liveJvm(jdk, classes, [`-javaagent:${agent}`]);
    const before = await jvm.describe('t.C');
    expect(await jvm.ask('set', 'd', '-0.0')).toContain('both 0.0 and -0.0');
    expect(await jvm.describe('t.C')).toEqual(before);
  });

  test('a change never brings back the code from before a hot swap', async () => {
    const version = (marker) => compile(`${typeA} @A("old") class C { @A("${marker}") int f; }`);
    const [classes, next] = [await version('original'), await version('swapped')];
    const agent = await deferring(classes, 'C');
    const jvm = await liveJvm(jdk, classes, [`-javaagent:${agent}=v=a`, `-javaagent:${await hostJar()}`]);
    await jvm.values('t.C');
    await jvm.ask('redefine', 't.C', join(next, 't/C.class'));
    expect(await jvm.values('t.C')).toBe('a,swapped');
    expect([await jvm.ask('set', 'v', 'b'), await jvm.values('t.C')]).toEqual(
      jdk.version >= 21 ? ['a', 'b,swapped'] : [expect.stringContaining('has given it new code'), 'a,swapped'],
    );
  });
});

test('a change is refused before the constant pool overflows', async () => {
  const [jdk] = runtimes;
  const numbers = Array.from({ length: 32_480 }, (_, index) => `${index + 2}L`).join();
  const classes = await compile(
    `${typeA} @interface Many { long[] value(); } @A("old") @Many({${numbers}}) class C {}`,
  );
  const jvm = await liveJvm(jdk, classes, [`-javaagent:${await deferring(classes)}=v=0`]);
  await jvm.values('t.C');
  let [count, answer] = [0, '0'];
  while (/^\d/.test(answer) && count < 100) answer = await jvm.ask('set', 'v', String(++count));
  expect([answer, await jvm.values('t.C')]).toEqual([
    expect.stringContaining('constant pool is full'),
    String(count - 1),
  ]);
  expect(count).toBeGreaterThan(5);
});
