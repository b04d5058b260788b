// Raising a class to version 49 must show a program nothing but the edit.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { operate, replaceBytes, u2 } from '../support/class-surgery.js';
import { classFilesIn, filesIn } from '../support/files.js';
import { judges } from '../support/judge.js';
import { reflectionOf } from '../support/reflection.js';
import { visible } from '../support/twin.js';

const flag = (owner, flags) => (owner.access_flags |= flags);
const surgery = (change) => (path) => operate(path, change);
const bytes = (old, replacement) => (path) => replaceBytes(path, old, replacement);
const repeatInnerClass = surgery((file, { attribute }) => {
  const table = attribute(file, 'InnerClasses');
  table.classes.push(table.classes[0]);
  table.number_of_classes++;
  table.attribute_length += 8;
});

describe.each(judges)('JDK $version', (judge) => {
  async function oldClasses(source, change) {
    const classes = await judge.compile(source, { options: ['--release', '8', '-g'] });
    for (const name of classFilesIn(classes).filter((each) => each.startsWith('t/C')))
      operate(join(classes, name), (file) => (file.major_version = 46));
    change?.(join(classes, 't/C.class'));
    return classes;
  }
  const raise = (classes) => rewrite(classes, { add: '@Deprecated', on: 'C' }, { inPlace: true });

  test.each([
    [
      'overlong strings',
      'class C { static final String S = "QQQRRSSSTTT"; }',
      bytes('QQQRRSSSTTT', '\xe0\x99\xa0\xc1\x81\xe0\x80\x80\xe0\x81\x82'),
    ],
    ['generic signatures', 'class C<T> { List<T> f; <U> U m(List<U> list) { return null; } }'],
    [
      'an enclosing method',
      'class C {} class D { void m() {} }',
      surgery((file, { addAttribute, constant, text }) =>
        addAttribute(file, 'EnclosingMethod', [...u2(constant({ tag: 7, name_index: text('t/D') })), 0, 0]),
      ),
    ],
    [
      'a junk signature',
      'class C {}',
      surgery((file, { addAttribute }) => addAttribute(file, 'Signature', [255, 255, 1])),
    ],
    ['a bridge', 'class C implements java.io.Serializable, Comparable<C> { public int compareTo(C c) { return 0; } }'],
    [
      'ACC_ENUM on a class and its field',
      'class C { int f; }',
      surgery((file) => [file, ...file.fields].forEach((each) => flag(each, 0x4000))),
    ],
    ['ACC_SUPER on an interface', 'interface C {}', surgery((file) => flag(file, 0x20))],
    [
      'ACC_SUPER on a nested interface',
      'class C { interface I {} }',
      surgery((file, { attribute }) => (attribute(file, 'InnerClasses').classes[0].inner_class_access_flags |= 0x20)),
    ],
    ['a nested class of another, listed twice', 'class C { Object o = (Map.Entry) null; }', repeatInnerClass],
    [
      'a local variable listed twice',
      'class C {}',
      surgery((file, { attribute }) => {
        const code = attribute(file.methods[0], 'Code');
        const table = attribute(code, 'LocalVariableTable');
        table.local_variable_table.push(table.local_variable_table[0]);
        table.local_variable_table_length++;
        table.attribute_length += 10;
        code.attribute_length += 10;
      }),
    ],
    [
      'an empty parameter table',
      'class C { C(int a) {} }',
      surgery((file, { addAttribute }) => addAttribute(file.methods[0], 'RuntimeVisibleParameterAnnotations', [0])),
    ],
  ])('a class with %s looks the same', async (_, source, change) => {
    const classes = await oldClasses(source, change);
    const before = await reflectionOf(judge, [classes], ['t.C']);
    expect(before[0]).toBe('t.C is not deprecated');
    await raise(classes);
    expect(await reflectionOf(judge, [classes], ['t.C'])).toEqual(['t.C is deprecated', ...before.slice(1)]);
  });

  test.each([
    ['@t.A on f', `${visible()} A {} class C { @A int f; }`],
    ['the default of v', '@interface C { int v() default 1; }'],
    ['ACC_STRICT', 'interface C { void m(); }', surgery((file) => flag(file.methods[0], 0x800))],
    ['ACC_SYNCHRONIZED', 'abstract class C { abstract void m(); }', surgery((file) => flag(file.methods[1], 0x20))],
    ['ACC_PROTECTED', 'interface C { void m(); }', surgery((file) => flag(file.methods[0], 0x4))],
    ['ACC_BRIDGE', 'class C {}', surgery((file) => flag(file.methods[0], 0x40))],
    ['ACC_ENUM', 'interface C { int F = 1; }', surgery((file) => flag(file.fields[0], 0x4000))],
    ['ACC_ANNOTATION', 'class C {}', surgery((file) => flag(file, 0x2000))],
    ['member t.C$I twice', 'class C { class I {} }', repeatInnerClass],
    [
      'overlong UTF-8',
      'class C { Object m() { return D.aQQ; } } class D { static Object aQQ; }',
      bytes('aQQ', 'a\xc1\x81'),
    ],
    ['the name /DD', 'class C { Object m() { return new D(); } } class D {}', bytes('\x03t/D', '\x03/DD')],
  ])('a class that loads is refused for %s', async (reason, source, change) => {
    const classes = await oldClasses(source, change);
    expect((await reflectionOf(judge, [classes], ['t.C']))[0]).toBe('t.C is not deprecated');
    const before = filesIn(classes);
    await expect(raise(classes)).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining(reason),
    });
    expect(filesIn(classes)).toEqual(before);
  });

  test('an ignored annotation takes effect when the edit is about it', async () => {
    const classes = await oldClasses(`${visible()} A { int value(); } @A(1) class C {}`);
    expect((await judge.reflect(classes)).join()).not.toContain('@t.A');
    await rewrite(classes, { set: '@A(2)' }, { inPlace: true });
    expect((await judge.reflect(classes)).join()).toContain('@t.A(2)');
  });
});
