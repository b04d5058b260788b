import { afterAll, describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { loadVariables } from '../../src/rules/values/variables.ts';
import { cli, jsonLines, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const rulesFile = (...rules) => temporary('rules.json', JSON.stringify({ version: 1, rules }));
const hostile = `a"b', c = "d") \\n \\ $& $1 \${x} {{y}} é😀`;
const inJava = JSON.stringify(hostile).slice(1, -1);
const types = `enum E { X, Y } ${visible()} A { String value() default ""; String[] list() default {}; int i() default 0; long l() default 0;
  float f() default 0; boolean z() default false; char c() default 'c'; E e() default E.X; Class<?> k() default int.class; }`;

process.env.REANNOTATE_TEST_VALUE = hostile;
afterAll(() => delete process.env.REANNOTATE_TEST_VALUE);

describe.each([
  ['given', 'v', { variables: { v: hostile } }],
  ['a properties file', 'v', { properties: temporary('a.properties', `v = ${hostile.replaceAll('\\', '\\\\')}`) }],
  ['the environment', 'env.REANNOTATE_TEST_VALUE', {}],
])('a variable from %s', (_, name, options) => {
  const v = `{{${name}}}`;
  twin(
    'is text in a string, and one value alone',
    `${types} @A«¦(value = "<${inJava}>", list = {"${inJava}"})» class C {}`,
    rulesFile({ set: `@A(value = "<${v}>", list = ${v})` }),
    options,
  );
  twin(
    'is one item of an array',
    `${types} «¦@A(list = {"${inJava}", "b"})» class C {}`,
    rulesFile({ add: `@A(list = {${v}, "b"})`, on: 'C' }),
    options,
  );
  twin(
    'is no pattern, and no replacement template',
    `${types} @A("«(${inJava})¦([${inJava}])»") class C {}`,
    rulesFile({ substitute: 'A', find: v, with: `[${v}]` }),
    options,
  );
  twin(
    'is text in a replacement and a question',
    `${types} @interface B { String value(); } «@A("${inJava}")¦@B("2${inJava}")» class C {}`,
    rulesFile({ replace: `@A(${v})`, with: `@B("2${v}")` }),
    options,
  );
  twin(
    'is text in generated source',
    `«¦${visible()} G { String s() default "${inJava}"; }» class C {}`,
    rulesFile({ generate: `package t; @Retention(RUNTIME) @interface G { String s() default ${v}; }` }),
    options,
  );
});

twin(
  'a variable alone has the type of its element',
  `${types} @A«¦(value = "5", i = -10, l = 9007199254740993L, f = 0.1f, z = true, c = '"', e = E.Y, k = String[].class)» class C {}`,
  rulesFile({
    set: '@A(value = {{n}}, i = {{i}}, l = {{l}}, f = {{f}}, z = {{z}}, c = {{c}}, e = {{e}}, k = {{k}})',
    on: '{{class}}',
  }),
  {
    variables: {
      n: 5,
      i: '-010',
      l: '9007199254740993',
      f: '0.1',
      z: 'true ',
      c: '"',
      e: 'Y',
      k: 'java.lang.String[]',
      class: 't.C',
    },
  },
);

twin(
  'defaults, literal braces and ${...}',
  `${types} @A«¦(list = {"/a/{id}", "", "{{x}}", "\${x:1}", "given"}, i = 3)» class C {}`,
  rulesFile({
    set: '@A(list = {"{{p:/a/{id}}}", "{{q:}}", "\\{{x}}", "${x:1}", "{{g:no}}"}, i = {{env.REANNOTATE_UNSET:3}})',
  }),
  { variables: { g: 'given' } },
);

test.each(['1, length = 2', '1 + 1', '{1}', '', '1.5', 'Integer.MAX_VALUE'])(
  'the value %j is not one int',
  async (v) => {
    await expect(
      rewrite(sampleJar, rulesFile({ set: '@Retry(attempts = {{v}})' }), {
        variables: { v },
        output: temporary('out.jar'),
      }),
    ).rejects.toMatchObject({ code: 'wrong-type' });
  },
);

test('-D comes before properties files, and a later file before an earlier one', async () => {
  const files = ['a=1\nb=1\nc=1', 'a=2\nb=2'].flatMap((text) => ['--properties', temporary('a.properties', text)]);
  const rules = rulesFile({ set: '@Something(someProperty = "{{a}}{{b}}{{c}}")' });
  const { stdout } = await cli(['apply', sampleJar, rules, '-Da=x=y', ...files, '--dry-run', '--json']);
  expect(jsonLines(stdout)[0].new).toBe('@com.acme.Something(someProperty = "x=y21")');
});

test('properties are read as java.util.Properties reads them', async () => {
  const lines = [
    '# c',
    '! c \\',
    'a=1',
    ' b : 2 ',
    'c 3',
    'd',
    'e\\ f\\=g=\\u00e9\\t\\x',
    'h=one\\',
    '   two',
    'i==j',
    'k=#',
    'a=again',
    'l=\\\\',
    'm=C:\\dir',
    '\tn\f=\f4',
    'o=\\',
  ];
  const text = lines.join('\r\n');
  const theirs = Object.fromEntries(
    (await judge.ask('properties', text)).split('\x01').map((pair) => pair.split('\0')),
  );
  const { values } = await loadVariables({ properties: temporary('a.properties', text) });
  const ours = [...values].flatMap(([name, value]) => (name.startsWith('env.') ? [] : [[name, value()]]));
  expect(Object.fromEntries(ours)).toEqual(theirs);
});

test('a -D that no rule uses earns a warning, since a default would hide the mistake', async () => {
  const { stderr } = await cli([
    'apply',
    sampleJar,
    rulesFile({ set: '@Retry(attempts = {{tries:3}})' }),
    '-Dtires=5',
    '--dry-run',
  ]);
  expect(stderr).toBe('warning[unused-variable]: no rule uses {{tires}}; did you mean `tries`?\n');
});
