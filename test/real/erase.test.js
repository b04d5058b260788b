// `--erase` on the classes of compilers that keep a copy of their own of each value.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { filesIn, temporary } from '../support/files.js';
import { editedJar, indexedJar } from '../support/indexed-jar.js';
import { judge } from '../support/judge.js';
import { kotlincs } from '../support/compilers/kotlin.js';
import { scala2, scala3 } from '../support/compilers/scala-and-groovy.js';
import { visible } from '../support/twin.js';
import { entryAt } from '../support/zip.js';

const declaration = `${visible()} A { String value(); }`;
const set = { set: '@t.A("new")' };
const warningsIn = ({ diagnostics }) =>
  diagnostics.filter(({ code }) => code === 'not-erased').map(({ message }) => message);

async function erased(compiler, source) {
  const classpath = [await judge.compile(declaration)];
  const classes = await compiler.compile(source, { classpath });
  return rewrite(classes, set, { erase: true, classpath, output: temporary('erased') });
}

test.each([
  [kotlincs[0], []],
  [kotlincs[1], ["the old value of @A(value) stays in Kotlin's metadata"]],
])('%s: the warning comes if the text stays', async (kotlinc, warnings) => {
  const result = await erased(kotlinc, 'package t\nclass C { @A("hunter2") fun run() {} }');
  expect(warningsIn(result)).toEqual(warnings);
  expect(readFileSync(join(result.written, 't/C.class')).includes('hunter2')).toBe(warnings.length > 0);
});

test.each([
  [scala2, [/stays in Scala's signature$/, /is also in .*C\.class$/]],
  [scala3, [/is also in .*C\.tasty$/, /is also in .*C\.tasty$/]],
])('%s has the values of a class and of those in it once more', async (scalac, warnings) => {
  const result = await erased(scalac, 'package t\n@A("hunter2") class C { @A("swordfish") class Inner }');
  expect(warningsIn(result)).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
  const classes = Object.keys(filesIn(result.written)).filter((name) => name.endsWith('.class'));
  expect(classes.filter((name) => /hunter2|swordfish/.test(readFileSync(join(result.written, name))))).toEqual([]);
});

test.each([false, true])('a Jandex index has the old value only with keepIndexes: %s', async (keepIndexes) => {
  const jar = await indexedJar(await judge.compile(`${declaration} @A("hunter2") class C {}`));
  const result = await editedJar(jar, set, { erase: true, keepIndexes });
  expect(entryAt(readFileSync(result.written), 'META-INF/jandex.idx').includes('hunter2')).toBe(keepIndexes);
  expect(warningsIn(result)).toEqual(keepIndexes ? [expect.stringMatching(/is also in .*jandex\.idx$/)] : []);
});
