import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { cli, expectRefusal, run, sampleJar } from '../../support/cli.js';
import { projectPath, temporary } from '../../support/files.js';
import { judge, judges } from '../../support/judge.js';
import { twin, visible } from '../../support/twin.js';
import { entryAt } from '../../support/zip.js';

const printsAnnotations =
  'public class Main { public static void main(String[] a) { System.out.print(Arrays.toString(Main.class.getAnnotations())); } }';
const inject = (packageName) => [
  { generate: `package ${packageName}; @Retention(RUNTIME) public @interface G { int n(); }` },
  { add: '@G(n = 1)', on: 'Main' },
];

describe.each(judges)('an injected type loads (JDK $version)', (each) => {
  test.each(['t', 'fresh.deep'])('in the package %s, from a plain JAR and on the module path', async (packageName) => {
    const jar = await each.jar(
      await each.compile({ 'module-info.java': 'module m { exports t; }', 't/Main.java': printsAnnotations }),
    );
    const { diagnostics } = await rewrite(jar, inject(packageName), { inPlace: true });
    expect(diagnostics.map(({ code }) => code)).toEqual(packageName === 't' ? [] : ['not-exported']);
    expect(await each.run(jar)).toBe(`[@${packageName}.G(n=1)]`);
    expect(await run(each.tool('java'), ['-p', jar, '-m', 'm/t.Main'])).toMatchObject({
      stdout: `[@${packageName}.G(n=1)]`,
    });
  });
});

test('its class version is no newer than that of its neighbours', async () => {
  const classes = await judge.compile({ 't/Main.java': printsAnnotations }, { options: ['--release', '8'] });
  const path = `${classes}/t/Main.class`;
  writeFileSync(path, readFileSync(path).fill(50, 7, 8));
  const { bytes } = await rewrite(await judge.jar(classes), inject('fresh'));
  expect(entryAt(Buffer.from(bytes), 'fresh/G.class').readUInt16BE(6)).toBe(50);
});

test('the same type again is no change, and a different one needs --overwrite', async () => {
  const source = (element) => [
    '--source',
    `package com.acme; @Retention(RUNTIME) public @interface G { int ${element}(); }`,
  ];
  const [first, second] = [temporary('a.jar'), temporary('b.jar')];
  await cli(['generate', sampleJar, ...source('a'), '-o', first]);
  expect((await cli(['generate', first, ...source('a'), '-o', second])).stdout).toMatch(
    /^0 changed, 1 already as asked/,
  );
  expect(readFileSync(second)).toEqual(readFileSync(first));
  await expectRefusal(['generate', first, ...source('b')], 2, 'class-exists', '--overwrite');
  await cli(['generate', first, ...source('b'), '--overwrite', '--in-place']);
  expect(await judge.ask('javap', '-cp', first, 'com.acme.G')).toContain('int b();');
});

describe('for an enum', () => {
  const enums = {
    't/Color.java': '@Deprecated public enum Color { RED, @Deprecated GREEN {} }',
    't/Other.java': 'public enum Other { X }',
  };
  const made = (text) => ({
    ...enums,
    [`t/${/@interface (\w+)/.exec(text)[1]}.java`]: `«¦@Retention(RUNTIME) ${text}»`,
  });
  twin('plain', made('public @interface ColorAnnotation { Color value(); }'), { generate: { forEnum: 'Color' } });
  twin(
    'by marker, with a marked default',
    made('public @interface ColorAnnotation { Color value() default Color.GREEN; }'),
    {
      generate: { forEnum: '**', annotatedWith: 'Deprecated', defaultMarker: 'Deprecated' },
    },
  );
  twin(
    'with a name, meta-annotations and a default',
    made('@Target(FIELD) @Documented public @interface IsColor { Color value() default Color.RED; }'),
    {
      generate: { forEnum: 't.C*', name: 'Is{enum}', meta: ['@Target(FIELD)', 'Documented'], default: 'RED' },
    },
  );
  twin('nested and not public', `class C { enum In { X } } «¦${visible()} InAnnotation { C.In value(); }»`, {
    generate: { forEnum: 'In' },
  });

  test.each(judges)('that is not public, a program can read the value (JDK $version)', async (each) => {
    const classes = await each.compile({
      't/Main.java': `enum E { X } ${printsAnnotations
        .replace('Arrays.toString(Main.class.getAnnotations())', 'value()')
        .replace(
          /}$/,
          `
      static Object value() { try { Annotation a = Main.class.getAnnotations()[0]; return a.annotationType().getMethod("value").invoke(a); } catch (Exception e) { return e.getCause(); } } }`,
        )}`,
    });
    await rewrite(classes, [{ generate: { forEnum: 'E' } }, { add: '@EAnnotation(X)', on: 'Main' }], { inPlace: true });
    expect(await each.run(classes)).toBe('X');
  });

  test('two of one simple name are refused, and both are named', async () => {
    const jar = await judge.jar(await judge.compile('class A { enum Type {} } class B { enum Type {} }'));
    await expectRefusal(['generate', jar, '--for-enum', '**'], 2, 'class-exists', 't.A$Type and t.B$Type');
  });

  test.concurrent.each([
    [['--for-enum', 'Role', '--default', 'ADMN'], 2, 'unknown-constant', 'did you mean `ADMIN`?'],
    [['--for-enum', 'Role', '--name', 'User'], 2, 'class-exists', 'a different class com.acme.User'],
    [['--for-enum', 'Role', '--name', '{name}X'], 2, 'syntax', 'is not a class name'],
    [['--for-enum', 'Rol'], 1, 'no-match', 'did you mean `com.acme.Role`?'],
    [['--for-enum', 'Role', '--source', '@interface G {}'], 2, 'usage', 'either source'],
  ])('%j is refused', (args, ...expected) => expectRefusal(['generate', sampleJar, ...args], ...expected));
});

test('the sample rules generate, use, expand and initialise, and a second run changes nothing', async () => {
  const [rules, output] = [projectPath('samples/generate.yaml'), temporary('out.jar')];
  expect(await cli(['apply', sampleJar, rules, '--strict', '-o', output])).toMatchObject({ code: 0 });
  const { annotations } = await inspect(output, { annotation: '@Tag("generated")', meta: true, kind: 'field' });
  expect(annotations).toMatchObject([
    { target: 'com.acme.User#roles', text: '@com.acme.RoleAnnotation(com.acme.Role.ADMIN)' },
  ]);

  const compile = (body) => judge.compile(`import com.acme.*; class Main { ${body} }`, { classpath: [output] });
  const program = await compile(`@RoleAnnotation public static void main(String[] a) throws Exception {
    Role role = User.class.getDeclaredField("roles").getAnnotation(RoleAnnotation.class).value();
    System.out.print(role + " " + Main.class.getMethod("main", String[].class).getAnnotation(RoleAnnotation.class).value()
      + " " + UserService.class.getMethod("create", User.class).getAnnotation(com.acme.audit.Audited.class).by()
      + " " + Settings.class.getAnnotation(Tag.class).value()); }`);
  expect(await judge.run([program, output])).toBe('ADMIN READER ops settings');
  await expect(compile('@RoleAnnotation(Thread.State.NEW) int f;')).rejects.toThrow('incompatible types');
  expect(await judge.run(output, 'com.acme.Main')).toContain('greeting: hello');
  expect(await cli(['apply', output, rules, '--dry-run', '--exit-code'])).toMatchObject({ code: 0 });
});
