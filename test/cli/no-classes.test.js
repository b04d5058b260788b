// An input without a class is most often a wrong path.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';
import { cli, sampleJar } from '../support/cli.js';
import { folderWith, temporary } from '../support/files.js';
import { craftZip } from '../support/zip.js';

const sources = folderWith({ 'p/A.java': 'class A {}' });

test.each([
  ['check', [sources]],
  ['check', [sampleJar, sources]],
  ['inspect', [sources]],
  ['diff', [sources, sources]],
  ['generate', [sources, '--for-enum', '**', '--allow-no-match', '--dry-run']],
  ['remove', [sources, 'Deprecated', '--allow-no-match', '--dry-run']],
])('%s warns, and fails under --strict unless the warning is allowed', async (name, args) => {
  const warning = expect.stringContaining(`warning[no-classes]: there is no class file in this input, only sources`);
  expect(await cli([name, ...args, '--strict'])).toMatchObject({ code: 2, stderr: warning });
  expect(await cli([name, ...args, '--strict', '--allow', 'no-classes'])).toMatchObject({ code: 0, stderr: warning });
});

const lib = folderWith({ 'app.jar': readFileSync(sampleJar) });

test.each([
  ['an empty folder', folderWith({}), {}, /is the path right/],
  ['a JAR of resources', temporary('a.jar', craftZip([{ name: 'a.txt' }])), {}, /is the path right/],
  ['files that are only named like classes', folderWith({ 'A.class': 'version 1' }), {}, /is the path right/],
  ['an image', folderWith({ 'oci-layout': '{}' }), {}, /unpack/],
  ['archives that stay closed', lib, { nested: false }, /were not opened/],
])('%s draws the warning', async (_, source, options, hint) => {
  const warnings = (await check(source, options)).diagnostics.filter(({ severity }) => severity === 'warning');
  expect(warnings).toMatchObject([{ code: 'no-classes', source, message: expect.stringMatching(hint) }]);
});

test('classes in a nested archive count, and generating needs none', async () => {
  const generate = ['generate', folderWith({}), '--source', '@Retention(RUNTIME) @interface G {}', '--in-place'];
  for (const args of [['check', lib], generate])
    expect(await cli([...args, '--strict'])).toMatchObject({ code: 0, stderr: '' });
});
