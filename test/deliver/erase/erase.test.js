// `--erase`, judged by the bytes of the result and by the JVM.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diff, loadRules, rewrite } from '../../../src/index.ts';
import { operate, u2 } from '../../support/class-surgery.js';
import { cli, expectRefusal, sampleJar } from '../../support/cli.js';
import { classFilesIn, filesIn, folderWith, temporary } from '../../support/files.js';
import { judge, judges } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { craftZip } from '../../support/zip.js';

const types = `${visible()} A { String value() default ""; String other() default ""; long n() default 0; double d() default 0; }
  ${visible()} B { String value() default ""; }`;
const set = { set: '@A("new")' };
const compile = (source) => judge.compile(`${types} ${source}`);
const holdersOf = (folder, content) =>
  classFilesIn(folder).filter((name) => readFileSync(join(folder, name)).includes(content));

async function erased(input, rules, options) {
  const output = temporary('erased');
  const { diagnostics } = await rewrite(input, rules, { erase: true, output, ...options });
  const warnings = diagnostics.filter(({ code }) => code === 'not-erased').map(({ message }) => message);
  return { output, warnings };
}

describe('what is blanked', () => {
  test.each(judges)('old values go from every kind of site, and the JVM sees the same edit (%#)', async (jdk) => {
    const classes = await jdk.compile(
      `${visible('TYPE, FIELD, METHOD, PARAMETER, RECORD_COMPONENT, TYPE_USE')} A { String value(); }
      @A("hunter2 class") sealed interface S permits R {}
      record R(@A("hunter2 component") String get) implements S, java.util.function.Supplier<String> {}
      class Main { @A("hunter2 field") static long big = 1234567890123L;
        @A("hunter2 method") public static void main(@A("hunter2 é\\0😀") String[] args) {
          Runnable lambda = () -> { @A("hunter2 local") String text = "kept " + big; System.out.println(text); };
          try { lambda.run(); } catch (@A("hunter2 catch") RuntimeException e) { throw e; }
          System.out.println(new R("too")); } }`,
      { options: ['-g', '-parameters'] },
    );
    const { output, warnings } = await erased(classes, set);
    const { written: plain } = await rewrite(classes, set, { output: temporary('plain') });
    expect(holdersOf(plain, 'hunter2')).toHaveLength(3);
    expect([holdersOf(output, 'hunter2'), warnings]).toEqual([[], []]);
    expect(await jdk.reflect(output)).toEqual(await jdk.reflect(plain));
    expect(await jdk.run(output)).toBe('kept 1234567890123\nR[get=too]');
  });

  test('numbers, and the names of a removed annotation', async () => {
    const classes = await compile('@A(n = 0x4142434445464748L, d = 0x1.1414243444546p6, other = "x") @B class C {}');
    const { output, warnings } = await erased(classes, { remove: 'A' });
    for (const gone of ['ABCDEFGH', 'QABCDEF', 'Lt/A;', 'other']) {
      expect([holdersOf(classes, gone), holdersOf(output, gone)].map((all) => all.includes('t/C.class'))).toEqual([
        true,
        false,
      ]);
    }
    expect(warnings).toEqual([]);
    expect(await judge.reflect(output)).toEqual(await judge.reflect(await compile('@B class C {}')));
  });

  test('several rules, a value that only passes through, and a bridge in another class', async () => {
    const classes = await compile(
      'class Base { @A("hunter2") @B("swordfish") public void run() {} } class Outer { public static class Sub extends Base {} }',
    );
    expect(holdersOf(classes, 'hunter2')).toHaveLength(2);
    const { output, warnings } = await erased(classes, [{ set: '@A("passing")' }, set, { remove: 'B' }]);
    expect([...['hunter2', 'passing', 'swordfish'].flatMap((text) => holdersOf(output, text)), ...warnings]).toEqual(
      [],
    );
  });

  test('an unused constant that the edit has nothing to do with stays', async () => {
    const classes = await compile('@A("hunter2") class C {}');
    operate(join(classes, 't/C.class'), (_, { text }) => ['a watermark', 'hunter2'].map(text));
    const { output } = await erased(classes, set);
    expect([holdersOf(output, 'a watermark'), holdersOf(output, 'hunter2')]).toEqual([['t/C.class'], []]);
  });

  test('a value that initFields replaces', async () => {
    const classes = await compile(`${visible()} V { String value(); } class C { @V("first value") String text; }`);
    const fill = { initFields: 'V' };
    const { written: filled } = await rewrite(classes, fill, { output: temporary('filled') });
    const { output, warnings } = await erased(filled, [{ set: '@V("second value")' }, fill]);
    expect([holdersOf(output, 'first value'), warnings]).toEqual([[], []]);
  });

  test('the result can be edited again', async () => {
    const { output } = await erased(await compile('@A(value = "hunter2", n = 7654321) class C {}'), { remove: 'A' });
    const again = await erased(output, { add: '@A(value = "", n = 0)', on: 'C' });
    expect((await diff(again.output, await compile('@A(value = "", n = 0) class C {}'))).changes).toEqual([]);
  });
});

describe('a warning says where a value stays, and does not repeat it', () => {
  test.each([
    ['static final String KEY = "hunter2";', 'stays in the constant field KEY'],
    ['String get() { return "hunter2"; }', 'stays in the code of get'],
    ['String get(int n) { return "key=hunter2&n=" + n; }', 'stays in the code'],
    ['@B("hunter2") int x;', 'stays in @B on x'],
    ['int hunter2;', 'stays in a name that the class declares or uses'],
    ['interface Keys { String KEY = "hunter2"; }', expect.stringMatching(/is also in .*C\$Keys\.class$/)],
  ])('%s', async (body, ending) => {
    const { output, warnings } = await erased(await compile(`@A("hunter2") class C { ${body} }`), set);
    expect(warnings.map((message) => message.replace('the old value of @A(value) ', ''))).toEqual([ending]);
    expect(holdersOf(output, 'hunter2')).toHaveLength(1);
  });

  test('another element, a number, and the constant that a text was made of', async () => {
    const classes = await compile(`@A(value = "pin", other = "pin", n = C.PIN) @B("db?key=" + C.KEY)
      class C { static final long PIN = 4711; static final String KEY = "hunter2"; }`);
    const { warnings } = await erased(classes, [{ set: '@A(value = "new", n = 1)' }, { remove: 'B' }]);
    expect(warnings.sort()).toEqual([
      'the old value of @A(n) stays in the constant field PIN',
      'the old value of @A(value) stays in @A on the class',
      'the old value of @B(value) stays in the constant field KEY (a part of it)',
    ]);
  });

  test('an unknown attribute keeps only what it may point to', async () => {
    const classes = await compile('@A("hunter2") @B("swordfish") class C {}');
    operate(join(classes, 't/C.class'), (file, { addAttribute }) => {
      const index = file.constant_pool.findIndex((entry) => String(Buffer.from(entry?.bytes ?? [])) === 'hunter2');
      addAttribute(file, 'Vendor', [9, ...u2(index)]);
    });
    const { output, warnings } = await erased(classes, [set, { remove: 'B' }]);
    expect(warnings).toEqual(['the old value of @A(value) stays in a constant that the attribute Vendor may use']);
    expect([holdersOf(output, 'hunter2'), holdersOf(output, 'swordfish')]).toEqual([['t/C.class'], []]);
  });

  test('a class that AspectJ can weave again keeps all its constants', async () => {
    const classes = await compile('@A("hunter2") class C {}');
    operate(join(classes, 't/C.class'), (file, { addAttribute }) =>
      addAttribute(file, 'org.aspectj.weaver.WeaverState', [0x10]),
    );
    const { output, warnings } = await erased(classes, set);
    expect(warnings).toEqual([expect.stringContaining('the unwoven class that AspectJ keeps')]);
    expect(filesIn(output)).toEqual(filesIn((await rewrite(classes, set, { output: temporary('plain') })).written));
  });

  test.each([
    ['META-INF/maven/plugin.xml', 'a&b<secret', '<default>a&amp;b&lt;secret</default>'],
    ['META-INF/maven/plugin.xml', 'pin', '<default>pin</default>'],
    ['OSGI-INF/t.C.xml', 'key 😀', '<property value="key 😀"/>'],
    ['META-INF/jandex.idx', 'pin', 'junk\0\x03pin'],
  ])('%s with %s', async (name, value, content) => {
    const input = folderWith({ ...filesIn(await compile(`@A("${value}") class C {}`)), [name]: content });
    expect((await erased(input, set)).warnings).toEqual([`the old value of @A(value) is also in ${join(input, name)}`]);
  });

  test('with strict, nothing is written unless the code is allowed', async () => {
    const classes = await compile('@A(C.KEY) class C { static final String KEY = "hunter2"; }');
    await expect(erased(classes, set, { strict: true })).rejects.toMatchObject({ code: 'strict' });
    expect((await erased(classes, set, { strict: true, allow: 'not-erased' })).warnings).toHaveLength(1);
  });
});

test.each([
  ['names that other annotations use', '@A("hunter2") class C { @A("other") int x; }', { remove: 'A', on: 'C' }],
  ['a value that is carried over', '@A("hunter2") class C {}', { replace: 'A', with: 'B' }],
  ['a value that is put back', '@A("hunter2") class C {}', [set, { set: '@A("hunter2")' }]],
  ['an element that is not edited', '@A(value = "hunter2", other = "swordfish") class C {}', set],
  ['a round number', '@A(n = 5000) class C { static final long MOST = 5000; }', { set: '@A(n = 1)' }],
  ['a short text in a longer one', '@A("id") class C { String valid = "idle"; } @B("id") class D {}', set],
])('no warning for %s', async (_, source, rules) => {
  expect((await erased(await compile(source), rules)).warnings).toEqual([]);
});

describe('ways to ask', () => {
  const rule = '@Something(someProperty = "x")';
  const rulesFile = (erase) =>
    temporary('rules.yaml', `version: 1\nerase: ${erase}\nrules:\n  - set: '${rule}'\n    on: Foobar\n`);

  test('the option and the key of a rules file write the same JAR, which has the text nowhere', async () => {
    const jar = await judge.jar(await compile('@A("hunter2") class C {}'), '--no-compress');
    const [byOption, byKey] = [temporary('a.jar'), temporary('b.jar')];
    const rules = temporary('rules.yaml', `version: 1\nerase: true\nrules:\n  - set: '@A("new")'\n`);
    expect((await cli(['set', jar, '@A("new")', '--erase', '--strict', '-o', byOption])).code).toBe(0);
    await rewrite(jar, await loadRules(rules), { output: byKey });
    expect([jar, byOption].map((path) => readFileSync(path).includes('hunter2'))).toEqual([true, false]);
    expect(readFileSync(byKey)).toEqual(readFileSync(byOption));
  });

  test('in place', async () => {
    const classes = await compile('@A("hunter2") class C {}');
    await rewrite(classes, set, { erase: true, inPlace: true });
    expect(holdersOf(classes, 'hunter2')).toEqual([]);
  });

  test('in each of two entries of one name', async () => {
    const files = Object.entries(filesIn(await compile('@A("hunter2") class C {}')));
    const jar = craftZip([...files, ...files].map(([name, content]) => ({ name, content, method: 0 })));
    const { bytes, changes } = await rewrite(jar, set, { erase: true });
    expect([changes.length, jar.includes('hunter2'), bytes.includes('hunter2')]).toEqual([2, true, false]);
  });

  test('the key must be true or false', () =>
    expectRefusal(['apply', sampleJar, rulesFile('please')], 2, 'bad-rules', /`erase`/));

  test.each(['overlay'])('%s is refused', async (destination) => {
    const options = { [destination]: temporary('out.jar') };
    const refusal = { code: 'usage', message: expect.stringContaining(`--${destination} leaves the original`) };
    await expect(rewrite(sampleJar, { set: rule }, { ...options, erase: true })).rejects.toMatchObject(refusal);
    await expect(rewrite(sampleJar, rulesFile(true), options)).rejects.toMatchObject(refusal);
  });

  test('a run that changes nothing says that it erased nothing', async () => {
    const { bytes } = await rewrite(sampleJar, rulesFile(false));
    const { diagnostics } = await rewrite(bytes, rulesFile(true));
    expect(diagnostics).toMatchObject([{ severity: 'note', code: 'not-erased' }]);
  });
});
