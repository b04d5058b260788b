// With stand-ins for the frameworks' annotations. The real processors are the judges in test/real.
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/index.ts';
import { filesIn, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { changedEntries, craftZip, entryAt } from '../../support/zip.js';
import { codes, edit } from '../../support/small-app.js';

const declared = (name, body = '', meta = '') => [
  `${name.replaceAll('.', '/')}.java`,
  `${meta} @Retention(RUNTIME) public @interface ${name.split('.').at(-1)} { ${body} }`,
];
const [component, onClass, value] = [
  'org.springframework.stereotype.Component',
  'org.springframework.boot.autoconfigure.condition.ConditionalOnClass',
  'org.springframework.beans.factory.annotation.Value',
];
const library = await judge.compile(
  Object.fromEntries([
    declared('org.springframework.stereotype.Indexed'),
    declared(component, '', '@Indexed'),
    declared(onClass, 'String[] name();'),
    declared(value, 'String value();'),
    declared('javax.inject.Named'),
    declared('javax.inject.Qualifier'),
    declared('org.atteo.classindex.IndexAnnotated'),
    declared('x.Role', '', `@${component}`),
  ]),
);
const classes = await judge.compile(
  `@${onClass}(name = "x.Old") class Auto {} @${component} @x.Role @javax.inject.Named class Bean { @${value}("a") int i; }
  class Plain {} @javax.inject.Qualifier @Retention(RUNTIME) @interface Blue {}
  @org.atteo.classindex.IndexAnnotated @Retention(RUNTIME) @interface Plugin {}`,
  { classpath: [library] },
);
const zipOf = (files) => craftZip(Object.entries(files).map(([name, content]) => ({ name, content })));
const jarWith = (files) => zipOf({ ...filesIn(classes), ...files });
const options = { classpath: [library] };
const staleIn = async (jar) =>
  (await check(temporary('app.jar', jar), options)).findings.map(({ code, target }) => `${code} ${target}`);

const metadata = 'META-INF/spring-autoconfigure-metadata.properties';
const components = 'META-INF/spring.components';
const named = 'META-INF/sisu/javax.inject.Named';
const loosen = { set: `@${onClass}(name = "x.Né")` };

describe.each([
  {
    file: metadata,
    rule: loosen,
    before: '#Date\r\nt.Auto=\r\nt.Auto.ConditionalOnClass : x.\\\r\n  Old\r\nu.B\\:=\\u00e9',
    after: '#Date\r\nt.Auto=\r\nt.Auto.ConditionalOnClass=x.N\\u00e9\r\nu.B\\:=\\u00e9\r\n',
    cure: 'add `t.Auto.ConditionalOnClass=x.N\\u00e9`',
  },
  {
    file: components,
    rule: { add: '@x.Role', on: 't.Plain' },
    before: `t.Bean=${component},javax.inject.Named\nu.B=x\n`,
    after: `t.Bean=${component},javax.inject.Named\nt.Plain=${component}\nu.B=x\n`,
    cure: '-Dspring.index.ignore=true',
  },
  {
    file: named,
    rule: { add: '@javax.inject.Named', on: 't.Plain' },
    before: 't.Bean # a comment\nu.B',
    after: 't.Bean # a comment\nt.Plain\nu.B\n',
    cure: 'add `t.Plain`',
  },
  { file: named, rule: { remove: '@javax.inject.Named' }, before: 't.Bean\n', after: '', cure: 'delete `t.Bean`' },
  {
    file: 'META-INF/annotations/t.Plugin',
    rule: { add: '@Plugin', on: 't.Plain' },
    before: 'u.B\n',
    after: 't.Plain\nu.B\n',
    cure: 'add `t.Plain`',
  },
])('$file, with $rule', ({ file, rule, before, after, cure }) => {
  const jar = jarWith({ [file]: before });

  test('changes in the lines of the class only', async () => {
    const result = await edit(jar, rule, { ...options, strict: true });
    expect(String(entryAt(result.after, file))).toBe(after);
    expect([await staleIn(jar), await staleIn(result.after)]).toEqual([[], []]);
  });

  test('if kept, draws a warning with the cure, and check finds it', async () => {
    const result = await edit(jar, rule, { ...options, keepIndexes: true });
    expect(result.diagnostics).toMatchObject([{ code: 'stale-index', message: expect.stringContaining(cure) }]);
    expect(await staleIn(result.after)).toEqual([expect.stringMatching(/^stale-index t\./)]);
  });
});

test.each([
  ['Boot reads a class that the processor never saw', { [metadata]: 'u.B=\n' }, loosen],
  ['another stereotype remains', { [components]: `t.Bean=${component}\n` }, { remove: `@${component}` }],
  ['it is not text', { 'META-INF/annotations/t.Plugin': '\0\0' }, { add: '@Plugin', on: 't.Plain' }],
])('an index stays, without a warning, where %s', async (_, files, rule) => {
  const { before, after, diagnostics } = await edit(jarWith(files), rule, options);
  expect(changedEntries(before, after)).toEqual([expect.stringMatching(/\.class$/)]);
  expect(diagnostics).toEqual([]);
});

test('a component stays listed while one of its annotations is not found', async () => {
  const { after } = await edit(jarWith({ [components]: `t.Bean=${component}\n` }), { remove: `@${component}` });
  expect(String(entryAt(after, components))).toBe(`t.Bean=${component}\n`);
});

test('Sisu lists a class for any qualifier', async () => {
  const { after } = await edit(jarWith({ [named]: 't.Bean\n' }), { add: '@Blue', on: 't.Plain' }, options);
  expect(String(entryAt(after, named))).toBe('t.Bean\nt.Plain\n');
});

describe('in a library of a Boot JAR', () => {
  const bootJar = (name, content) => zipOf({ [`BOOT-INF/classes/${name}`]: content, 'BOOT-INF/lib/a.jar': jarWith() });
  const withAot = bootJar('q/App__ApplicationContextInitializer.class', filesIn(classes)['t/Plain.class']);
  const warnings = async (jar, rule) => codes(await edit(jar, rule, options)).filter((code) => /stale/.test(code));

  test("a new component is hidden by the application's index", async () => {
    const jar = bootJar(components, `q.App=${component}\n`);
    expect(await warnings(jar, { add: '@x.Role', on: 't.Plain' })).toEqual(['warning stale-index']);
    expect(await warnings(jar, loosen)).toEqual([]);
  });

  test.each([
    [loosen, ['warning stale-index']],
    [{ remove: `@${value}` }, ['warning stale-index']],
    [{ set: `@${value}("b")` }, []],
  ])('AOT code and %j give %j', async (rule, expected) => {
    expect(await warnings(withAot, rule)).toEqual(expected);
  });
});
