// An agent that is given to a JVM at its start.
import { readFileSync, statSync } from 'node:fs';
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { runtimes } from '../../support/attach-judge.js';
import { operate } from '../../support/class-surgery.js';
import { cli, sampleJar } from '../../support/cli.js';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { agentFor, compile, java, runMain } from './jvm.js';

const types = `${visible()} A { String value() default ""; int n() default 0; Thread.State s() default Thread.State.NEW; } ${visible()} B {}`;
const app = (members = '@A("old") int f;', more = '') =>
  compile(`${types} @A("old") class C { ${members} } ${more} class Unused { @A("old") int f; }
    class Main { public static void main(String[] a) { A x = C.class.getAnnotation(A.class);
      System.out.print(x.value() + " " + x.n() + " " + x.s() + " " + C.class.getAnnotations().length); } }`);

test('the command makes a small agent, the same each time, and leaves the input alone', async () => {
  const [first, second, before] = [temporary('a.jar'), temporary('b.jar'), readFileSync(sampleJar)];
  for (const agent of [first, second]) {
    const args = ['set', sampleJar, '@Something(someProperty = "<{{x}}>")', '--defer', 'x', '--agent', agent];
    expect(await cli(args)).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('"<{{x}}>"') });
  }
  expect([readFileSync(first), readFileSync(sampleJar)]).toEqual([readFileSync(second), before]);
  expect(statSync(first).size).toBeLessThan(80_000);
  expect((await java(judge, [`-javaagent:${first}`, '-Dx=a, "b"\\n', '-jar', sampleJar])).stdout).toContain(
    'Foobar: <a, "b"\\n>',
  );
});

const exclaim = ({ type, elements: [{ name, value }] }) => ({
  type,
  elements: [{ name, value: { kind: 'string', value: `${value.value}!` } }],
});

test.each([
  ['a concatenation', { set: '@A("<" + {{x}} + 1 + "{{x}}{{y:Y}}>")' }, '<X1XY>'],
  ['a text block', { set: '@A("""\n   {{x}} \n    b""")' }, 'X\n b'],
  ['a replacement', { substitute: 'A', find: '[od]', with: '$&{{x}}' }, 'oXldX'],
  ['what a later function builds', [{ set: '@A("<{{x}}")' }, { transform: exclaim, annotation: 'A' }], '<X!'],
  ['what a later expand reads', [{ set: '@A("@A(\\"<{{x}}>\\")")' }, { expand: 'A' }], '<X>'],
  ['a string that also has its name as text', { set: '@A("\\{{x}}={{x}}")' }, '{{x}}=X'],
])('a deferred variable is filled in within %s', async (_, rules, value) => {
  const classes = await app();
  const agent = await agentFor(classes, rules, { defer: ['x', 'y'] });
  expect((await runMain(judge, classes, [`-javaagent:${agent}`, '-Dx=X'])).stdout).toBe(`${value} 0 NEW 1`);
});

describe.each(runtimes)('%s', (jdk) => {
  test('a value comes from the options, then a property, then the environment, then its default', async () => {
    const classes = await app();
    process.env.STAGE = 'of the maker';
    const rule = { set: '@A(value = "{{env.STAGE:default}}", n = {{n:1}}, s = {{s:BLOCKED}})', on: 'C' };
    const agent = await agentFor(classes, rule, { defer: ['env.STAGE', 'n', 's'] }).finally(
      () => delete process.env.STAGE,
    );
    const seen = async (options, flags, env) =>
      (await runMain(jdk, classes, [`-javaagent:${agent}${options}`, ...flags], { env })).stdout;
    expect(await seen('', [])).toBe('default 1 BLOCKED 1');
    expect(await seen('', ['-Dn=0x10'], { STAGE: 'env' })).toBe('env 16 BLOCKED 1');
    expect(await seen('=n=-3,s=State.WAITING', ['-Dn=2', '-Denv.STAGE=property'], { STAGE: 'env' })).toBe(
      'property -3 WAITING 1',
    );
  });

  test.runIf(process.platform === 'linux')('a value that the locale cannot decode stops the start', async () => {
    const classes = await app();
    const agent = await agentFor(classes, { set: '@A("{{x}}")', on: 'C' }, { defer: 'x' });
    const inLocale = (LC_ALL) => runMain(jdk, classes, [`-javaagent:${agent}`, '-Dx=größe'], { env: { LC_ALL } });
    expect(await inLocale('C')).toMatchObject({ code: 2, stderr: expect.stringContaining('could not decode') });
    expect(await inLocale('C.UTF-8')).toMatchObject({ code: 0, stdout: 'größe 0 NEW 1' });
  });

  test('a missing or ill-typed value stops the start with one line', async () => {
    const classes = await app();
    const agent = await agentFor(classes, { set: '@A(n = {{n}}, s = {{s:NEW}})', on: 'C' }, { defer: ['n', 's'] });
    for (const [options, message] of [
      ['', 'the variable n has no value'],
      ['=n=x\x1b', '"x\\u001b" of the variable n is not one value of type int'],
      ['=n=1,s=OLD', 'is not a constant of java.lang.Thread$State [NEW,'],
      ['=m=1', 'no variable m'],
      ['=n=1,strikt', '"strikt" is not strict, verbose or NAME=VALUE'],
    ]) {
      const { code, stdout, stderr } = await runMain(jdk, classes, [`-javaagent:${agent}${options}`]);
      expect([code, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
    }
  });

  test('the next build keeps its own code and other annotations; where it differs, it stays whole', async () => {
    const agent = `-javaagent:${await agentFor(await app(), { set: '@A("new")' })}`;
    const next = await app('void added() {} @B @A("new") int f;');
    expect(await runMain(jdk, next, [`${agent}=verbose`])).toEqual({
      code: 0,
      stdout: 'new 0 NEW 1',
      stderr: 'reannotate: patched t.C\nreannotate: never loaded t.Unused\n',
    });
    const [changed, gone] = [await app('@A("other") int f;'), await app('')];
    expect(await runMain(jdk, changed, [agent])).toEqual({
      code: 0,
      stdout: 'old 0 NEW 1',
      stderr: 'reannotate: t.C is left as it was: @t.A on f is neither as expected nor as wanted\n',
    });
    expect(await runMain(jdk, gone, [`${agent}=strict`])).toEqual({
      code: 2,
      stdout: '',
      stderr: 'reannotate: t.C is left as it was: it has no member f\n',
    });
  });

  test('two agents work together', async () => {
    const classes = await app();
    const agents = [await agentFor(classes, { set: '@A("new")' }), await agentFor(classes, { add: '@B', on: 'C' })];
    expect(
      await runMain(
        jdk,
        classes,
        agents.map((agent) => `-javaagent:${agent}`),
      ),
    ).toEqual({ code: 0, stdout: 'new 0 NEW 2', stderr: '' });
  });

  test('init-fields shifts the code of a constructor, and the verifier agrees', async () => {
    const source = `${visible()} V { long value(); } ${visible()} S { String value(); } ${visible('TYPE_USE')} T {}
      class Main { @V(7) long n; @S("text") static String s; @S("own") String t;
        Main(int k) { try { switch (k) { case 1: case 2: @T Object o = new @T StringBuilder(k > 1 ? "a" : "b"); } } finally { k++; } }
        public static void main(String[] a) { Main m = new Main(1); System.out.print(m.n + s + m.t); } }`;
    const classes = await compile(source, { options: ['-g'] });
    const agent = await agentFor(classes, [{ initFields: 'V' }, { initFields: 'S' }]);
    expect(await runMain(jdk, classes, [`-javaagent:${agent}`])).toEqual({ code: 0, stdout: '7textown', stderr: '' });
  });
});

test("the last annotation leaves a table that also lists the compiler's own parameters", async () => {
  const classes =
    await compile(`${types} enum E { ONE(1); E(@B int n) {} } class Main { public static void main(String[] a) {
    System.out.print(Arrays.deepToString(E.class.getDeclaredConstructors()[0].getParameterAnnotations())); } }`);
  operate(`${classes}/t/E.class`, (file, { attribute }) => {
    const table = file.methods.map((each) => attribute(each, 'RuntimeVisibleParameterAnnotations')).find(Boolean);
    table.parameter_annotations.unshift(...Array(2).fill({ num_annotations: 0, annotations: [] }));
    Object.assign(table, { num_parameters: 3, attribute_length: table.attribute_length + 4 });
  });
  const agent = await agentFor(classes, { remove: 'B' });
  expect((await runMain(judge, classes, [])).stdout).toBe('[[], [], [@t.B()]]');
  expect((await runMain(judge, classes, [`-javaagent:${agent}`])).stdout).toBe('[[], [], []]');
});

test('text converts as it does in a rules file', async () => {
  const texts = {
    int: ['5', ' +007 ', '-2147483648', '2147483648', '0xFFFFFFFF', '0b1_1', '1_', '5L', '1.0', '', '--1', '0_7'],
    byte: ['-128', '128', '0xFF'],
    long: ['3000000000', '5l', '-9223372036854775808', '9223372036854775808'],
    float: ['0.1', '1e39', '1e-50', '.5f', '1.5d', '0x10', '0x1p3', '5L', 'NaN', '-Infinity', '1_0.0', '1._0', '-0'],
    double: ['0.1', '0.1f', '1e308', '1e309', '010', 'nan'],
    boolean: ['TRUE', ' false', 'yes'],
    char: ['x', ' ', 'xy'],
  };
  const elements = Object.keys(texts).map((type) => `${type}[] ${type}s() default {};`);
  const classes = await compile(`${visible()} A { ${elements.join(' ')} } @A class C {}`);
  const rules = Object.keys(texts).map((type) => ({
    set: `@A(${type}s = {{${type}:${type === 'boolean' ? 'true' : '1'}}})`,
  }));
  const agent = await agentFor(classes, rules, { defer: Object.keys(texts) });
  const cases = Object.entries(texts).flatMap(([type, list]) => list.map((text) => [type, text]));
  const main = await compile(
    `class Main { public static void main(String[] a) throws Exception { for (int i = 0; i < a.length; i += 2) try {
      io.github.reannotate.Agent.set(a[i], a[i + 1]);
      System.out.println(java.lang.reflect.Array.get(A.class.getMethod(a[i] + "s").invoke(C.class.getAnnotation(A.class)), 0));
    } catch (IllegalArgumentException e) { System.out.println("refused"); } } }`,
    { classpath: [classes, agent] },
  );
  const { stdout } = await java(judge, [
    `-javaagent:${agent}`,
    '-cp',
    [main, classes].join(delimiter),
    't.Main',
    ...cases.flat(),
  ]);
  const inRules = ([type, text]) =>
    rewrite(classes, { set: `@A(${type}s = {{v}})` }, { variables: { v: text }, dryRun: true }).then(
      ({ changes }) => changes[0].new.annotation.elements[0].value.items[0].value,
      () => 'refused',
    );
  const readers = {
    int: Number,
    byte: Number,
    long: BigInt,
    float: Math.fround,
    double: Number,
    boolean: JSON.parse,
    char: String,
  };
  const seen = stdout
    .split(/\r?\n/)
    .slice(0, -1)
    .map((line, at) => (line === 'refused' ? line : readers[cases[at][0]](line)));
  expect(seen).toEqual(await Promise.all(cases.map(inRules)));
});

test('the runtime survives damaged classes, and reports each that it leaves', async () => {
  const classes = await app('@A("old") String f; C(@A("old") int p) { if (p > 0) f = ""; }');
  const agent = await agentFor(classes, [{ set: '@A("new")' }, { initFields: 'A', on: 'C#f' }]);
  const [patched, left, reported] = (await judge.ask('mutate', agent, 't/C', `${classes}/t/C.class`))
    .split(' ')
    .map(Number);
  expect([patched > 1000, left > 1000, reported]).toEqual([true, true, left]);
});
