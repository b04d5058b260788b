// Edits JARs at and over 4 GiB, and has the JDK read them back. It needs 9 GB of temporary space.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launcher } from '../support/cli.js';
import { folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

const classes = await judge.compile(`@Retention(RUNTIME) @interface A { String value(); } @A("old") class C {}
  class Main { public static void main(String[] a) { System.out.print(C.class.getAnnotation(A.class).value().length()); } }`);
const value = 'x'.repeat(5000);
const rules = [{ set: `@A("${value}")` }, { generate: 'package fresh; @Retention(RUNTIME) @interface G {}' }];
const rulesFile = temporary('rules.json', JSON.stringify({ version: 1, rules }));

async function editAndReadBack(title, fillerBytes, order) {
  const [filler, input, output] = [folderWith({ 'filler.bin': '' }), temporary('huge.jar'), temporary('edited.jar')];
  truncateSync(join(filler, 'filler.bin'), fillerBytes);
  writeFileSync(join(filler, 'last.txt'), 'last');
  const parts = {
    classes: ['-C', classes, 't'],
    filler: ['-C', filler, 'filler.bin'],
    last: ['-C', filler, 'last.txt'],
  };
  await judge.ask('jar', '--create', '--no-compress', '--file', input, ...order.map((part) => parts[part]));
  execFileSync(process.execPath, ['--max-old-space-size=64', launcher, 'apply', input, rulesFile, '-o', output]);
  const [before, after] = [input, output].map((path) => statSync(path).size);
  assert.ok(after > 2 ** 32);

  const lines = async (path) => (await judge.ask('ZipFile', path)).trim().split('\n');
  const [old, next] = [await lines(input), await lines(output)];
  assert.deepEqual(
    next.filter((line) => !old.includes(line)).map((line) => line.split('\t')[0]),
    ['t/C.class', 'fresh/', 'fresh/G.class'],
  );
  assert.equal(next.length, old.length + 2);
  assert.equal((await judge.ask('JarInputStream', output, '0')).trim().split('\n').length, next.length - 1);
  assert.equal(await judge.run(output), String(value.length));
  console.log(`${title}: ${before} bytes became ${after}, and the JDK reads every entry`);
  for (const path of [filler, input, output]) rmSync(path, { recursive: true });
  return before;
}

await editAndReadBack('classes behind 4 GiB', 2 ** 32 + 1e8, ['filler', 'classes', 'last']);
assert.ok(
  (await editAndReadBack('an edit that crosses 4 GiB', 2 ** 32 - 4000, ['classes', 'filler', 'last'])) < 2 ** 32,
);
console.log('2 passed, 0 failed');
