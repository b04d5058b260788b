import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { expectRefusal } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { craftZip } from '../../support/zip.js';
import { classes, codes, entries, manifest, rule } from '../../support/small-app.js';

const jar = craftZip(entries());
const launcher = (mainClass) => craftZip([{ ...manifest, content: `Main-Class: ${mainClass}\r\n\r\n` }]);
const quarkusLauncher = launcher('io.quarkus.bootstrap.runner.QuarkusEntryPoint');
const data = 'quarkus-app/quarkus/quarkus-application.dat';
const targetWith = (files) => folderWith({ [data]: '', 'quarkus-app/quarkus-run.jar': quarkusLauncher, ...files });
const warningsOf = async (input) => (await rewrite(input, rule, { dryRun: true })).diagnostics;
const staleAt = (source) => [
  {
    code: 'stale-index',
    source: expect.stringContaining(source),
    message: expect.stringMatching(/^the edit to t\.C may have no effect: Quarkus.*`mvn quarkus:build`/),
  },
];

test.each([
  ['quarkus-app/app/a.jar', 'quarkus-app/app/a.jar'],
  ['quarkus-app/lib/main/a.jar', 'quarkus-app/lib/main/a.jar'],
  ['quarkus-app/quarkus/transformed-bytecode.jar', 'quarkus-app/quarkus/transformed-bytecode.jar'],
  ['quarkus-app/lib/main/a.jar', 'quarkus-app/lib'],
  ['quarkus-app/app/a.jar', 'quarkus-app'],
  ['quarkus-app/app/a.jar', '.'],
])('%s, given as %s, draws one warning', async (place, input) => {
  expect(await warningsOf(join(targetWith({ [place]: jar }), input))).toMatchObject(staleAt('quarkus-application.dat'));
});

test.skipIf(process.platform === 'win32')('so does a link to a JAR of the application', async () => {
  const link = temporary('link.jar');
  symlinkSync(join(targetWith({ 'quarkus-app/app/a.jar': jar }), 'quarkus-app/app/a.jar'), link);
  expect(await warningsOf(link)).toMatchObject(staleAt('quarkus-application.dat'));
});

test('so does an application in a ZIP, and an uber-JAR', async () => {
  const zip = craftZip([{ name: data }, { name: 'quarkus-app/app/a.jar', content: jar }]);
  expect(await warningsOf(zip)).toMatchObject(staleAt(data));
  const generated = ['io/quarkus/runner/ApplicationImpl.class', 't/C_Bean.class'];
  const uber = craftZip([...entries(), ...generated.map((name) => ({ name, content: classes['t/Main.class'] }))]);
  expect(await warningsOf(uber)).toMatchObject(staleAt('ApplicationImpl'));
});

test.each([
  ['a.jar', 'a.jar'],
  ['a.jar', '.'],
  ['quarkus-app/backup/a.jar', 'quarkus-app/backup/a.jar'],
])('%s, given as %s, is no part of the application', async (place, input) => {
  expect(await warningsOf(join(targetWith({ [place]: jar }), input))).toEqual([]);
});

test('quarkus-run.jar points to its folder, also where the edit fails', async () => {
  const input = join(targetWith({ 'quarkus-app/app/a.jar': jar }), 'quarkus-app/quarkus-run.jar');
  const advice = /warning\[launcher-only\].*application in \S+quarkus-app; give that folder/s;
  await expectRefusal(['remove', input, 'A'], 1, 'no-match', advice);
  await expectRefusal(['remove', input, 'A', '--allow-no-match', '--strict'], 2, 'strict', advice);
});

test('a launcher is known by its main class, wherever it is', async () => {
  const codesOf = async (input) => codes(await rewrite(input, { remove: 'A' }, { allowNoMatch: true }));
  expect(await codesOf(quarkusLauncher)).toContain('warning launcher-only');
  expect(await codesOf(launcher('t.Main'))).not.toContain('warning launcher-only');
});
