import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { cli, command, jsonLines, run, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';

const listed = async (input, options) =>
  (await inspect(input, options)).annotations.map(({ target, text }) => `${target} ${text}`);

describe('the readable form', () => {
  test('groups by class and gives generic types', async () => {
    const { code, stdout, stderr } = await cli(['inspect', 'app.jar', '--in', 'User'], { cwd: join(sampleJar, '..') });
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout.trimEnd().split('\n')).toEqual([
      'class com.acme.User  // app.jar!/com/acme/User.class',
      '  String name  // com.acme.User#name',
      '    @com.acme.Column(name = "user_name", length = 40)',
      '  Set<Role> roles  // com.acme.User#roles',
      '    @com.acme.Column(name = "roles")',
      '  List<String> nicknames  // com.acme.User#nicknames',
      '    @com.acme.Size(max = 20)  // com.acme.User#nicknames:type/0',
    ]);
  });

  test('marks an invisible annotation in the short form too', async () => {
    const classes = await judge.compile('@interface A {} @A @Deprecated class C {}');
    expect((await cli(['inspect', classes, '--short'])).stdout).toBe(
      'class  C  @Deprecated\nclass  C  @A  // invisible\n',
    );
  });

  test('notes a misspelt selector beside a right one', async () => {
    const { code, stderr } = await cli(['inspect', sampleJar, '--on', 'User#name', '--on', 'User#rols', '--strict']);
    expect(code).toBe(0);
    expect(stderr.match(/^note.*/gm)).toEqual([
      expect.stringMatching(/no member User#rols; did you mean com.acme.User#roles/),
    ]);
  });

  test('has colour only when asked, and never under NO_COLOR', async () => {
    const coloured = async (env) => (await cli(['inspect', sampleJar], { env })).stdout.includes('\x1b[');
    expect([
      await coloured({}),
      await coloured({ FORCE_COLOR: '1' }),
      await coloured({ FORCE_COLOR: '1', NO_COLOR: '1' }),
    ]).toEqual([false, true, false]);
  });

  test('shortens long values unless asked, and escapes controls', async () => {
    const classes = await judge.compile(
      `@interface A { String value(); } @A("\\033[2J\\u202e${'x'.repeat(500)}") class C {}`,
    );
    const [short, full] = await Promise.all(
      [[], ['--full']].map((flags) => cli(['inspect', classes, '--on', 'C', ...flags])),
    );
    expect(short.stdout).toMatch(/@t\.A\("\\u001b\[2J\\u202ex+"… \d+ more\)/);
    expect(full.stdout).toContain(`@t.A("\\u001b[2J\\u202e${'x'.repeat(500)}")`);
  });

  test('escapes controls in file names', async () => {
    const { stdout } = await cli(['inspect', temporary('a\x1b[2J.jar', readFileSync(sampleJar))]);
    expect(stdout).toContain('a\\u001b[2J.jar!/');
    expect(stdout).not.toContain('\x1b');
  });

  test('ends quietly in a pipe that closes', async () => {
    const script = 'set -o pipefail; "$0" "$@" | head -n 1';
    const result = await run('bash', ['-c', script, ...command, 'inspect', ...Array(300).fill(sampleJar)]);
    expect(result).toEqual({ code: 0, stdout: expect.stringMatching(/^.+\n$/), stderr: '' });
  });

  test('counts by type', async () => {
    const { stdout } = await cli(['inspect', sampleJar, '--summary', '--in', 'User']);
    expect(stdout).toBe('2  @com.acme.Column\n1  @com.acme.Size\n');
  });
});

describe('JSON', () => {
  test('has the documented keys, and loses no digit', async () => {
    const classes = await judge.compile(`enum E { X } @interface N { char c(); }
      ${visible()} A { long l(); long s(); float f(); double d(); E e(); Class<?>[] k(); N n(); String t(); }
      class C { @A(l = 9007199254740993L, s = 5, f = 0.1f, d = 0.0 / 0, e = E.X, k = int[].class, n = @N(c = 'c'), t = "\\ud800\\n") int id; }`);
    const { stdout } = await cli(['inspect', join(classes, 't/C.class'), '--json']);
    expect(jsonLines(stdout)).toEqual([
      {
        source: join(classes, 't/C.class'),
        target: 't.C#id',
        kind: 'field',
        type: 't.A',
        visible: true,
        text: `@t.A(l = 9007199254740993L, s = 5L, f = 0.1f, d = Double.NaN, e = t.E.X, k = {int[].class}, n = @t.N(c = 'c'), t = "\\ud800\\n")`,
        values: {
          l: '9007199254740993',
          s: 5,
          f: 0.1,
          d: 'NaN',
          e: 'X',
          k: ['int[]'],
          n: { type: 't.N', values: { c: 'c' } },
          t: '\ud800\n',
        },
      },
    ]);
  });

  test('names every kind of place', async () => {
    const classes = await judge.compile({
      'module-info.java': '@Deprecated module m {}',
      't/package-info.java': '@Deprecated package t;',
      't/C.java': `@Target(TYPE_USE) @interface U {} @Target(RECORD_COMPONENT) @interface P {} record R(@P int x) {}
        @Deprecated class C { @Deprecated int f; @Deprecated C() {} @Deprecated Object m(@Deprecated int p) { return new @U Object(); } }`,
    });
    const { annotations } = await inspect(classes, { annotation: ['Deprecated', 'U', 'P'] });
    expect(annotations.map(({ kind, target, visible }) => `${kind} ${target} ${visible}`).sort()).toEqual([
      'class t.C true',
      'constructor t.C#<init>() true',
      'field t.C#f true',
      'method t.C#m(int) true',
      'module module-info true',
      'package t.package-info true',
      'parameter t.C#m(int)[0] true',
      'record-component t.R#x false',
      'type-use t.C#m(int):new(0) false',
    ]);
  });
});

describe('queries', () => {
  let classes;
  beforeAll(async () => {
    classes =
      await judge.compile(`@Inherited @Repeatable(Ts.class) ${visible()} T { int value(); } @Inherited ${visible()} Ts { T[] value(); }
      @Inherited ${visible()} I { int n() default 3; N nested() default @N; } ${visible()} N { String s() default "s"; }
      @N ${visible()} Composed {} @Composed ${visible()} Twice {}
      @T(1) @T(2) @I @N class Base {} class Child extends Base {} @T(3) @I(n = 4) class Own extends Child {} class Last extends Own {}
      @I interface Face {} class Impl implements Face { @Twice int f; }
      class Main { public static void main(String[] a) { for (var c : List.of(Child.class, Own.class, Last.class, Impl.class)) {
        for (T t : c.getAnnotationsByType(T.class)) System.out.println(c.getName() + " " + t.value());
        for (I i : c.getAnnotationsByType(I.class)) System.out.println(c.getName() + " " + i.n());
        for (N n : c.getAnnotationsByType(N.class)) System.out.println(c.getName() + " " + n.s()); } } }`);
  });

  test('a filter looks inside containers, and at values', async () => {
    expect(await listed(classes, { annotation: 'T' })).toEqual(['t.Base @t.T(1)', 't.Base @t.T(2)', 't.Own @t.T(3)']);
    expect(await listed(classes, { annotation: '@T(2)' })).toEqual(['t.Base @t.T(2)']);
    expect(await listed(classes, { where: '@I(n = 3)', kind: 'class', exclude: 'Face' })).toEqual(['t.Base @t.I']);
  });

  test('defaults are filled in, nested ones too', async () => {
    expect(await listed(classes, { annotation: 'I', on: 'Own', defaults: true })).toEqual([
      't.Own @t.I(n = 4, nested = @t.N(s = "s"))',
    ]);
  });

  test('inherited annotations are those that reflection gives', async () => {
    const options = {
      annotation: ['T', 'I', 'N'],
      on: ['Child', 'Own', 'Last', 'Impl'],
      inherited: true,
      defaults: true,
    };
    const { annotations } = await inspect(classes, options);
    const ours = annotations.map(({ target, values }) => `${target} ${values.value ?? values.n ?? values.s}`);
    expect(ours).toHaveLength(7);
    expect(ours.sort()).toEqual((await judge.run(classes)).split('\n').sort());
  });

  test('meta-annotations are followed to any depth', async () => {
    expect(await listed(classes, { annotation: 'N', meta: true, kind: 'field' })).toEqual(['t.Impl#f @t.Twice']);
  });

  test('a filter that matches nothing exits with 1, unless that is allowed', async () => {
    const args = ['inspect', classes, '-a', 'Composde'];
    expect(await cli(args)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('did you mean @t.Composed?'),
    });
    expect(await cli([...args, '--allow-no-match'])).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('several inputs of several kinds are read at once', async () => {
    const inputs = [join(classes, 't/Own.class'), classes, await judge.jar(classes)];
    const { annotations } = await inspect(inputs, { annotation: '@T(3)' });
    expect(annotations.map(({ source }) => source)).toEqual([inputs[0], inputs[0], `${inputs[2]}!/t/Own.class`]);
  });
});

test.concurrent.each([
  ['a missing file', () => 'no/such.jar', 'no such file'],
  ['an empty file', () => temporary('a.jar', ''), 'the file is empty'],
  ['a text file', () => temporary('a.jar', 'hello'), 'not a class file or a ZIP archive'],
])('%s exits with 2', async (_, input, message) => {
  expect(await cli(['inspect', input()])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
