// Declarations and mistakes that the sample does not have.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { cli, expectRefusal } from '../support/cli.js';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

describe('with a missing library', () => {
  let classes, library;

  beforeAll(async () => {
    library = await judge.compile({
      'lib/Base.java': 'public class Base implements Runnable { public void run() {} }',
      'lib/L.java': '@Retention(RUNTIME) @A public @interface L { int value() default 1; }',
      'lib/A.java': '@Retention(RUNTIME) public @interface A {}',
    });
    const source = `${visible()} A { int n() default 0; String s() default ""; } @interface Mark {}
      @A interface Box<T extends Number & Comparable<T>> { @A List<? super T>[] all(Map<?, ? extends T> m); }
      @A class Sub extends lib.Base { @lib.L int f; } @A class Direct implements Runnable { public void run() {} }
      enum Two { @Mark X, @Mark Y }`;
    classes = await judge.compile(source, { classpath: [library] });
  });

  test('inspect prints bounds, wildcards and arrays as the source has them', async () => {
    const { stdout } = await cli(['inspect', classes, '--in', 't.Box']);
    expect(stdout).toContain('interface t.Box<T extends Number & Comparable<T>>');
    expect(stdout).toContain('List<? super T>[] all(Map<?, ? extends T>');
  });

  test.each([
    ['meta', { annotation: 'lib.A', meta: true }, 'lib.L', 't.Sub#f'],
    ['extends', { annotation: 't.A', extends: 'java.lang.Runnable' }, 'lib.Base', 't.Sub'],
  ])('%s warns that its answer may lack something', async (_, options, missing, target) => {
    const without = await inspect(classes, { ...options, allowNoMatch: true });
    expect(without.diagnostics).toMatchObject([{ code: 'unverified', message: expect.stringContaining(missing) }]);
    expect(without.annotations.map((each) => each.target)).not.toContain(target);
    const complete = await inspect(classes, { ...options, classpath: [library] });
    expect(complete.diagnostics).toEqual([]);
    expect(complete.annotations.map((each) => each.target)).toContain(target);
  });

  test('a class that is only on the class path is named as such', async () =>
    expectRefusal(
      ['add', await judge.jar(classes), '@t.A', '--on', 'lib.Base', '--classpath', library],
      1,
      'no-match',
      'only on the class path',
    ));

  test.each([
    ['a curly quote', { set: '@t.A(s = “x”)' }, 'syntax', 'curly quote'],
    ['a no-break space', { set: '@t.A(n =\u00a01)' }, 'syntax', 'looks like a space'],
    ['an operator on the wrong types', { set: '@t.A(n = true * 2)' }, 'wrong-type', 'does not apply to boolean'],
    ['an element whose type is missing', { initFields: '@lib.L' }, 'unknown-type', 'lib.L'],
    ['two default constants', { generate: { forEnum: 't.Two', defaultMarker: 'Mark' } }, 'duplicate', 'X, Y'],
  ])('%s is refused', async (_, rule, code, message) => {
    await expect(rewrite(classes, rule, { dryRun: true })).rejects.toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });

  test('a single class file has no room for a generated class', async () => {
    const rule = { generate: 'package t; @Retention(RUNTIME) @interface G {}' };
    await expect(rewrite(join(classes, 't/Direct.class'), rule)).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringContaining('no room'),
    });
  });

  test('a package folder takes no generated class', async () => {
    const rule = { generate: 'package t; @Retention(RUNTIME) @interface G {}' };
    await expect(rewrite(join(classes, 't'), rule, { dryRun: true })).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringContaining('is a package'),
    });
  });

  test('a folder is not written under the name of an archive', () =>
    expectRefusal(['set', classes, '@t.A(n = 1)'], 2, 'usage', 'the result of a folder is a folder'));
});

twin(
  'add fills an empty container',
  `@Repeatable(Ts.class) ${visible()} T { int value(); } ${visible()} Ts { T[] value(); } @Ts({«¦@T(1)»}) class C {}`,
  { add: '@T(1)', on: 't.C' },
);
