// An agent in a JVM that is already running.
import { describe, expect, test } from 'vitest';
import { judge, judges } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { agentFor, java, liveJvm, runMain } from './jvm.js';

const source = `${visible()} A { String value() default "d"; int n() default 0; } @interface Hidden { int value(); }
  @A("old") @Hidden(1) class C { @A("old") String f; @A("old") void m(@A("old") int p) {} }
  record R(@A("old") int x) {} @A("old") class Late {}
  class Main { public static void main(String[] a) throws Exception {
    var earlier = C.class.getDeclaredMethod("m", int.class);
    for (var in = new Scanner(System.in); in.hasNextLine(); ) {
      String line = in.nextLine(); var m = C.class.getDeclaredMethod("m", int.class);
      if (line.equals("earlier")) System.out.println(earlier.getAnnotation(A.class).value());
      else if (line.equals("late")) System.out.println(Class.forName("t.Late").getAnnotation(A.class).value());
      else if (line.equals("record")) System.out.println(R.class.getRecordComponents()[0].getAnnotation(A.class).value());
      else if (line.equals("count")) System.out.println(C.class.getAnnotations().length);
      else System.out.println(String.join(" ", C.class.getAnnotation(A.class).value(), m.getAnnotation(A.class).value(),
        m.getParameters()[0].getAnnotation(A.class).value(), C.class.getDeclaredField("f").getAnnotation(A.class).value()));
    } } }`;
const rules = [{ set: '@A(value = "{{v}}", n = {{n:0}})' }, { set: '@Hidden(2)' }];
const defer = ['v', 'n'];

describe.each(judges)('%s', (jdk) => {
  test('attaching works as often as wanted, and a bad value changes nothing', async () => {
    const classes = await judge.compile(source);
    const [agent, jvm] = [await agentFor(classes, rules, { defer }), liveJvm(jdk, classes)];
    expect([await jvm.ask(), await jvm.ask('earlier')]).toEqual(['old old old old', 'old']);
    expect(await jvm.attach(agent)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('the variable v has no value'),
    });
    expect(await jvm.attach(agent, 'v=one')).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(await jvm.ask()).toBe('one one one one');
    expect(await jvm.attach(agent, 'v=a,b=c')).toMatchObject({ code: 0 });
    expect(await jvm.attach(agent, 'v=three', 'n=x')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('type int'),
    });
    expect([await jvm.ask(), await jvm.ask('late'), await jvm.ask('earlier')]).toEqual([
      'a,b=c a,b=c a,b=c a,b=c',
      'a,b=c',
      'old',
    ]);
  });

  test('an agent from the start takes new values, and a second one brings a generated type', async () => {
    const classes = await judge.compile(source);
    const agent = await agentFor(classes, rules, { defer });
    const jvm = liveJvm(jdk, classes, [`-javaagent:${agent}=v=start`]);
    expect(await jvm.ask()).toBe('start start start start');
    const second = await agentFor(classes, [
      { generate: 'package t; @Retention(RUNTIME) @interface G {}' },
      { add: '@G', on: 'C' },
    ]);
    expect([(await jvm.attach(second)).code, (await jvm.attach(agent, 'v=x')).code]).toEqual([0, 0]);
    expect([await jvm.ask(), await jvm.ask('count')]).toEqual(['x x x x', '2']);
    // A record takes the value as it loads, and no other after that.
    expect([await jvm.ask('record'), (await jvm.attach(agent, 'v=y')).code, await jvm.ask()]).toEqual([
      'x',
      2,
      'x x x x',
    ]);
  });

  test('what cannot work on a loaded class is refused with the reason', async () => {
    const classes = await judge.compile(source);
    const jvm = liveJvm(jdk, classes);
    await jvm.ask();
    await jvm.ask('record');
    for (const [rule, reason] of [
      [{ set: '@A("x")', on: 'R#x' }, /t\.R is already loaded, and the JVM never replaces/],
      [{ initFields: 'A', on: 'C#f' }, /t\.C is already loaded, and init-fields cannot/],
      [{ set: '@A("x")', default: true }, /t\.A is already loaded, and the JVM keeps an annotation type's defaults/],
    ]) {
      const agent = await agentFor(classes, [rule, { set: '@A("new")', on: 'C' }]);
      expect(await jvm.attach(agent)).toMatchObject({ code: 2, stderr: expect.stringMatching(reason) });
    }
    expect(await jvm.ask()).toBe('old old old old');
  });

  test('Agent.set gives the old value, and refuses a wrong name or value', async () => {
    const classes = await judge.compile(source);
    const agent = await agentFor(classes, rules, { defer });
    const main = await judge.compile(
      `import io.github.reannotate.Agent; class Main {
        static String now() { return C.class.getAnnotation(A.class).value() + C.class.getAnnotation(A.class).n(); }
        public static void main(String[] a) { System.out.print(List.of(now(), Agent.set("v", "b"), Agent.set("n", "5"), now()));
          for (String name : List.of("n", "nope")) try { Agent.set(name, "x"); } catch (IllegalArgumentException e) { System.out.print(" " + now()); } } }`,
      { classpath: [classes, agent] },
    );
    expect(await runMain(jdk, [main, classes], [`-javaagent:${agent}=v=a`])).toEqual({
      code: 0,
      stdout: '[a0, a, 0, b5] b5 b5',
      stderr: '',
    });
  });
});

test('attaching to what is no JVM is refused, and does not signal it', async () => {
  const agent = await agentFor(await judge.compile(source), { set: '@A("new")' });
  expect(await java(judge, ['-jar', agent, String(process.pid)])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is not a JVM'),
  });
  expect(await java(judge, ['-jar', agent])).toMatchObject({ code: 2, stderr: expect.stringContaining('usage:') });
});
