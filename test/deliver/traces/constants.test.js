// `--constants` against javac, for sources in which an annotation and code share a constant.
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { cli, expectRefusal, jsonLines } from '../../support/cli.js';
import { filesIn, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { sideOf, visible } from '../../support/twin.js';

const types = `${visible()} A { String value() default ""; String[] more() default {}; int n() default 0; } ${visible()} B { A[] all(); }
  ${visible()} Generated {}`;
const printing = (expression) =>
  `class Main { public static void main(String[] a) { System.out.print(${expression}); } }`;
const codeOf = async (classes) =>
  (
    await judge.ask(
      'javap',
      '-c',
      '-p',
      '-constants',
      Object.keys(filesIn(classes)).map((name) => `${classes}/${name}`),
    )
  ).replace(/#\d+,? *\d* +/g, '');

describe('gives the code of a rebuild', () => {
  test.each([
    [
      'a constant field and its uses',
      'class C { static final String S = «"old"¦"nü\\0 😀"»; @A(S) String f() { return S; } }',
      { set: '@A("nü\\0 😀")' },
    ],
    [
      'a lambda and nested classes',
      `@A(C.S) class C { static final String S = «"old"¦"new"»; static class In { String s = S; }
      java.util.function.Supplier<String> lambda = () -> S; Object anonymous = new Object() { String s = S; }; }`,
      { set: '@A("new")' },
    ],
    [
      'a generated class',
      '@A(«"old"¦"new"») class C {} class C_Table { C c; String key = «"old"¦"new"»; }',
      { set: '@A("new")' },
    ],
    [
      'items, by position',
      '@A(more = {«"a"¦"aa"», «"b"¦"bb"», "c"}) class C { String[] s = {«"b"¦"bb"», «"a"¦"aa"», "c"}; }',
      { substitute: 'A', find: '[ab]', with: '$&$&' },
    ],
    [
      'a nested annotation',
      '@B(all = @A(«"old"¦"new"»)) class C { String s = «"old"¦"new"»; }',
      { set: '@A("new")', deep: true },
    ],
    [
      'a default',
      '@interface D { String S = «"old"¦"new"»; String value() default S; }',
      { set: '@D("new")', default: true },
    ],
    [
      'a chain of rules',
      '@A(«"a"¦"c"») class C { String s = «"a"¦"c"», other = "b"; }',
      [{ set: '@A("b")' }, { set: '@A("c")' }],
    ],
    [
      'a swap',
      'class C { @A(«"a"¦"b"») String x = «"a"¦"b"»; @A(«"b"¦"a"») String y = «"b"¦"a"»; }',
      [
        { set: '@A("b")', on: 't.C#x' },
        { set: '@A("a")', on: 't.C#y' },
      ],
    ],
    [
      'not a name that equals the value',
      'class C { @A(«"name"¦"new"») String name = «"name"¦"new"»; }',
      { set: '@A("new")' },
    ],
    [
      'not what a woven class calls its field',
      'class C { @A(«"note"¦"new"») String note; String $$_weaver_write_note() { return "note"; } int id; void $$_weaver_write_id() {} }',
      { set: '@A("new")' },
    ],
    [
      'not the name in a serialised lambda',
      '@A(«"run"¦"new"») class C { Runnable r = (Runnable & java.io.Serializable) System::gc; }',
      { set: '@A("new")' },
    ],
    [
      'not the code that was generated for a nested class',
      '@A(«"old"¦"new"») class C { static class In { static class $made { In i; String s = "old"; } } }',
      { set: '@A("new")' },
    ],
    ["not a record's component name", 'record C(@A(«"name"¦"new"») String name) {}', { set: '@A("new")' }],
    [
      'not an unrelated class, a longer string or the empty one',
      '@A(value = «"old"¦"new"», more = «""¦"x"») class C { String s = "older", e = ""; } class D { String s = "old"; }',
      { set: '@A(value = "new", more = "x")' },
    ],
    [
      'a switch on other strings',
      '@A(«"old"¦"new"») class C { String f(String s) { switch (s) { case "x": return «"old"¦"new"»; default: return s; } } }',
      { set: '@A("new")' },
    ],
  ])('%s', async (_, source, rules) => {
    const [before, expected] = await Promise.all(
      [0, 1].map((side) => judge.compile(sideOf(`${types} ${source}`, side))),
    );
    const output = temporary('edited');
    await rewrite(
      before,
      [rules].flat().map((rule) => ({ ...rule, constants: true })),
      { output, strict: true },
    );
    expect(await codeOf(output)).toBe(await codeOf(expected));
    expect(await judge.reflect(output)).toEqual(await judge.reflect(expected));
  });
});

test.each([
  [
    'class C { @A("old") int f(String s) { switch (s) { case "old": return 1; default: return 0; } } }',
    ['set', '@A("new")'],
    'a case of a `switch`',
  ],
  [
    'class C { @A("b") int f(String s) { switch (s) { case "a": case "b": case "c": return 1; default: return 0; } } }',
    ['set', '@A("new")'],
    'a case of a `switch`',
  ],
  [
    '@A(value = "old", more = "old") class C { String s = "old"; }',
    ['set', '@A(value = "x", more = "y")'],
    'both "x" for t.C and "y" for t.C',
  ],
  [
    '@A(more = {"old", "kept"}) class C { String s = "old"; }',
    ['set', '@A(more = {"kept", "new"})'],
    'no one new string',
  ],
  ['enum C { @A("RED") RED }', ['set', '@A("red")'], 'a constant of this enum'],
  ['record C(@A("name") String name) { static String s = "name"; }', ['set', '@A("new")'], 'invokedynamic'],
])('refuses %s', async (source, [command, text], reason) => {
  const jar = await judge.jar(await judge.compile(`${types} ${source}`));
  await expectRefusal([command, jar, text, '--constants'], 2, 'constants-impossible', reason);
});

test('a rule without the key can be the rival', async () => {
  const classes = await judge.compile(`${types} class C { @A("old") String x = "old"; @A("old") int y; }`);
  const rules = [
    { set: '@A("a")', on: 't.C#x', constants: true },
    { set: '@A("b")', on: 't.C#y' },
  ];
  await expect(rewrite(classes, rules, { dryRun: true })).rejects.toMatchObject({ code: 'constants-impossible' });
});

test.each([
  ['it names the member too', '@A("name") String name;', 'String property = "name", column = "name";', 'name', []],
  ['another annotation keeps it', '@A("old") String name; @A("old") int other;', 'String s = "old";', 'old', []],
  [
    'it was compiled to pieces',
    '@A("Hello {x}") String name;',
    'String whole = "Hello {x}", piece = "Hello ";',
    'Hello {x}',
    ['t.CTable'],
  ],
])('the warning stays if generated code has the string, and %s', async (_, members, generated, old, changed) => {
  const library = await judge.compile({
    'gen/Generated.java': 'public @interface Generated {}',
    'gen/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
  });
  const classes = await judge.compile(
    `import gen.*; class C { ${members} } @Generated class CTable { C c; ${generated} }`,
    { classpath: [library] },
  );
  const rule = { set: '@A("new")', on: 't.C#name', where: `@A("${old}")`, constants: true };
  const { changes, diagnostics } = await rewrite(classes, rule, { classpath: library, dryRun: true });
  expect(changes.filter(({ subject }) => subject === 'constant').map(({ target }) => target)).toEqual(changed);
  expect(diagnostics).toMatchObject([{ code: 'stale-code', message: expect.not.stringContaining('--constants') }]);
});

test('a class that keeps the old value within a longer string gets a warning', async () => {
  const classes = await judge.compile(
    `${types} @A(C.URL) class C { static final String URL = "http://old/api"; String s = URL + "/sub"; }`,
  );
  const { diagnostics } = await rewrite(classes, { set: '@A("new")', constants: true }, { dryRun: true });
  expect(diagnostics).toMatchObject([{ code: 'stale-code' }]);
});

describe('with other options', async () => {
  const old = 'jdbc:h2:old-secret';
  const jar = await judge.jar(
    await judge.compile(`${types} @A("${old}") class C { static String url = "${old}"; } @Generated class CTable { C c; static String url = "${old}"; }
      ${printing('C.url + " " + CTable.url')}`),
  );
  const rule = { set: '@A("new")', constants: true };

  test('the report lists each constant, and counts none as a match', async () => {
    const { stdout, stderr } = await cli(['set', jar, rule.set, '--constants', '--dry-run', '--json']);
    const constant = { subject: 'constant', kind: 'class', type: 't.A', old: `"${old}"`, new: '"new"' };
    expect(stderr).toBe('');
    expect(jsonLines(stdout)).toMatchObject([
      { subject: 'annotation' },
      { ...constant, target: 't.C' },
      { ...constant, target: 't.CTable' },
      { matched: 1, changed: 1, changedClasses: 2 },
    ]);
  });

  test('only the rules with the key change constants', async () => {
    const { changes, diagnostics } = await rewrite(jar, [{ set: '@A(n = 1)', constants: true }, { set: rule.set }]);
    expect(changes.map(({ subject }) => subject)).toEqual(['annotation', 'annotation']);
    expect(diagnostics.map(({ code }) => code)).toEqual(['stale-code', 'stale-code']);
  });

  test('--erase leaves the old value in neither class', async () => {
    const [folder, output] = [
      await judge.compile(
        `${types} @A("${old}") class C { String s = "${old}"; } class C_ { C c; String s = "${old}"; }`,
      ),
      temporary('edited'),
    ];
    await rewrite(folder, rule, { output, erase: true, strict: true });
    expect(Object.values(filesIn(output)).filter((bytes) => bytes.includes(old))).toEqual([]);
  });

  test('an overlay carries them', async () => {
    const { written } = await rewrite(jar, rule, { overlay: temporary('patch.jar'), strict: true });
    expect(await judge.run([written, jar])).toBe('new new');
  });

  test('an agent refuses them, and its warning asks for a rewrite', async () => {
    const agent = temporary('patch.jar');
    await expect(rewrite(jar, rule, { agent })).rejects.toMatchObject({ code: 'agent-impossible' });
    const { diagnostics } = await rewrite(jar, { set: rule.set }, { agent });
    expect(diagnostics[0].message).toContain('--constants, using --output');
  });
});
