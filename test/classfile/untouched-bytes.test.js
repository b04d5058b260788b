// What stands beside an edited value keeps its bytes, also where reading and writing it would not give them back.
import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, diff, rewrite } from '../../src/index.ts';
import { replaceBytes } from '../support/class-surgery.js';
import { classFilesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { sideOf, visible } from '../support/twin.js';

/** Renames classes of the default package to keywords, as obfuscators do. */
async function obfuscated(source) {
  const folder = await judge.compile({ 'Source.java': source });
  for (const [name, keyword] of Object.entries({ zQz: 'int', zEEz: 'char', zAAz: 'long' })) {
    for (const path of classFilesIn(folder).map((file) => join(folder, file))) {
      if (readFileSync(path).includes(name)) replaceBytes(path, name, keyword);
    }
    renameSync(join(folder, `${name}.class`), join(folder, `${keyword}.class`));
  }
  return folder;
}

const anywhere = visible('TYPE', 'FIELD', 'PARAMETER', 'TYPE_USE');
const types = `class zQz {} enum zEEz { X } ${anywhere} zAAz { int n() default 0; } ${anywhere} B { Class<?>[] k(); int n(); }
  @Repeatable(As.class) ${anywhere} A { int n() default 0; Class<?>[] k() default {zQz.class}; zEEz e() default zEEz.X; }
  ${anywhere} As { A[] value(); }`;
const odd = 'k = {zQz.class, int.class, zQz[].class}';
const setNumber = ({ type, elements }) => ({
  type,
  elements: elements.map((each) => (each.name === 'n' ? { name: 'n', value: { kind: 'int', value: 2 } } : each)),
});

describe.each([
  ['another annotation', `@A(n = «1¦2») @B(n = 0, ${odd}) @zAAz class C {}`, { set: '@A(n = 2)' }],
  ['another element', `@A(n = «1¦2», ${odd}, e = zEEz.X) class C {}`, { set: '@A(n = 2)' }],
  [
    'a parameter and a type',
    `class C { void m(@B(n = 0, ${odd}) int a, @A(n = «1¦2») int b) {} }`,
    { set: '@A(n = 2)' },
  ],
  ['another item', `@A(k = {zQz.class«¦, C.class»}) class C {}`, { set: '@A(k = C.class)', append: true }],
  ['an item of a default', `@A«¦(k = {zQz.class, C.class})» class C {}`, { set: '@A(k = C.class)', append: true }],
  ['a repetition', `@A(${odd}) «¦@A(n = 2)» class C {}`, { add: '@A(n = 2)', on: 'C' }],
  ['a value that is carried over', `@«B¦A»(n = 1, ${odd}) class C {}`, { replace: 'B', with: 'A' }],
  ["a function's copy", `@A(n = «1¦2», ${odd}) @zAAz(n = «1¦2») class C {}`, { transform: setNumber, on: 'C' }],
  ['the primitive in place of the class', '@A(k = «zQz¦int».class) class C {}', { set: '@A(k = int.class)' }],
])('a class named like a primitive type, in %s', (_, source, rule) => {
  test('keeps its meaning, in a file and through an agent', async () => {
    const [before, expected] = [
      await obfuscated(sideOf(types + source, 0)),
      await obfuscated(sideOf(types + source, 1)),
    ];
    const [output, agent] = [temporary('edited'), temporary('agent.jar')];
    await rewrite(before, rule, { output });
    await rewrite(before, rule, { agent });
    expect((await diff(output, expected)).changes).toEqual([]);
    expect(await judge.reflect(output)).toEqual(await judge.reflect(expected));
    const transformed = temporary('transformed.jar');
    await judge.ask('transform', agent, await judge.jar(before), transformed);
    expect(await descriptorsIn(transformed)).toEqual(await descriptorsIn(expected));
    expect(await descriptorsIn(output)).toEqual(await descriptorsIn(expected));
  });
});

test('an enum named like a primitive type is a valid value, and one of the primitive type is not', async () => {
  const folder = await obfuscated(`${types} @A(e = zEEz.X) class C {}`);
  expect((await check(folder)).findings).toEqual([]);
  const other = await judge.compile({ 'Source.java': `${visible()} A { char e(); } @A(e = 'x') class C {}` });
  copyFileSync(join(other, 'C.class'), join(folder, 'C.class'));
  expect((await check(folder)).findings).toMatchObject([{ code: 'wrong-type' }]);
});

/** The annotations of `C` as javap shows them, which tells `Lint;` from `I`. */
async function descriptorsIn(classpath) {
  const listing = await judge.ask('javap', '-v', '-p', '-cp', classpath, 'C');
  return listing.match(/class \[?(?:Lint;|I)\b;?|Lchar;\.X|^ +(?:long|I|J)\(?$/gm);
}

test('a boolean that is stored as 2 stays 2 beside an edited value', async () => {
  const folder = await judge.compile(`${visible()} A { boolean b(); int n(); } @A(b = true, n = 7) class C {}`);
  const path = join(folder, 't/C.class');
  replaceBytes(path, '\x03\0\0\0\x01', '\x03\0\0\0\x02');
  await rewrite(folder, { set: '@A(n = 8)' }, { inPlace: true });
  expect(readFileSync(path).includes('\x03\0\0\0\x01')).toBe(false);
  expect((await judge.reflect(folder)).join()).toContain('@t.A(b=true, n=8)');
});
