// Both inputs of `diff --rules` come from javac, so the second is the twin of what the rules make of the first.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diff, rewrite } from '../../src/index.ts';
import { cli, jsonLines } from '../support/cli.js';
import { carryOver } from '../support/diff-rules.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { craftZip } from '../support/zip.js';

const types = `${visible()} A { int n() default 0; String s() default ""; }
  ${visible('FIELD', 'METHOD', 'PARAMETER', 'TYPE_USE')} U {} ${visible('METHOD', 'PARAMETER')} M {} @interface H {}
  @Repeatable(Ts.class) ${visible()} T { String value(); } ${visible()} Ts { T[] value(); }`;
const jarOf = async (source, options) =>
  judge.jar(await judge.compile(typeof source === 'string' ? `${types} ${source}` : source, options));
const between = async (before, after) => carryOver(await jarOf(before), await jarOf(after));
const said = ({ warnings }) => warnings.map(({ code, target, message }) => `${code} ${target}: ${message}`);
const supplier = 'implements java.util.function.Supplier<String>';

test.each([
  [
    'changed elements',
    '@A(n = 1, s = "a") class C { @A(n = 1, s = "a") int f; }',
    '@A(n = 2, s = "a") class C { @A(s = "a") int f; }',
    [
      { set: '@t.A(n = 2)', on: 't.C' },
      { unset: '@t.A', elements: ['n'], on: 't.C#f' },
    ],
  ],
  [
    'a bridge, a parameter and an invisible type',
    `class C ${supplier} { public String get() { return ""; } void m(@H int a, int b) {} }`,
    `class C ${supplier} { @A public String get() { return ""; } void m(int a, @H int b) {} }`,
    [
      { add: '@t.A', on: 't.C#get()' },
      { add: '@t.H', on: 't.C#m(int, int)[1]' },
      { remove: '@t.H', on: 't.C#m(int, int)[0]' },
    ],
  ],
  [
    'a bridge in a subclass',
    `class B { @A public String get() { return ""; } } class C extends B ${supplier} {}`,
    `class B { @A(n = 1) public String get() { return ""; } } class C extends B ${supplier} {}`,
    [{ set: '@t.A(n = 1)', on: 't.B#get()' }],
  ],
  [
    'record components',
    'record R(@A int a, String b, int c) {}',
    'record R(@A(n = 1) int a, @U String b, @M int c) {}',
    [
      { set: '@t.A(n = 1)', on: 't.R#a' },
      { add: '@t.U', on: 't.R#b' },
      { add: '@t.M', on: 't.R#c' },
    ],
  ],
  [
    'type annotations',
    'class C { List<String> f; Object m() { return new @U Object(); } }',
    'class C { @U List<@U String> f; Object m() { return new Object(); } }',
    [
      { add: '@t.U', on: 't.C#f' },
      { add: '@t.U', on: 't.C#f:type/0' },
      { remove: '@t.U', on: 't.C#m():new(0)' },
    ],
  ],
  [
    'repeated annotations',
    'class C { @T("a") int f; @T("a") @T("b") int g; @T("a") @T("b") int h; @T("a") @T("b") int i; }',
    'class C { @T("a") @T("b") int f; @T("b") int g; @T("x") @T("b") int h; @T("b") @T("a") int i; }',
    [
      { add: '@t.T("b")', on: 't.C#f' },
      { remove: '@t.T("a")', on: 't.C#g' },
      { set: '@t.T("x")', on: 't.C#h', where: '@t.T("a")' },
      { remove: '@t.T("a")', on: 't.C#i' },
      { add: '@t.T("a")', on: 't.C#i' },
    ],
  ],
  [
    'a container that the source has',
    '@T("a") class C {}',
    '@Ts(@T("a")) class C {}',
    [
      { remove: '@t.T', on: 't.C' },
      { add: '@t.Ts({@t.T("a")})', on: 't.C' },
    ],
  ],
  [
    'a new default, before the use that needs it',
    '@D(n = 1) class C {} @interface D { long n(); }',
    '@D class C {} @interface D { long n() default 2; }',
    [
      { set: '@t.D(n = 2L)', default: true },
      { unset: '@t.D', elements: ['n'], on: 't.C' },
    ],
  ],
])('%s', async (_, before, after, rules) => {
  const result = await between(before, after);
  expect(result.rules).toEqual(rules);
  expect([said(result), result.left]).toEqual([[], []]);
});

test('uses follow a new @Retention', async () => {
  const source = (retention) => `@Retention(${retention}) @interface D {} @D class C { void m(@D int a) {} }`;
  for (const [before, after] of [
    ['CLASS', 'RUNTIME'],
    ['RUNTIME', 'CLASS'],
  ]) {
    const result = await between(source(before), source(after));
    expect([said(result), result.left]).toEqual([[], []]);
  }
});

test('a package and a module, also where the package-info comes or goes', async () => {
  const plain = await jarOf({ 'module-info.java': 'module m {}', 'p/C.java': 'class C {}' });
  const marked = await jarOf({
    'module-info.java': '@Deprecated module m {}',
    'p/C.java': 'class C {}',
    'p/package-info.java': '@Deprecated package p;',
  });
  for (const result of [await carryOver(plain, marked), await carryOver(marked, plain)]) {
    expect(result.rules.map(({ on }) => on).sort()).toEqual(['module-info', 'p.package-info']);
    expect([said(result), result.left]).toEqual([[], []]);
  }
});

test('types outside the input: typed values need no class path, an invisible annotation does', async () => {
  const library = await judge.compile({
    'l/V.java': `@Retention(RUNTIME) public @interface V { long l(); char c(); byte b(); float f(); double d();
      int[] none(); Thread.State e(); Class<?> k(); Deprecated a(); }`,
    'l/H.java': 'public @interface H {}',
  });
  const values = `l = 1, c = 'x', b = 1, f = Float.NaN, d = -0.0, none = {}, e = Thread.State.NEW, k = l.H[].class, a = @Deprecated`;
  const before = await jarOf('class C {}');
  const after = await jarOf(`@l.V(${values}) @l.H class C {}`, { classpath: [library] });
  const without = await carryOver(before, after);
  expect(without.rules).toMatchObject([{ on: 't.C', unchecked: true }]);
  expect(said(without)).toEqual([
    expect.stringMatching(/^no-rule t.C: no rule adds @l.H: it is invisible.*--classpath/),
  ]);
  expect(without.left.map((change) => change.new.text)).toEqual(['@l.H']);
  const result = await carryOver(before, after, { classpath: library });
  expect([said(result), result.left]).toEqual([[], []]);
});

test('what no rule can do is a warning, and the rest is done', async () => {
  const result = await between(
    `@A class Gone {} class Plain {} @interface D { int n() default 1; } @D class C { @A int old; int f;
      Object m() { return new @U Object(); } }`,
    `@interface D { int n(); int more(); } @D(n = 1, more = 2) class C { @A void fresh() {} @A int f;
      Object m() { f++; return new @U Object(); } }`,
  );
  expect(result.rules).toEqual([{ add: '@t.A', on: 't.C#f' }]);
  expect(said(result).sort()).toEqual([
    expect.stringMatching(/^no-rule t.C#m\(\):new\(0\): no rule removes @t.U: .* other offsets/),
    expect.stringMatching(/^no-rule t.C#m\(\):new\(10\): no rule adds @t.U: .* other offsets/),
    expect.stringMatching(/^no-rule t.C: no rule changes @t.D: the rule is refused: .*`more`/),
    'no-rule t.D#n(): no rule removes the default: a default cannot be removed',
    'unshared-declaration t.C#fresh(): only the second input has this method, so no rule covers its annotations',
    'unshared-declaration t.C#old: only the first input has this field, so no rule covers its annotations',
    'unshared-declaration t.Gone: only the first input has this class, so no rule covers its annotations',
  ]);
});

const layouts = {
  'a multi-release JAR': (base, other) => [
    { name: 't/C.class', content: base },
    { name: 'META-INF/versions/17/t/C.class', content: other },
  ],
  'nested archives': (...both) =>
    both.map((content, index) => ({ name: `lib/${index}.jar`, content: craftZip([{ name: 't/C.class', content }]) })),
};

test.each(Object.keys(layouts))('two classes of one name in %s', async (layout) => {
  const compiled = async (since) =>
    readFileSync(join(await judge.compile(`@Deprecated(since = "${since}") class C {}`), 't/C.class'));
  const [one, two, three] = [await compiled(1), await compiled(2), await compiled(3)];
  const archive = (...classes) => craftZip(layouts[layout](...classes));
  const set = { set: '@java.lang.Deprecated(since = "3")', on: 't.C' };
  expect(await carryOver(archive(one, one), archive(three, three))).toMatchObject({ rules: [set], left: [] });
  expect(await carryOver(archive(one, two), archive(one, three))).toMatchObject({
    rules: [{ ...set, where: '@java.lang.Deprecated(since = "2")' }],
    left: [],
  });
  const inseparable = await carryOver(archive(one, one), archive(one, three));
  expect(inseparable.rules).toEqual([]);
  expect(said(inseparable)).toEqual([expect.stringMatching(/^no-rule t.C: .* would also change t.C in /)]);
});

test('the command prints YAML or JSON that apply takes, with any string and any name', async () => {
  const strings = String.raw`{{a}} \\{{{b}}} {{{{ $` + String.raw`{c} \0 \ud800 \u2028 \u001b \u0085 ' \" no # : \n`;
  const source = (marks) => `class C { ${marks} int no; ${marks} void é$(int[] a) {} }`;
  const [before, after] = [await jarOf(source('')), await jarOf(source(`@A(s = "${strings}") @T("no")`))];
  for (const format of [[], ['--json']]) {
    const { code, stdout, stderr } = await cli(['diff', before, after, '--rules', ...format]);
    expect([code, stderr]).toEqual([1, '']);
    if (format.length > 0) expect(jsonLines(stdout)).toHaveLength(1);
    const output = temporary('out.jar');
    expect(await cli(['apply', before, temporary('rules', stdout), '--strict', '-o', output])).toMatchObject({
      code: 0,
    });
    expect((await diff(output, after)).changes).toEqual([]);
  }
  const { rules } = await diff(before, after, { rules: true });
  expect((await diff((await rewrite(before, rules)).bytes, after)).changes).toEqual([]);
});

test('equal inputs give no rules, --strict refuses incomplete ones, and --classpath needs --rules', async () => {
  const [before, after] = [await jarOf(''), await jarOf('@A class C {}')];
  expect(await cli(['diff', before, before, '--rules'])).toEqual({
    code: 0,
    stdout: 'version: 1\nrules: []\n',
    stderr: '',
  });
  expect((await carryOver(before, before)).left).toEqual([]);
  expect(await cli(['diff', before, after, '--rules', '--strict'])).toMatchObject({ code: 2, stdout: '' });
  await expect(diff(before, after, { classpath: before })).rejects.toMatchObject({ code: 'usage' });
});
