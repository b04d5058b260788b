// A change to a type's @Retention moves its uses.
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { cli, jsonLines } from '../support/cli.js';
import { carryOver } from '../support/diff-rules.js';
import { filesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { commandTwin, sideOf, twin } from '../support/twin.js';

const withUses = (retention) => `
  @Target({TYPE, FIELD, METHOD, PARAMETER, RECORD_COMPONENT, TYPE_USE}) ${retention} @interface A { String value() default ""; }
  @Retention(RUNTIME) @interface Holder { A value(); }
  record R(@A("hunter2") String x) {}
  @Holder(@A) class C implements Comparable<C> { @A public int compareTo(@A C other) { return 0; }
    List<@A String> f; Object m() { return new @A Object(); } class Inner { Inner(int a, @A int b) {} } }`;
const retain = (policy, on = 'A') => ({ set: `@Retention(${policy})`, on });
const raise = { add: '@Retention(RUNTIME)', on: 'A' };
const dryRun = { dryRun: true };

commandTwin('raised', withUses('«¦@Retention(RUNTIME)»'), raise, ['add', '@Retention(RUNTIME)', '--on', 'A']);
twin('lowered', withUses('@Retention(«RUNTIME¦CLASS»)'), retain('CLASS'));
twin('removed', withUses('«@Retention(RUNTIME)¦»'), { remove: 'Retention', on: 'A' });
twin('lowered to SOURCE', withUses('@Retention(«RUNTIME¦SOURCE»)'), retain('SOURCE'));

const repeatable = (own, container) => `@Repeatable(As.class) @Retention(${own}) @interface A {}
  @Retention(${container}) @interface As { A[] value(); } class C { @A int one; @A @A int two; }`;
twin('a container moves by its own retention', repeatable('CLASS', '«CLASS¦RUNTIME»'), retain('RUNTIME', 'As'));
twin(
  'a repeatable with its container',
  repeatable('«CLASS¦RUNTIME»', '«CLASS¦RUNTIME»'),
  retain('RUNTIME', ['A', 'As']),
);

test.each([
  ['raising a repeatable alone', 'CLASS', retain('RUNTIME')],
  ['lowering a container alone', 'RUNTIME', retain('CLASS', 'As')],
])('%s is refused', async (_, policy, rule) => {
  const classes = await judge.compile(repeatable(policy, policy));
  await expect(rewrite(classes, rule, dryRun)).rejects.toThrow(/the container @t.As must be retained as long/);
});

twin(
  'uses that rules add or edit before and after it',
  `@Retention(«CLASS¦RUNTIME») @interface A { int value(); } class C { «¦@A(1)» int a; @A(«0¦2») int b; «¦@A(3)» int c; }`,
  [{ add: '@A(1)', on: 'C#a' }, retain('RUNTIME'), { set: '@A(2)', on: 'C#b' }, { add: '@A(3)', on: 'C#c' }],
);
twin('a later rule undoes it', '@Retention(CLASS) @interface A { int value(); } @A(«0¦1») class C {}', [
  retain('RUNTIME'),
  { set: '@A(1)' },
  retain('CLASS'),
]);
twin('a generated type takes the place of the old', '«¦@Retention(RUNTIME)» @interface A {} @A class C {}', [
  { generate: 'package t; @Retention(RUNTIME) @interface A {}', overwrite: true },
]);

test('the report says what moved, and counts only the match', async () => {
  const classes = await judge.compile('@interface A {} @A class C {}');
  const args = ['add', classes, '@Retention(RUNTIME)', '--on', 'A', '--dry-run', '--strict'];
  const { code, stdout, stderr } = await cli([...args, '--json']);
  expect([code, ...jsonLines(stdout)]).toMatchObject([
    0,
    { target: 't.A', change: 'added' },
    { target: 't.C', change: 'changed', nowVisible: true, rule: 1 },
    { summary: true, matched: 1, changedClasses: 2 },
  ]);
  expect(stderr).toMatch(/old-uses.*outside the input stay invisible/);
  expect((await cli(args)).stdout).toContain('t.C  // class, now visible, ');
});

test('raising from SOURCE warns that the uses are lost', async () => {
  const classes = await judge.compile('@Retention(SOURCE) @interface A {} @A class C {}');
  const { diagnostics } = await rewrite(classes, retain('RUNTIME'), dryRun);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'old-uses', target: 't.A' }]);
});

test.each([{ set: '@A("b")' }, { set: '@A("a")' }, { replace: 'A', with: 'A' }])(
  'an edited use follows a declaration that was raised elsewhere: %j',
  async (rule) => {
    const library = (retention) => judge.compile(`${retention} @interface A { String value(); }`);
    const classes = await judge.compile('@A("a") class C {}', { classpath: [await library('')] });
    const classpath = [await library('@Retention(RUNTIME)')];
    const { written, changes } = await rewrite(classes, rule, { classpath, output: temporary('edited') });
    expect(changes).toMatchObject([{ nowVisible: true }]);
    const expected = await judge.compile(`${rule.set ?? '@A("a")'} class C {}`, { classpath });
    expect(await judge.reflect(written, classpath)).toEqual(await judge.reflect(expected, classpath));
  },
);

test('--erase blanks the values of dropped uses, and keeps those that move', async () => {
  const classes = await judge.compile(withUses('@Retention(CLASS)'));
  const erased = async (policy) =>
    (await rewrite(classes, retain(policy), { erase: true, strict: true, output: temporary('erased') })).written;
  expect(filesIn(await erased('SOURCE'))['t/R.class'].includes('hunter2')).toBe(false);
  const expected = await judge.compile(withUses('@Retention(RUNTIME)'));
  expect(await judge.reflect(await erased('RUNTIME'))).toEqual(await judge.reflect(expected));
});

test.each(['CLASS¦RUNTIME', 'RUNTIME¦CLASS', 'RUNTIME¦SOURCE'])('diff --rules needs one rule for %s', async (edit) => {
  const jarOf = async (side) => judge.jar(await judge.compile(sideOf(withUses(`@Retention(«${edit}»)`), side)));
  expect(await carryOver(await jarOf(0), await jarOf(1))).toMatchObject({
    rules: [{ on: 't.A' }],
    warnings: [],
    left: [],
  });
});

test('diff --rules adds the uses that SOURCE retention had left out', async () => {
  const jarOf = async (policy) => judge.jar(await judge.compile(withUses(`@Retention(${policy})`)));
  const { warnings, left } = await carryOver(await jarOf('SOURCE'), await jarOf('RUNTIME'));
  // No rule can add to a position in code.
  const inCode = { target: 't.C#m():new(0)' };
  expect({ warnings, left }).toMatchObject({ warnings: [{ code: 'no-rule', ...inCode }], left: [inCode] });
});

test('diff --rules raises a repeatable and its container, and then edits a use', async () => {
  const source = `${repeatable('«CLASS¦RUNTIME»', '«CLASS¦RUNTIME»')} @A «¦@A» class D {}`;
  const jarOf = async (side) => judge.jar(await judge.compile(sideOf(source, side)));
  expect(await carryOver(await jarOf(0), await jarOf(1))).toMatchObject({ warnings: [], left: [] });
});
