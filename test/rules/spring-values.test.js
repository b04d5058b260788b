// Values as Spring users keep them. `test/real/frameworks/spring-profiles.test.js` has Boot itself judge the profiles.
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const type = `enum Color { RED, BLUE }
  ${visible()} A { String value() default ""; String[] list() default "x"; int[] ports() default {}; Color[] colors() default {}; }`;
const classes = await judge.compile(`${type} @A class C {}`);

/** The text of the annotation after `set`, and the diagnostics. `files` are the files of values, by name. */
async function resultOf(set, files, options) {
  const folder = folderWith(files);
  const properties = Object.keys(files).map((name) => join(folder, name));
  const { changes, diagnostics } = await rewrite(
    classes,
    { set },
    { properties, output: temporary('out'), ...options },
  );
  return [
    changes[0].new.text.slice('@t.A'.length),
    ...diagnostics.map(({ severity, message }) => `${severity}: ${message}`),
  ];
}

describe('lists', () => {
  twin(
    'a list fills an array',
    `${type} record R(@A«¦(list = {"a,b", "c"}, ports = {1, 80, 443}, colors = Color.BLUE)» int n) {}
     class C implements Comparable<C> {
       @A«¦(list = {"a,b", "c"}, ports = {1, 80, 443}, colors = Color.BLUE)» public int compareTo(C other) { return 0; } }`,
    { set: '@A(list = {{origins}}, ports = {1, {{app.ports}}}, colors = {{colors}})' },
    { properties: temporary('v.yml', 'origins: ["a,b", c]\napp:\n  ports:\n    - 80\n    - 443\ncolors: [BLUE]') },
  );

  test.each([
    [{ 'a.yml': 'v: []' }, '{}'],
    [{ 'a.json': '{"v": ["1", 2]}' }, '{"1", "2"}'],
    [{ 'a.properties': 'v[1]=b\nv[0]=a' }, '{"a", "b"}'],
    [{ 'a.yml': 'v: a,b' }, '{"a,b"}'],
    [{ 'a.yml': 'v: [a, b, c]', 'b.yml': 'v: [d]' }, '{"d"}'],
    [{ 'a.yml': 'v: [a, b]', 'b.yml': 'v: []' }, '{}'],
    [{ 'a.yml': 'v: [a, b]', 'b.properties': 'v=c' }, '{"c"}'],
    [{ 'a.properties': 'v=c', 'b.yml': 'v: [a, b]' }, '{"a", "b"}'],
  ])('%j gives %s', async (files, items) => {
    expect(await resultOf('@A(list = {{v:unused}})', files)).toEqual([`(list = ${items})`]);
  });

  test('the items that -D gives count as used', async () => {
    expect(await resultOf('@A(list = {{v}})', {}, { variables: { 'v[0]': 'a' } })).toEqual(['(list = {"a"})']);
  });

  test.each([
    ['@A(list = {{v}})', 'v: [a, {b: c}]', '`v[1]` is missing, or is not one value'],
    ['@A(list = {{v}})', 'v: [[]]', '`v[0]` is missing'],
    ['@A(ports = {{v}})', 'v: [1, x]', '"x" is not one value of type int'],
    ['@A({{v}})', 'v: [a]', 'is a list'],
  ])('%s with %s is refused', (set, text, message) =>
    expect(resultOf(set, { 'a.yml': text })).rejects.toThrow(message),
  );
});

describe('profiles', () => {
  const documents = 'v=base\n#---\nspring.config.activate.on-profile=test\nv=test-only\n';
  const valueOf = (files, profile) => resultOf('@A({{v}})', files, { profile });

  test('a properties file gives the documents of the profile, and without one those of none', async () => {
    expect(await valueOf({ 'a.properties': documents })).toEqual(['("base")']);
    expect(await valueOf({ 'a.properties': documents }, 'test')).toEqual(['("test-only")']);
  });

  test('a comment beside the separator joins two documents, as in Boot, with a warning', async () => {
    const joined = { 'a.properties': documents.replace('#---', '#---\n# for tests') };
    expect(await resultOf('@A({{v:none}})', joined)).toEqual([
      '("none")',
      expect.stringMatching(/^warning: .*comment/),
    ]);
  });

  test('profiles are not worked out for a file without conditions', async () => {
    expect(await valueOf({ 'a.properties': 'spring.profiles.active=${P:dev}\n#---\nv=2' })).toEqual(['("2")']);
  });

  test('nothing stays of a list or a value that a later document replaces', async () => {
    const files = { 'a.yml': 'a: [x, y]\nb: one\n---\nspring.config.activate.on-profile: p\na: [z]\nb: [two]' };
    expect(await resultOf('@A("{{a[1]:none}} {{b[0]}}")', files, { profile: 'p' })).toEqual(['("none two")']);
    await expect(resultOf('@A("{{b}}")', files, { profile: 'p' })).rejects.toThrow('is a list');
  });

  test.each([
    [{ 'a-prod.yml': 'v: prod', 'a.yml': 'v: base' }, /wins over this file/],
    [{ 'a.yml': 'v: base', 'a-prod.yml': 'v: prod', 'a-dev.yml': 'v: dev' }, /a-dev.yml is read too/],
  ])('%j draws a warning', async (files, message) => {
    expect((await valueOf(files, 'prod')).slice(1)).toEqual([expect.stringMatching(message)]);
  });

  test('a misspelt profile draws a warning', async () => {
    expect(await valueOf({ 'a.properties': documents }, 'tset')).toEqual([
      '("base")',
      expect.stringMatching(/^warning: .*did you mean `test`/),
    ]);
  });

  test("a profile's own file draws a warning until it is given", async () => {
    const files = { 'a.yml': 'v: base', 'a-prod.yml': 'v: prod' };
    const properties = join(folderWith(files), 'a.yml');
    expect(await resultOf('@A({{v}})', {}, { properties, profile: 'prod' })).toEqual([
      '("base")',
      `warning: Spring Boot would also read ${join(dirname(properties), 'a-prod.yml')}; give it with another --properties`,
    ]);
    expect(await valueOf(files, 'prod')).toEqual(['("prod")']);
  });

  test.each([
    [{ 'a.yml': 'v: a\n---\nv: b' }, undefined, '--profile'],
    [{ 'a.yml': 'v: a\n---\nspring.profiles: x\nv: b' }, 'x', 'no longer accepts'],
    [{ 'a.yml': 'v: a\n---\nspring.config.activate.on-profile: a & b | c' }, 'a', 'not a profile expression'],
    [{ 'a.properties': `spring.profiles.active=\${ENV}\n${documents}` }, undefined, 'placeholder'],
    [{ 'a.yml': 'spring.profiles.include: ${MORE}' }, 'default', 'placeholder'],
    [{}, 'x', 'needs a name, and a file'],
  ])('%j with the profile %s is refused', (files, profile, message) =>
    expect(valueOf(files, profile)).rejects.toThrow(message),
  );
});

test.each([
  ['a.yml', 'app: {basePath: /prod}', 'app.basePath'],
  ['a.properties', 'app.base_path=/prod', 'app.base_path'],
  ['a.env', 'APP_BASE_PATH=/prod', 'APP_BASE_PATH'],
  ['a.env', 'APP_BASEPATH=/prod', 'APP_BASEPATH'],
  ['a.properties', 'app.base.path=/prod', undefined],
])('%s with %s has another spelling of a name', async (name, text, other) => {
  const warnings = other ? [expect.stringMatching(new RegExp(`^warning: .*has \`${other}\``))] : [];
  expect(await resultOf('@A({{app.base-path:/dev}})', { [name]: text })).toEqual(['("/dev")', ...warnings]);
});

test('a later file with another spelling draws a warning, unless a profile lets it win', async () => {
  const files = { 'a.yml': 'base-path: /dev', 'b.yml': 'basePath: /prod' };
  expect(await resultOf('@A({{base-path}})', files)).toEqual([
    '("/dev")',
    expect.stringMatching(/^warning: .*an earlier value/),
  ]);
  expect(await resultOf('@A({{base-path}})', files, { profile: 'default' })).toEqual(['("/prod")']);
});

test('a placeholder stays, with a note if it names a key of the same file', async () => {
  const files = { 'a.yml': 'host: h\nurl: ${host:none}/${port}\nunused: ${host}', 'b.yml': 'port: 1' };
  expect(await resultOf('@A({{url}})', files)).toEqual([
    '("${host:none}/${port}")',
    expect.stringMatching(/^note: \{\{url\}\} has \$\{host\}/),
  ]);
});

test('a folder gives a value for each file, as Kubernetes mounts them', async () => {
  const secrets = { password: 's3\r\ncret\n\n', 'db/user': 'ann\r\n', 'store.p12': Buffer.from([0xff, 0]) };
  const folder = folderWith(
    Object.fromEntries(Object.entries(secrets).map(([name, text]) => [`..2026/${name}`, text])),
  );
  symlinkSync('..2026', join(folder, '..data'));
  for (const name of ['password', 'db', 'store.p12']) symlinkSync(`..data/${name}`, join(folder, name));
  const valueOf = (text) => resultOf(`@A("${text}")`, {}, { properties: folder });
  expect(await valueOf('{{db.user}}:{{password}}')).toEqual([String.raw`("ann:s3\r\ncret\n")`]);
  await expect(valueOf('{{store.p12}}')).rejects.toThrow('not text in UTF-8');
});
