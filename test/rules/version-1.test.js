// The promise that a stored rules file opens in every later release.
import { createHash } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadRules } from '../../src/index.ts';
import { cli } from '../support/cli.js';
import { filesIn, folderWith, projectPath, temporary } from '../support/files.js';
import { javap } from '../support/javap.js';
import { judge } from '../support/judge.js';
import { sideOf, visible } from '../support/twin.js';

const fixture = projectPath('test/fixtures/version-1');
const data = parse(readFileSync(join(fixture, 'rules.yaml'), 'utf8'));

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

// Do not update these hashes. A new key is tested with a rules file of its own.
test('the fixture is unchanged', () => {
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
  expect(Object.entries(filesIn(fixture)).map(([name, bytes]) => [name, sha256(bytes)])).toEqual([
    ['FromFile.java', '66f43a370e25cfc4fe542ab31a03a354acb5f90a149f6f45b2a715abd942ab7c'],
    ['rules.yaml', '3b507ffad065702562ae41ef0881e2901d7330a6e08db4d3a5aed18836753158'],
  ]);
});

test('every key of the fixture is still accepted, and an unknown key is not', async () => {
  await expect(loadRules(join(fixture, 'rules.yaml'))).resolves.toMatchObject({ rules: { length: data.rules.length } });
  const unknown = temporary('rules.json', JSON.stringify({ ...data, rules: [{ ...data.rules[0], unheardOf: true }] }));
  await expect(loadRules(unknown)).rejects.toThrow(/unheardOf/);
});
