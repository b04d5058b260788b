// The promise that a stored rules file opens in every later release.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { generationKeys, ruleKinds, ruleSetKeys } from '../../src/operations/rules/definition.ts';
import { rulesJsonSchema } from '../../src/operations/rules/json-schema.ts';
import { cli } from '../support/cli.js';
import { folderWith, projectPath, temporary } from '../support/files.js';
import { javap } from '../support/javap.js';
import { judge } from '../support/judge.js';
import { sideOf, visible } from '../support/twin.js';

const fixture = projectPath('test/fixtures/version-1');
const data = parse(readFileSync(join(fixture, 'rules.yaml'), 'utf8'));
const schema = JSON.parse(readFileSync(projectPath('rules.schema.json'), 'utf8'));

const source = `import lib.Named; import java.util.concurrent.TimeUnit;
  ${visible()} Conf { long[] sizes() default {}; String text() default ""; TimeUnit unit() default TimeUnit.«SECONDS¦DAYS»; }
  ${visible()} Old { String value(); } ${visible()} Start { int with(); } @interface Carrier { String[] texts(); }
  ${visible()} Stale { «¦int fresh() default 1;» }
  @Deprecated enum Color { RED, @Named("default") GREEN }
  «¦${visible()} FromText {} ${visible()} FromFile {} @Retention(RUNTIME) @FromText @interface ColorIs { Color value() default Color.GREEN; }»
  @Named("«¦given by default test {{braces}} \${spring}»") class Service implements Runnable {
    @Deprecated @Conf(sizes = {1«¦, 2»}) int f; @Deprecated @Conf(sizes = 1«, text = "x"¦») int other;
    @Conf(«text = "x"¦sizes = 99») public void run() {}
    «@Old("/api/users")¦@Conf(text = "/api/v2/users", sizes = 9)» void moved() {} }
  «@Carrier(texts = {"@FromFile", "@ColorIs(RED)"})¦@FromFile @ColorIs(Color.RED)» class Plain { @Start(with = 7) int n; }
  class Main { public static void main(String[] a) { System.out.print(new Plain().n); } }`;

test.each(['rules.yaml', 'rules.json'])('%s with every key of version 1 gives what javac gives', async (name) => {
  const library = await judge.compile({
    'lib/Named.java': '@Retention(RUNTIME) public @interface Named { String value(); }',
    'lib/Limits.java': 'public interface Limits { int MOST = 99; }',
  });
  const folder = folderWith({
    'rules.json': JSON.stringify(data, null, '\t'),
    'a.properties': 'size = 2\nname = overridden',
  });
  cpSync(fixture, folder, { recursive: true });
  cpSync(library, join(folder, 'lib'), { recursive: true });
  const [before, expected] = await Promise.all(
    [0, 1].map((side) => judge.compile(sideOf(source, side), { classpath: [library] })),
  );
  const edited = temporary('edited');
  const args = [
    'apply',
    before,
    join(folder, name),
    '-D',
    'name=given',
    '--properties',
    join(folder, 'a.properties'),
    '--strict',
    '-o',
    edited,
  ];
  expect(await cli(args, { env: { STAGE: 'test' } })).toMatchObject({ code: 0 });
  expect(await javap(judge, edited)).toEqual(await javap(judge, expected));
  expect(await judge.reflect(edited, [library])).toEqual(await judge.reflect(expected, [library]));
  expect(await judge.run([edited, library])).toBe('7');
});

test('the file does use every key', () => {
  const kinds = { ...ruleKinds, transform: {} };
  const defined = [ruleSetKeys, generationKeys, ...Object.values(kinds)].flatMap(Object.keys);
  const used = [
    data,
    ...data.rules,
    ...data.rules.map(({ generate }) => generate).filter((each) => typeof each === 'object'),
  ].flatMap(Object.keys);
  expect(new Set(used)).toEqual(new Set(defined));
});

test('the shipped schema is the generated one', () => {
  expect(schema, 'run `node scripts/write-schema.js`').toEqual(rulesJsonSchema());
});

test('the schema accepts what we accept, and rejects what we reject', () => {
  const isValid = new Ajv().compile(schema);
  const samples = ['rules.yaml', 'generate.yaml'].map((name) =>
    parse(readFileSync(projectPath(`samples/${name}`), 'utf8')),
  );
  expect([data, ...samples].map((each) => isValid(each))).toEqual([true, true, true]);
  const wrong = [
    { set: 'A', onn: 'B' },
    { unset: 'A' },
    { set: 'A', remove: 'B' },
    { remove: 'A', kind: 'feild' },
    { remove: 'A', on: [] },
  ];
  expect(
    [{ version: 2, rules: [] }, ...wrong.map((rule) => ({ version: 1, rules: [rule] }))].filter((each) =>
      isValid(each),
    ),
  ).toEqual([]);
});
