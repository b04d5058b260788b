import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { expectRefusal } from '../../support/cli.js';
import { filesIn } from '../../support/files.js';
import { judge, judges } from '../../support/judge.js';
import { visible } from '../../support/twin.js';

const V = `${visible()} V { String value() default "test"; int i() default 7; } ${visible('TYPE_USE')} U {}`;
const init = (classes, rule) => rewrite(classes, { initFields: 'V', ...rule }, { inPlace: true });
const main = (printed) =>
  `class Main { public static void main(String[] a) throws Exception { System.out.print(${printed}); } }`;

describe.each(judges)('passes verification and shows the value (JDK $version)', (each) => {
  test.each([
    ['a default constructor', 'class C { @V String f; }', 'new C().f', 'test'],
    ['a static field', 'class C { @V("s") static String f; static String seen = f + "!"; }', 'C.seen', 's!'],
    [
      'switches',
      `class C { @V String f; C(int n) { switch (n) { case 1: case 2: case 3: f2 = "table"; break; default: f2 = "?"; }
      switch (n * 1000) { case 2000: f2 += " lookup"; break; case 900000: f2 = ""; } switch (f2) { case "table lookup": f2 += f; } } String f2; }`,
      'new C(2).f2',
      'table lookuptest',
    ],
    [
      'try blocks',
      `class C { @V String f; String g; C() { try (var r = new java.io.StringReader("")) { throw new IllegalStateException(); }
      catch (RuntimeException e) { g = f; } finally { g += "!"; } } }`,
      'new C().g',
      'test!',
    ],
    [
      'a loop at the very start',
      'class C { @V String f; int n; C() { do { n++; } while (n < 3); } }',
      'new C().f + new C().n',
      'test3',
    ],
    [
      'this(...)',
      'class C { @V String f; String g; C() { this(1); g += f; } C(int n) { g = f; } }',
      'new C().g',
      'testtest',
    ],
    [
      'inner and anonymous classes',
      `class C { int k = 1; class In { @V String f; In() { k++; } } Object o(String s) { return new Object() { @V String f; public String toString() { return f + s + k; } }; } }`,
      'new C().new In().f + new C().o("s")',
      'testtests1',
    ],
    [
      'a conditional inside super(...)',
      `class B { Object o; B(Object o) { this.o = o; } } class C extends B { @V String f; C(boolean b) { super(new StringBuilder(b ? "yes" : "no")); } }`,
      'new C(true).o + new C(false).f',
      'yestest',
    ],
    [
      'a first frame that is extended already',
      `class C { @V String f; C(int n) { if (n > 0) { ${'n += 2;'.repeat(30)} } } }`,
      'new C(1).f',
      'test',
    ],
    ...[18, 30].map((statements) => [
      `a first frame with a stack item, after ${statements} statements`,
      `class C { @V String f; C(int n) { try { ${'n += 2;'.repeat(statements)} } catch (Error e) { n = 0; } } }`,
      'new C(1).f',
      'test',
    ]),
    [
      'frames that add and drop variables',
      'class C { @V String f; C() { for (long i = 0, k = 1; i < 2; i++) { String s = f; if (i > k) k = s.length(); } } }',
      'new C().f',
      'test',
    ],
    [
      'a first frame that no longer fits a byte',
      `class C { @V String f, g, h; C(int n) { if (n > 0) { ${'n += 2;'.repeat(17)} } } }`,
      'new C(1).h',
      'test',
    ],
    ['an enum', 'enum E { X, Y {}; @V String f; }', 'E.X.f + E.Y.f', 'testtest'],
  ])('%s', async (_, source, printed, expected) => {
    const classes = await each.compile(`${V} ${source} ${main(printed)}`, { options: ['-g'] });
    expect((await init(classes)).diagnostics).toEqual([]);
    expect(await each.run(classes)).toBe(expected);
    const once = filesIn(classes);
    expect((await init(classes)).changes).toEqual([]);
    expect(filesIn(classes)).toEqual(once);
  });

  test.each(['', 'static'])('every primitive, %s', async (modifier) => {
    const values = {
      boolean: 'true',
      byte: '-128',
      short: '300',
      char: "'é'",
      int: '70000',
      long: '9007199254740993L',
      float: '0.1f',
      double: '-0.0',
    };
    const types = Object.keys(values);
    const source = types.map((type) => `@interface V${type} { ${type} value(); }`).join(' ');
    const fields = types.map((type) => `@V${type}(${values[type]}) ${modifier} ${type} ${type}Field;`).join(' ');
    const classes = await each.compile(`${source} class C { ${fields} @Vint(5) ${modifier} double widened; }
      ${main(`List.of(${types.map((type) => `new C().${type}Field`)}, new C().widened)`)}`);
    await init(classes, { initFields: '@t.V*' });
    expect(await each.run(classes)).toBe('[true, -128, 300, é, 70000, 9007199254740993, 0.1, -0.0, 5.0]');
  });

  test('line, variable and type annotation tables move with the code', async () => {
    const classes = await each.compile(
      `${V} class C { @V String f;\n C(Object p) {\n @U List<String> local = new @U ArrayList<>();\n local.add((@U String) p);\n } }`,
      { options: ['-g'] },
    );
    const tables = async () => (await each.ask('javap', '-v', `${classes}/t/C.class`)).replace(/ +/g, ' ');
    const before = await tables();
    await init(classes);
    const shifted = [
      ...[...before.matchAll(/line (\d+): (\d+)/g)].map(([, line, at]) => `line ${line}: ${+at && +at + 8}`),
      ...[...before.matchAll(/^ (\d+) (\d+) (\d \w+ L.*)/gm)].map(([, at, length, rest]) =>
        +at ? ` ${+at + 8} ${length} ${rest}` : ` 0 ${+length + 8} ${rest}`,
      ),
      ...[...before.matchAll(/(NEW, offset=|CAST, offset=|start_pc=)(\d+)/g)].map(
        ([, what, at]) => `${what}${+at + 8}`,
      ),
    ];
    expect(shifted).toHaveLength(11);
    const after = await tables();
    expect(shifted.filter((row) => !after.includes(row))).toEqual([]);
  });
});

test('the annotation stays, the rule can name the element, and a new value replaces the old prologue', async () => {
  const classes = await judge.compile(`${V} class C { @V(i = 1) long f; } ${main('new C().f')}`);
  await init(classes, { element: 'i' });
  await rewrite(classes, [{ set: '@V(i = 2)' }, { initFields: 'V', element: 'i' }], { inPlace: true });
  expect(await judge.run(classes)).toBe('2');
  expect((await judge.ask('javap', '-c', `${classes}/t/C.class`)).match(/putfield/g)).toHaveLength(1);
  expect((await inspect(classes, { in: 'C' })).annotations).toMatchObject([{ text: '@t.V(i = 2)' }]);
});

test("a warning says when the class's own code wins", async () => {
  const classes = await judge.compile(
    `${V} class C { @V String f = "own"; @V static String g = "own"; @V String h; void set() { h = ""; } } ${main('new C().f + C.g')}`,
  );
  expect((await init(classes)).diagnostics.map(({ code, target }) => `${code} ${target}`)).toEqual([
    'initialiser-wins t.C#f',
    'initialiser-wins t.C#g',
  ]);
  expect(await judge.run(classes)).toBe('ownown');
});

test.each([
  ['a final field', 'class C { @V final String f = ""; }', 'not-applicable', 'the field is final'],
  ['a mismatched type', 'class C { @V int f; }', 'wrong-type', 'of type int and cannot hold "test"'],
  ['an object', 'class C { @V List<String> f; }', 'wrong-type', 'only strings and primitives'],
  [
    'a constructor that would grow too large',
    `class C { @V String f; C(int n) { ${'n++;'.repeat(21842)} } }`,
    'class-file-limit',
    'over the class file limit of 65535',
  ],
])('%s is refused', async (_, source, code, message) => {
  await expectRefusal(['init-fields', await judge.jar(await judge.compile(`${V} ${source}`)), 'V'], 2, code, message);
});

describe.each(judges.filter(({ version }) => version >= 25))('an early assignment (JDK $version)', (each) => {
  test.each(['f = "own"; this(0);', 'if (new C(1) != null) f = "own"; this(0);', 'this((f = "own").length());'])(
    'is refused in %s',
    async (body) => {
      const classes = await each.compile(`${V} class C { @V String f; C() { ${body} } C(int n) {} }`);
      await expect(init(classes)).rejects.toMatchObject({
        code: 'not-applicable',
        message: expect.stringContaining('before this(...)'),
      });
    },
  );

  test('wins before super(...)', async () => {
    const source = 'class C { @V String f; C() { f = "own"; super(); new C(1); } C(int n) {} }';
    const classes = await each.compile(`${V} ${source} ${main('new C().f + new C(1).f')}`);
    await init(classes);
    expect(await each.run(classes)).toBe('owntest');
  });
});

test("an assignment to another object's field before this(...) is no obstacle", async () => {
  const source = 'class C { @V String f; C(String s) {} C(C other) { this(other.f = "other"); } }';
  const classes = await judge.compile(`${V} ${source} ${main('new C(new C("")).f')}`);
  await init(classes);
  expect(await judge.run(classes)).toBe('test');
});
