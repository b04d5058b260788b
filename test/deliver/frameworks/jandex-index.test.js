// What needs no Jandex to judge it; test/real/frameworks/jandex.test.js has the rest.
import { expect, test } from 'vitest';
import { readIndex } from '../../../src/deliver/frameworks/jandex/format/read-index.ts';
import { check } from '../../../src/index.ts';
import { soundIndexes } from '../../fuzz/jandex.js';
import { craftZip, entryAt } from '../../support/zip.js';
import { classes, edit } from '../../support/small-app.js';

const name = 'META-INF/jandex.idx';
const index = soundIndexes([classes['t/C.class']]).at(-1);
const under = (prefix) => Object.entries(classes).map(([path, content]) => ({ name: prefix + path, content }));
const staleIn = async (jar) => (await check(jar)).findings.filter(({ code }) => code === 'stale-index');

test.each([
  ['', name],
  ['BOOT-INF/classes/', name],
  ['WEB-INF/classes/', `WEB-INF/classes/${name}`],
  ['', `META-INF/versions/11/${name}`],
])('classes under "%s" are followed by %s', async (prefix, path) => {
  const { after, diagnostics } = await edit(craftZip([...under(prefix), { name: path, content: index }]));
  expect(diagnostics).toEqual([]);
  expect(await staleIn(after)).toEqual([]);
  const edited = under(prefix).map((entry) => ({ ...entry, content: entryAt(after, entry.name) }));
  expect(await staleIn(craftZip([...edited, { name: path, content: index }]))).toMatchObject([
    { message: expect.stringContaining('has other values for') },
  ]);
});

test('every cut of an index is found to be damaged', () => {
  for (let length = 0; length < index.length; length++)
    expect(() => readIndex(index.subarray(0, length))).toThrow('damaged');
});

test('a small index that claims a huge table is over the limit', () => {
  expect(() => readIndex(Buffer.from('babe1f150d000000000000000000ffffff7f00', 'hex'))).toThrow('20,000,000 parts');
});
