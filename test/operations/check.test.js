import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';
import { operate, replaceBytes } from '../support/class-surgery.js';
import { cli, jsonLines, sampleJar } from '../support/cli.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';

const readsValue = `class Main { public static void main(String[] a) throws Exception {
  for (Annotation each : C.class.getAnnotations()) for (var element : each.annotationType().getDeclaredMethods()) element.invoke(each);
  for (var method : C.class.getDeclaredMethods()) method.getParameterAnnotations();
  System.out.print(Arrays.toString(C.class.getAnnotations())); } }`;

/** What the JVM makes of it: the error that it throws, or the annotations that it shows. */
const outcome = (classpath) => judge.run(classpath).catch(({ message }) => message);

test.each([
  [
    'a wrong type',
    'int n();',
    '(n = 1)',
    'long n();',
    'wrong-type',
    /`n` of @t.A is of type long, but holds int/,
    'AnnotationTypeMismatchException',
  ],
  [
    'a value that became an array',
    'int n();',
    '(n = 1)',
    'int[] n();',
    'wrong-type',
    /of type int\[\]/,
    'AnnotationTypeMismatchException',
  ],
  [
    'a missing element',
    '',
    '',
    'int n();',
    'missing-element',
    /needs a value for `n`/,
    'IncompleteAnnotationException',
  ],
  ['an unknown element', 'int old();', '(old = 1)', '', 'unknown-element', /no element `old`/, '[@t.A()]'],
  [
    'a vanished constant',
    'enum E { X, Y } E e();',
    '(e = A.E.Y)',
    'enum E { X } E e();',
    'unknown-constant',
    /holds `Y`/,
    'EnumConstantNotPresentException',
  ],
  [
    'a fault in a nested annotation',
    '@interface N { int n(); } N[] value();',
    '(@A.N(n = 1))',
    '@interface N { String n(); } N[] value();',
    'wrong-type',
    /`n` of @t.A\$N/,
    'n=/* Warning type mismatch',
  ],
])('%s, against a newer version of the annotation', async (_, old, use, newer, code, message, effect) => {
  const older = await judge.compile(`${visible()} A { ${old} }`);
  const classes = await judge.compile(`@A${use} class C {} ${readsValue}`, { classpath: [older] });
  const library = await judge.compile(`${visible()} A { ${newer} }`);
  expect((await check(classes, { classpath: older })).findings).toEqual([]);
  expect((await check(classes, { classpath: library })).findings).toMatchObject([
    { target: 't.C', code, message: expect.stringMatching(message) },
  ]);
  expect(await outcome([classes, library])).toContain(effect);
});

test('a retention that changed', async () => {
  const classes = await judge.compile(`@A class C {} ${readsValue}`, {
    classpath: [await judge.compile('@interface A {}')],
  });
  const classpath = await judge.compile(`${visible()} A {}`);
  expect((await check(classes, { classpath })).findings).toMatchObject([{ target: 't.C', code: 'retention' }]);
  expect(await outcome([classes, classpath])).toBe('[]');
});

test('a duplicate', async () => {
  const classes = await judge.compile(`${visible()} A {} ${visible()} B {} @A @B class C {} ${readsValue}`);
  replaceBytes(join(classes, 't/C.class'), 'Lt/B;', 'Lt/A;');
  const { code, stdout } = await cli(['check', classes, '--json']);
  expect([code, jsonLines(stdout)]).toMatchObject([1, [{ target: 't.C', kind: 'class', code: 'duplicate' }]]);
  expect(await outcome(classes)).toContain('Duplicate annotation');
});

test('a bad parameter table', async () => {
  const classes = await judge.compile(`${visible()} A {} class C { void m(@A int a, int b) {} } ${readsValue}`);
  operate(join(classes, 't/C.class'), (file, { attribute }) => {
    const table = attribute(file.methods[1], 'RuntimeVisibleParameterAnnotations');
    table.parameter_annotations.pop();
    table.num_parameters--;
    table.attribute_length -= 2;
  });
  expect((await check(classes)).findings).toMatchObject([{ target: 't.C#m(int, int)', code: 'bad-parameter-table' }]);
  expect(await outcome(classes)).toContain("Parameter annotations don't match");
});

test('a type that is not found is listed apart, and is no finding', async () => {
  const classes = await judge.compile(`${visible()} A {} @A class C {}`);
  rmSync(join(classes, 't/A.class'));
  expect(await check(classes)).toMatchObject({ findings: [], missingTypes: ['t.A'], annotations: 1 });
  expect(await cli(['check', classes])).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringMatching(/^.*1 type not found.*: t\.A\n$/),
  });
  expect((await cli(['check', classes, '--list-missing'])).stderr).toMatch(/1 type not found.*\n {2}t\.A\n$/);
  expect(await cli(['check', sampleJar])).toEqual({ code: 0, stdout: '', stderr: '' });
});
