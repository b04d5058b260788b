// Classes that the JVM loads although no javac would write them, and classes that it does not load.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, inspect, rewrite } from '../../src/index.ts';
import { operate, replaceBytes, u2 } from '../support/class-surgery.js';
import { filesIn } from '../support/files.js';
import { javap } from '../support/javap.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';

const A = `${visible()} A { String value(); int[] n() default {}; }`;
const main = `class Main { public static void main(String[] a) { System.out.print(C.class.getAnnotation(A.class).value()); } }`;
const set = (classes, text = '@A("new")') => rewrite(classes, { set: text }, { inPlace: true });
const codes = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);

async function classesWith(change, source = `@A("old") class C {}`, options = []) {
  const classes = await judge.compile(`${A} ${main} ${source}`, { options });
  if (change) operate(join(classes, 't/C.class'), change);
  return classes;
}

test('the old constants stay as they are, and an equal one is reused', async () => {
  const classes = await classesWith(undefined, `@A("old") class C { String other = "other"; }`);
  const before = readFileSync(join(classes, 't/C.class'));
  await set(classes, '@A("other")');
  expect(readFileSync(join(classes, 't/C.class'))).toHaveLength(before.length);
  await set(classes);
  const after = readFileSync(join(classes, 't/C.class'));
  const poolEnd = before.indexOf('\x01\x00\x03old') + 6;
  expect(after.subarray(10, poolEnd)).toEqual(before.subarray(10, poolEnd));
  expect(after.readUInt16BE(8)).toBe(before.readUInt16BE(8) + 1);
});

test('junk and unknown attributes keep their bytes', async () => {
  const junk = [9, 8, 7, 6, 5];
  const names = ['Code', 'Mystery', 'RuntimeInvisibleAnnotations'];
  const classes = await classesWith((file, { addAttribute }) =>
    names.forEach((name) => addAttribute(file, name, junk)),
  );
  expect(codes(await set(classes))).toEqual(['warning junk-attribute']);
  expect(await judge.run(classes)).toBe('new');
  expect(readFileSync(join(classes, 't/C.class'), 'latin1').split('\0\0\0\x05\x09\x08\x07\x06\x05')).toHaveLength(4);
});

test('a version newer than any we know is kept', async () => {
  const classes = await classesWith((file) => Object.assign(file, { major_version: 200, minor_version: 65535 }));
  expect((await set(classes)).changes).toHaveLength(1);
  expect(readFileSync(join(classes, 't/C.class')).toString('hex', 4, 8)).toBe('ffff00c8');
});

test('a class of Java 1.1 is raised to where the JVM reads annotations', async () => {
  const classes = await classesWith(
    (file) => Object.assign(file, { major_version: 45, minor_version: 3 }),
    'class C {}',
    ['--release', '8'],
  );
  expect(codes(await rewrite(classes, { add: '@A("added")', on: 'C' }, { inPlace: true }))).toEqual([
    'warning class-version-raised',
  ]);
  expect(await judge.run(classes)).toBe('added');
});

test('a full constant pool is refused, but only when it must grow', async () => {
  const classes = await classesWith((file, { constant, text }) => {
    text('spare');
    while (file.constant_pool_count < 0xffff) constant({ tag: 3, bytes: 0 });
  });
  await expect(set(classes)).rejects.toMatchObject({
    code: 'class-file-limit',
    message: expect.stringMatching(/t\.C: the constant pool is full/),
  });
  await set(classes, '@A("spare")');
  expect(await judge.run(classes)).toBe('spare');
});

test('an array holds 65535 items and no more', async () => {
  const classes = await classesWith();
  const items = (count) => `@A(n = {${'1,'.repeat(count)}})`;
  await expect(set(classes, items(65536))).rejects.toMatchObject({
    code: 'class-file-limit',
    message: expect.stringMatching(/t\.C: 65536 array items/),
  });
  await set(classes, items(65535));
  expect((await judge.reflect(classes)).join().match(/\b1\b/g)).toHaveLength(65535);
});

test('a NaN with other bits than javac gives it keeps them', async () => {
  const classes = await judge.compile(`${visible()} A { float f(); int n(); } @A(f = 0f / 0, n = 1) class C {}
    class Main { public static void main(String[] a) { System.out.printf("%x", Float.floatToRawIntBits(C.class.getAnnotation(A.class).f())); } }`);
  replaceBytes(join(classes, 't/C.class'), '\x04\x7f\xc0\0\0', '\x04\x7f\xc0\0\x07');
  await set(classes, '@A(n = 2)');
  expect(await judge.run(classes)).toBe('7fc00007');
});

test('a type path that makes no sense is listed, kept and edited', async () => {
  const path = [3, 3, 7, 2, 0, 9, 1];
  const classes = await classesWith((file, { text, addAttribute }) => {
    const annotation = [...u2(text('Lt/A;')), 0, 1, ...u2(text('value')), 115, ...u2(text('old'))];
    addAttribute(file.fields[0], 'RuntimeVisibleTypeAnnotations', [0, 1, 0x13, ...path, ...annotation]);
  }, 'class C { int f; }');
  const [{ target }] = (await inspect(classes, { in: 'C' })).annotations;
  expect(target).toBe('t.C#f:type/7/bound/9.1');
  await rewrite(classes, { set: '@A("new")', on: target }, { inPlace: true });
  expect(readFileSync(join(classes, 't/C.class')).includes(Buffer.from([0x13, ...path]))).toBe(true);
  expect((await inspect(classes, { in: 'C' })).annotations).toMatchObject([{ target, text: '@t.A("new")' }]);
});

test('a parameter table that covers what the compiler added keeps its length', async () => {
  const classes = await classesWith(undefined, 'class C { class In { In(@A("old") int a, int b) {} } }');
  operate(join(classes, 't/C$In.class'), (file, { attribute }) => {
    const table = attribute(file.methods[0], 'RuntimeVisibleParameterAnnotations');
    table.parameter_annotations.unshift({ num_annotations: 0, annotations: [] });
    table.num_parameters++;
    table.attribute_length += 2;
  });
  await rewrite(
    classes,
    [
      { remove: 'A', on: 'C.In#<init>[0]' },
      { add: '@A("new")', on: 'C.In#<init>[1]' },
    ],
    { inPlace: true },
  );
  const [[, table]] = Object.entries(await javap(judge, classes)).filter(([location]) =>
    location.includes('Parameter'),
  );
  expect(table.join(' ').replace(/\s+/g, ' ')).toMatch(/^parameter 0: parameter 1: parameter 2: .*value="new"/);
});

test('what is no class is passed over with a note', async () => {
  const classes = await classesWith();
  writeFileSync(join(classes, 't/._C.class'), '\0\x05\x16\x07 Mac OS X');
  expect(codes(await set(classes))).toEqual(['note not-a-class']);
  expect(await judge.run(classes)).toBe('new');
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -3), 'is cut short'],
  ['with an unknown constant tag', (bytes) => bytes.fill(99, 10, 11), 'constant 1 has the unknown tag 99'],
])('a class %s is a warning, and an error where a rule could apply', async (_, damage, message) => {
  const classes = await classesWith(undefined, '@A("old") class C {} @A("old") class D {}');
  writeFileSync(join(classes, 't/D.class'), damage(readFileSync(join(classes, 't/D.class'))));
  const before = filesIn(classes);
  for (const read of [inspect, check]) {
    expect((await read(classes)).diagnostics).toMatchObject([
      { severity: 'warning', code: 'damaged-class', source: join(classes, 't/D.class') },
    ]);
  }
  await expect(set(classes)).rejects.toMatchObject({
    code: 'damaged-class',
    message: expect.stringContaining(message),
  });
  expect(filesIn(classes)).toEqual(before);
  await rewrite(classes, { set: '@A("new")', on: 'C' }, { inPlace: true });
  expect(await judge.run(classes)).toBe('new');
});

test('names that Java does not allow are printed so that they paste back', async () => {
  const classes = await classesWith(undefined, 'class C { @A("old") void aXbYc() {} }');
  replaceBytes(join(classes, 't/C.class'), 'aXbYc', 'a b\x1bc');
  const [{ target }] = (await inspect(classes, { in: 'C' })).annotations;
  expect(target).toBe('t.C#a\\u0020b\\u001bc()');
  expect((await rewrite(classes, { remove: 'A', on: target }, { dryRun: true })).changes).toHaveLength(1);
});
