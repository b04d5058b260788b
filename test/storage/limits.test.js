// Archives that are damaged, past a limit, or in a form that Java does not read.
import { describe, expect, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { expectRefusal } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { changedEntries, craftZip } from '../support/zip.js';
import { classes, codes, edit, entries, rule } from '../support/small-app.js';

const jar = craftZip(entries());
const nest = (depth) => (depth ? craftZip([{ name: 'inner.jar', content: nest(depth - 1) }]) : jar);
const withC = (options) =>
  craftZip(entries().map((entry) => (entry.name === 't/C.class' ? { ...entry, ...options } : entry)));
const boot = craftZip([{ name: 'lib.jar', content: jar, method: 0 }, ...entries()]);
const huge = Array.from({ length: 140 }, (_, index) => ({ name: `C${index}.class`, lie: { size: 60 << 20 } }));

describe('refusals', () => {
  test.concurrent.each([
    ['nesting of 9', nest(9), 'limit-exceeded', 'deeper than the limit of 8'],
    ['a class over 64 MiB', withC({ lie: { size: (64 << 20) + 1 } }), 'limit-exceeded', 'limit of 64 MiB'],
    [
      'an entry that inflates beyond its size',
      withC({ lie: { size: 20 } }),
      'limit-exceeded',
      'beyond its declared size of 20',
    ],
    ['an entry that falls short of its size', withC({ lie: { size: 9999 } }), 'damaged-archive', 'declares 9999'],
    [
      'too much in nested archives',
      craftZip([{ name: 'a.jar', content: craftZip(huge) }]),
      'limit-exceeded',
      'limit of 8 GiB',
    ],
    ['overlapping entries', withC({ lie: { offset: 0 } }), 'damaged-archive', 'overlaps'],
    ['a wrong CRC', withC({ lie: { crc: 1 } }), 'damaged-archive', /should be 00000001[^]*t\/C\.class/],
    ['a wrong CRC of a stored class', withC({ method: 0, lie: { crc: 1 } }), 'damaged-archive', 'should be 00000001'],
    [
      'a wrong CRC of a stored JAR',
      craftZip([{ name: 'lib.jar', content: jar, method: 0, lie: { crc: 1 } }]),
      'damaged-archive',
      'should be 00000001',
    ],
    ['data that is not deflated', withC({ data: Buffer.alloc(40, 0xff) }), 'damaged-archive', 'cannot be inflated'],
    ['an encrypted class', withC({ flags: 1 }), 'unsupported-archive', 'encrypted'],
    ['an unknown method', withC({ method: 12 }), 'unsupported-archive', 'method 12 (bzip2)'],
    ['a split archive', craftZip(entries({ lie: { offset: 4 } }), { disk: 1 }), 'unsupported-archive', 'split archive'],
    ['a truncated archive', jar.subarray(0, -30), 'damaged-archive', 'truncated'],
    [
      'an archive cut off behind a nested one',
      boot.subarray(0, boot.indexOf(jar) + jar.length),
      'damaged-archive',
      'truncated',
    ],
    [
      'a truncated nested archive',
      craftZip([...entries(), { name: 'a.jar', content: jar.subarray(0, 200) }]),
      'damaged-archive',
      '--no-nested',
    ],
  ])('%s', (_, archive, code, message) =>
    expectRefusal(['set', temporary('app.jar', archive), rule.set], 2, code, message),
  );
});

test('nesting of 8 works', async () => {
  expect((await edit(nest(8))).changes).toHaveLength(1);
});

test('an entry that need not be opened is just copied', async () => {
  const odd = [{ flags: 1 }, { method: 93 }, { lie: { crc: 1 } }].flatMap((options, index) => [
    { name: `data${index}.bin`, content: 'data', ...options },
    { name: `u/Other${index}.class`, content: classes['t/Main.class'], ...options },
  ]);
  const { before, after } = await edit(craftZip([...odd, ...entries()]), { ...rule, on: 't.C' });
  expect(changedEntries(before, after)).toEqual(['t/C.class']);
});

test('inspect says which nested archive it passed over', async () => {
  const result = await inspect(craftZip([...entries(), { name: 'a.jar', content: jar.subarray(0, 200) }]), {
    on: 't.C',
  });
  expect([result.annotations.length, codes(result)]).toEqual([1, ['warning damaged-archive']]);
});
