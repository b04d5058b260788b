// An edit on a malformed value or parameter table repairs it or is refused.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, inspect, rewrite } from '../../src/index.ts';
import { operate, u2 } from '../support/class-surgery.js';
import { filesIn } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';
import { craftZip } from '../support/zip.js';

const types = `${visible()} A { String[] s() default {}; String t() default ""; byte b() default 0; }
  ${visible()} P { String value(); } ${visible()} Q { String value(); } @interface Hidden {}`;
const edit = (classes, rules) => rewrite(classes, rules, { inPlace: true });
const printing = (expression) =>
  `class Main { public static void main(String[] x) { A a = C.class.getAnnotation(A.class); System.out.print(${expression}); } }`;

async function expectRefused(classes, rule, code) {
  const before = filesIn(classes);
  await expect(edit(classes, rule)).rejects.toMatchObject({ code });
  expect(filesIn(classes)).toEqual(before);
}

describe('values', () => {
  /** `elements` are pairs of a name and a string, a byte or a list. */
  async function classesWith(elements, { annotations = 1, attributes = 1, spare = [] } = {}) {
    const classes = await judge.compile(`${types} class C {} ${printing('List.of(a.s()) + a.t() + a.b()')}`);
    operate(join(classes, 't/C.class'), (file, { text, constant, addAttribute }) => {
      const encode = (value) => {
        if (Array.isArray(value)) return [91, ...u2(value.length), ...value.flatMap(encode)];
        return typeof value === 'string' ? [115, ...u2(text(value))] : [66, ...u2(constant({ tag: 3, bytes: value }))];
      };
      const pairs = elements.flatMap(([name, value]) => [...u2(text(name)), ...encode(value)]);
      const annotation = [...u2(text('Lt/A;')), ...u2(elements.length), ...pairs];
      const content = [...u2(annotations), ...Array(annotations).fill(annotation).flat(), ...spare];
      addAttribute(file, 'RuntimeVisibleAnnotations', content);
      if (attributes > 1) {
        file.attributes.push(file.attributes.at(-1));
        file.attributes_count++;
      }
    });
    return classes;
  }
  const append = (set) => ({ set, append: true });
  const substitute = { substitute: 'A', find: 'old', with: 'new' };
  const twoValues = [
    ['t', 'old'],
    ['t', 'last'],
  ];

  test.each([
    ['a lone value, appended to', [['s', 'old']], append('@A(s = "new")'), '[old, new]0'],
    ['a lone value, appended to itself', [['s', 'old']], append('@A(s = "old")'), '[old]0'],
    ['a wrong type, set', [['s', 1]], { set: '@A(s = "new")' }, '[new]0'],
    ['a wrong type, unset', [['s', 1]], { unset: 'A', elements: 's' }, '[]0'],
    ['a byte out of range, beside the edit', [['b', 300]], { set: '@A(t = "new")' }, '[]new44'],
    ['two values, set to the first', twoValues, { set: '@A(t = "old")' }, '[]old0'],
    ['two values, unset', twoValues, { unset: 'A', elements: 't' }, '[]0'],
    ['spare bytes', [['t', 'old']], substitute, '[]new0', { spare: [1, 2, 3] }],
  ])('%s', async (_, elements, rule, printed, options) => {
    const classes = await classesWith(elements, options);
    await edit(classes, rule);
    expect(await judge.run(classes)).toBe(printed);
  });

  test.each([
    ['appending to a wrong type', [['s', 1]], append('@A(s = "new")'), 'wrong-type'],
    ['appending to wrong items', [['s', [1]]], append('@A(s = "new")'), 'wrong-type'],
    ['appending to an array that should be none', [['t', ['a', 'b']]], append('@A(t = "new")'), 'wrong-type'],
    ['substituting in a wrong type', [['b', 'old']], substitute, 'wrong-type'],
    ['substituting in a lone value', [['s', 'old']], substitute, 'wrong-type'],
    ['substituting in a value that another hides', twoValues, substitute, 'no-match'],
    ['carrying a wrong type over', [['t', 1]], { replace: 'A', with: '@P', rename: 't=value' }, 'wrong-type'],
    ['an annotation stored twice', [], { set: '@A(t = "new")' }, 'duplicate', { annotations: 2 }],
    ['an attribute stored twice', [], { add: '@P("new")', on: 'C' }, 'damaged-class', { attributes: 2 }],
  ])('%s is refused', async (_, elements, rule, code, options) => {
    await expectRefused(await classesWith(elements, options), rule, code);
  });

  test('bytes after the end of the class, which the JVM refuses, are dropped', async () => {
    const classes = await classesWith([['t', 'old']]);
    appendFileSync(join(classes, 't/C.class'), '\0\0');
    await edit(classes, substitute);
    expect(await judge.run(classes)).toBe('[]new0');
  });
});

describe('parameter tables', () => {
  const main = printing('Arrays.deepToString(C.class.getDeclaredMethods()[0].getParameterAnnotations())');
  const add = { add: '@P("new")', on: 'C#m(..)[1]' };

  /** A method of two parameters with a table of `length` entries, of which the first may hold an annotation. */
  async function classesWith(length, type, visibility = 'Visible') {
    const classes = await judge.compile(`${types} interface C { void m(int a, int b); } ${main}`);
    operate(join(classes, 't/C.class'), (file, { text, addAttribute }) => {
      const entries = Array(length).fill([0, 0]);
      const elements = type === 'P' ? [0, 1, ...u2(text('value')), 115, ...u2(text('old'))] : [0, 0];
      if (type) entries[0] = [0, 1, ...u2(text(`Lt/${type};`)), ...elements];
      addAttribute(file.methods[0], `Runtime${visibility}ParameterAnnotations`, [length, ...entries.flat()]);
    });
    return classes;
  }

  test.each([0, 1, 3])('an empty table of %i entries is filled', async (length) => {
    const classes = await classesWith(length);
    expect((await check(classes)).findings).toMatchObject([{ code: 'bad-parameter-table' }]);
    await edit(classes, add);
    expect(await judge.run(classes)).toBe('[[], [@t.P("new")]]');
  });

  test.each([1, 3])('a new table does not copy the length %i of the invisible one', async (length) => {
    const classes = await classesWith(length, 'Hidden', 'Invisible');
    await edit(classes, add);
    expect(await judge.run(classes)).toBe('[[], [@t.P("new")]]');
  });

  test.each([1, 3])('a table of %i entries that is in use can only be emptied', async (length) => {
    const classes = await classesWith(length, 'P');
    const others = [{ set: '@P("new")' }, { substitute: 'P', find: 'old', with: 'new' }, { replace: 'P', with: '@Q' }];
    for (const rule of [add, ...others]) await expectRefused(classes, rule, 'unknown-parameters');
    await edit(classes, { remove: 'P' });
    expect(await judge.run(classes)).toBe('[[], []]');
  });

  test('a local class whose captured variables cannot be told from its parameters is refused', async () => {
    const classes = await judge.compile(
      `${types} class C { static void m(C c) { class L { L(C first, int second) {} } } }`,
      { options: ['--release', '17'] },
    );
    // javac 18 to 20 may pass an enclosing instance of which the class keeps no trace.
    operate(join(classes, 't/C$1L.class'), (file) => (file.major_version = 62));
    await expectRefused(classes, { add: '@P("new")', on: 'C$1L#<init>[0]' }, 'unknown-parameters');
  });
});

test('a listing names a damaged class that has no annotations, wherever it is cut', async () => {
  const [sound] = Object.values(filesIn(await judge.compile('class C implements Cloneable { int f; }')));
  const cut = Array.from({ length: sound.length - 8 }, (_, at) => sound.subarray(0, 8 + at));
  const badName = Buffer.from(sound);
  badName[sound.indexOf('java/lang/Cloneable')] = 0xff;
  const damaged = [...cut, badName];
  const jar = craftZip([sound, ...damaged].map((content, number) => ({ name: `C${number}.class`, content })));
  const { diagnostics } = await inspect(jar);
  expect(diagnostics.map(({ code, source }) => `${code} ${source}`)).toEqual(
    damaged.map((_, number) => `damaged-class <bytes>!/C${number + 1}.class`),
  );
});
