import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { cli, expectRefusal, sampleJar } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { javap } from '../../support/javap.js';
import { judge, judges } from '../../support/judge.js';

const library = await judge.compile({
  'lib/Lib.java': `public class Lib { public enum Level { LOW, HIGH } public static final String NAME = "lib"; public static class Base<T> {}
    @Retention(RUNTIME) public @interface Mark { int value() default 0; } enum Hidden { X } }`,
});
const forJavac = (source) => ({
  'g/G.java': source.replace(
    'package g;',
    '$& import java.lang.annotation.*; import static java.lang.annotation.RetentionPolicy.*; import static java.lang.annotation.ElementType.*;',
  ),
});
const runtime = (rest) => `package g; @Retention(RUNTIME) ${rest}`;

describe.each(judges)("reflection cannot tell our class from javac's (JDK $version)", (each) => {
  test.each([
    ['a marker', runtime('public @interface G {}')],
    ['not public, with no retention', 'package g; @interface G { int value(); }'],
    [
      'every element type',
      runtime(`public @interface G { boolean z(); byte b(); char c(); short s(); int i(); long l(); float f(); double d();
      String t(); Class k(); Thread.State e(); Deprecated a(); int[] ints(); String old()[]; Thread.State[] es(); Deprecated[] as(); }`),
    ],
    [
      'defaults',
      runtime(`public @interface G { byte b() default 1; long l() default 1 << 20; float f() default 'a'; String t() default "a\\0" + 1;
      Class<?> k() default void.class; Thread.State e() default Thread.State.NEW; Deprecated a() default @Deprecated(since = "1"); int[] one() default 1; String[] none() default {}; }`),
    ],
    [
      'generic signatures',
      `package g; import java.util.*; import lib.Lib; @Retention(RUNTIME) public @interface G { Class<?> any(); Class<? extends Enum<?>> e();
      Class<? super Integer>[] s() default Number.class; Class<? extends Map<String, ? extends List<int[]>>> deep(); Class<? extends Lib.Base<?>> nested(); Class<String> exact() default String.class; }`,
    ],
    [
      'meta-annotations',
      runtime(
        '@Documented @Inherited @Target({TYPE, ElementType.TYPE_USE}) @Deprecated @SuppressWarnings("all") @lib.Lib.Mark(2) public @interface G { @Deprecated @lib.Lib.Mark int n(); }',
      ),
    ],
    [
      'imports and comments',
      `package g; /* head */ // line\nimport lib.Lib.Level; import lib.Lib.*; import static lib.Lib.NAME; import static lib.Lib.Level.*;
      /** Doc. */ @Retention(RetentionPolicy.RUNTIME) public abstract @interface G { public abstract Level level() default HIGH; Mark mark() default @Mark; String name() default NAME;; };`,
    ],
    [
      'a repeatable and its container',
      runtime(
        '@Repeatable(Gs.class) public @interface G { int value(); } @Retention(RUNTIME) @interface Gs { G[] value(); } @Retention(RUNTIME) @G(1) @G(2) @interface User {}',
      ),
    ],
    [
      'nested types',
      runtime(
        '@Repeatable(G.List.class) public @interface G { In in() default @In; @Retention(RUNTIME) @interface List { G[] value(); } @Retention(RUNTIME) @interface In { int n() default 1; } }',
      ),
    ],
    [
      'constants',
      runtime(
        'public @interface G { int MOST = 2 * G.HALF, HALF = 5; String NAME = "n" + MOST; int n() default MOST; String s() default NAME; }',
      ),
    ],
    [
      'a type annotation on an element',
      runtime('@Target(TYPE_USE) @interface U {} @Retention(RUNTIME) public @interface G { @U String[] s(); }'),
    ],
  ])('%s', async (_, source) => {
    const [expected, ours] = [await each.compile(forJavac(source), { classpath: [library] }), folderWith({})];
    await rewrite(ours, { generate: source }, { inPlace: true, classpath: library });
    expect(await each.reflect(ours, [library])).toEqual(await each.reflect(expected, [library]));
    expect(await javap(each, ours)).toEqual(await javap(each, expected));
    expect(await rewrite(expected, { generate: source }, { inPlace: true, classpath: library })).toMatchObject({
      changes: [],
      rules: [{ unchanged: expect.toSatisfy((n) => n > 0) }],
    });
  });
});

test.each([
  ['@interface G { Object o(); }', 'cannot be of type java.lang.Object'],
  ['@interface G { int[][] o(); }', 'cannot be of type int[][]'],
  ['@interface G { void o(); }', 'cannot be of type void'],
  ['@interface G { Integer o(); }', 'cannot be of type'],
  ['@interface G { Strng o(); }', 'did you mean `java.lang.String`'],
  ['@interface G { List o(); }', 'List was not found'],
  ['import lib.Missing; @interface G {}', 'lib.Missing was not found'],
  ['@interface G { lib.Lib.Hidden o(); }', 'is not public'],
  ['@interface G { int o(int p); }', 'cannot have parameters'],
  ['@interface G { int o() throws Error; }', '`throws`'],
  ['@interface G { int o() { return 1; } }', 'cannot have a body'],
  ['@interface G { private int o(); }', 'cannot be `private`'],
  ['@interface G { int o(); long o(); }', 'declared twice'],
  ['@interface G { int hashCode(); }', 'every annotation has that method'],
  ['@interface G { int o() default "x"; }', 'is of type int'],
  ['@interface G { String o() default null; }', 'cannot be null'],
  ['@interface G { Class<? extends Number> o() default String.class; }', 'is not a Class<? extends'],
  ['@interface G { Class<int> o(); }', 'cannot be primitive'],
  ['@interface G { String<G> o(); }', 'takes no type arguments'],
  ['@interface G { H h(); } @interface H { G[] g(); }', 'holds itself'],
  ['@interface G {} @interface G {}', 'declared twice'],
  ['@interface G<T> {}', 'cannot be generic'],
  ['@interface G extends Deprecated {}', 'cannot extend'],
  ['final @interface G {}', 'cannot be `final`'],
  ['@interface G { int class(); }', 'the name of an element'],
  ['@Target({TYPE, TYPE}) @interface G {}', 'twice'],
  ['@Documented @Documented @interface G {}', 'not repeatable'],
  ['@Override @interface G {}', 'cannot stand on'],
  ['@Retention(RUNTIM) @interface G {}', 'did you mean `RUNTIME`'],
  ['@Repeatable(H.class) @interface G {} @interface H { int[] value(); }', 'needs an element `value`'],
  ['@Repeatable(H.class) @interface G {} @interface H { G[] value(); int n(); }', 'needs a default for `n`'],
  ['@Retention(RUNTIME) @Repeatable(H.class) @interface G {} @interface H { G[] value(); }', 'retained as long'],
  ['@Inherited @Repeatable(H.class) @interface G {} @interface H { G[] value(); }', 'Inherited too'],
  ['@Target(FIELD) @Repeatable(H.class) @interface G {} @interface H { G[] value(); }', 'has the target'],
  ['@Repeatable(String.class) @interface G {}', 'is not a Class<? extends'],
  ['@interface G { int o() }', 'expected `;`'],
])('what javac rejects is refused: %s', async (text, message) => {
  const source = `package g; ${text}`;
  await expect(judges.at(-1).compile(forJavac(source), { classpath: [library] })).rejects.toThrow(/: error: /);
  await expect(rewrite(undefined, { generate: source }, { classpath: library })).rejects.toThrow(message);
});

test.concurrent.each([
  ['@interface G { enum E { X } }', '`enum` declarations'],
  ['class C {}', '`class` declarations'],
  ['@interface G { int[] A = {1}; }', 'fields other than'],
  ['@interface G { Class<@Deprecated ?> k(); }', 'annotations inside a type'],
])('what we do not support is named: %s', (source, message) =>
  expectRefusal(['generate', '--source', source], 2, 'unsupported', message),
);

test('a fault in a file has its line and column', async () => {
  const file = temporary('G.java', 'package g;\r\n\r\n@interface G {\r\n\tint n() default 1L;\r\n}');
  await expectRefusal(['generate', sampleJar, '--file', file], 2, 'wrong-type', `${file}:4:18`);
});

test('a missing @Retention earns a warning', async () => {
  const { code, stderr } = await cli(['generate', '--source', '@interface G {}', '--dry-run']);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning\[retention\]: .*reflection will not see/)]);
});

test('with no input, the result is a reproducible JAR that javac compiles against', async () => {
  const jars = [temporary('a.jar'), temporary('b.jar')];
  const source = runtime('@Target(FIELD) public @interface G { Thread.State value(); }');
  await cli(['generate', '--source', source, '-o', jars[0]], { env: { TZ: 'Asia/Tokyo' } });
  await cli(['generate', '--source', source, '-o', jars[1]], { env: { TZ: 'America/Adak' } });
  expect(readFileSync(jars[1])).toEqual(readFileSync(jars[0]));
  const compile = (use) =>
    judge.compile(`class C { @g.G(${use}) int f; }`, { classpath: [jars[0]], options: ['-Xlint:all', '-Werror'] });
  expect((await judge.reflect(await compile('Thread.State.NEW'), [jars[0]])).join()).toContain('@g.G(NEW)');
  await expect(compile('RetentionPolicy.CLASS')).rejects.toThrow('incompatible types');
});
