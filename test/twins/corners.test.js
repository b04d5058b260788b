// Where a class file says less than its source: each case is followed, or the user is told.
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const dryRun = async (source, rule, options) =>
  rewrite(await judge.compile(source, { options }), rule, { dryRun: true });
const noticesOf = async (...args) =>
  (await dryRun(...args)).diagnostics.map(({ severity, code }) => `${severity} ${code}`);

describe('a container that is itself repeated', () => {
  const types = `@Repeatable(Ts.class) ${visible()} T { int value(); } @Repeatable(Tss.class) ${visible()} Ts { T[] value(); }
    ${visible()} Tss { Ts[] value(); }`;
  twin('set', `${types} @Ts({@T(1), @T(«2¦9»)}) @Ts(@T(«2¦9»)) class C {}`, { set: '@T(9)', where: '@T(2)' });
  twin('remove', `${types} @Ts({@T(1)«, @T(2)¦»}) @Ts({@T(3), @T(4)}) class C {}`, { remove: '@T(2)' });

  test('inspect finds what is inside', async () => {
    const { annotations } = await inspect(await judge.compile(`${types} @Ts(@T(1)) @Ts(@T(2)) class C {}`), {
      annotation: 't.T',
    });
    expect(annotations.map(({ text, container }) => `${text} in ${container}`)).toEqual([
      '@t.T(1) in t.Ts',
      '@t.T(2) in t.Ts',
    ]);
  });
});

twin(
  'an annotation that leaves a narrower container gets its other copies back',
  `@Repeatable(Ts.class) ${visible('FIELD', 'METHOD')} T { int value(); } ${visible('METHOD')} Ts { T[] value(); }
   record R(@T(1) «@T(2)¦» int x) {}`,
  { remove: '@T(2)' },
  { since: 21 },
);

describe('the supertype of an anonymous class', () => {
  const source = (mark) =>
    `${visible('TYPE_USE')} A { int value(); } class C { Object m() { return new ${mark} Object() {}; } }`;
  twin('is edited with its copy by --in', source('@A(«1¦2»)'), { set: '@A(2)', in: 'C' });

  test('warns with the selector of a copy that is left, from either side', async () => {
    const messages = async (on) =>
      (await dryRun(source('@A(1)'), { set: '@A(2)', on })).diagnostics.map(({ message }) => message);
    expect(await messages('t.C$1:extends')).toEqual([expect.stringContaining("--on 't.C#m():new(0)/inner'")]);
    expect(await messages('t.C#m():new(0)/inner')).toEqual([expect.stringContaining("--on 't.C$1:extends'")]);
    expect(await messages(['t.C#m():new(0)/inner', 't.C$1:extends'])).toEqual([]);
  });

  test('warns that add cannot make the copy', async () => {
    expect(await noticesOf(source(''), { add: '@A(1)', on: 't.C$1:extends' })).toEqual(['warning split-copies']);
  });
});

describe('an accessor without line numbers', () => {
  const objectMethods =
    'public String toString() { return ""; } public int hashCode() { return 0; } public boolean equals(Object o) { return false; }';
  const source = (body) => `${visible()} A {} record R(«¦@A» int x) { ${body} }`;
  const [rule, javac] = [{ add: '@A', on: 'R#x:field' }, ['-g:none']];
  twin('is written out if other methods follow it', source(`public int x() { return x; } ${objectMethods}`), rule, {
    javac,
  });
  twin('is uncertain if it comes last', source(objectMethods), rule, { javac, warns: ['uncertain-copy'] });
});

describe('the order of repetitions after replace', () => {
  const types = `@Repeatable(Ts.class) ${visible()} T { int value(); } ${visible()} Ts { T[] value(); } ${visible()} A { int value(); }`;
  const rule = { replace: 'A', with: 'T' };
  twin('is known before a container', `${types} «@A¦@T»(1) @T(2) @T(3) class C {}`, rule);
  twin('is unknown after one', `${types} @T(1) @T(2) «@A¦@T»(3) class C {}`, rule, { warns: ['source-unknown'] });
});

describe('@FunctionalInterface agrees with javac on', () => {
  test.each([
    'interface B { void a(); } § interface I extends B { void b(); }',
    'interface B { void a(); } § interface I extends B {}',
    'interface B { void a(); } § interface I extends B { default void a() {} }',
    'interface B { void a(); void b(); } § interface I extends B { default void a() {} }',
    'interface B { void a(int n); } § interface I extends B { void a(long n); }',
    'interface B<T> { void a(T t); } § interface I extends B<String> { void a(String s); }',
    'interface B { void a(); } interface D { void a(); } § interface I extends B, D {}',
    '§ interface I extends Runnable { void other(); }',
    '§ interface I extends Runnable { default void run() {} void other(); }',
    '§ interface I extends Comparator<String> {}',
    '§ interface I extends java.io.Serializable {}',
    '§ interface I extends List<String> {}',
    '§ sealed interface I { void a(); } final class K implements I { public void a() {} }',
  ])('%s', async (source) => {
    const verdictOf = (work, refusal) =>
      work.then(
        () => 'accepted',
        (error) => (refusal.test(error.message) ? 'refused' : error),
      );
    const ofJavac = await verdictOf(
      judge.compile(source.replace('§', '@FunctionalInterface')),
      /not a functional interface/,
    );
    const ours = dryRun(source.replace('§', ''), { add: '@FunctionalInterface', on: 'I' });
    expect(await verdictOf(ours, /exactly one abstract method/)).toBe(ofJavac);
  });
});

test('what only a compiler or an unlikely source would show is a note', async () => {
  expect(await noticesOf('@Deprecated class C {}', { remove: 'Deprecated' })).toEqual(['note source-unknown']);
  const types = `${visible('TYPE_USE')} A {} ${visible('FIELD')} B {}`;
  const rule = { replace: 'A', with: 'B' };
  expect(await noticesOf(`${types} class C { java.lang.@A String s; }`, rule)).toEqual(['note source-unknown']);
  expect(await noticesOf(`${types} class C { @A int n; }`, rule)).toEqual([]);
});
