// Every form of ZIP file: the edit works, and all else keeps its bytes.
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import JSZip from 'jszip';
import { describe, expect, test } from 'vitest';
import { check, inspect } from '../../src/index.ts';
import { cli, run } from '../support/cli.js';
import { filesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { changedEntries, craftZip, entryAt, rawEntries } from '../support/zip.js';
import {
  classes,
  edit,
  entries,
  expectReadable,
  folder,
  manifest,
  rule,
  source,
  zipFromJava,
} from '../support/small-app.js';

const script = Buffer.from('#!/bin/sh\nexec java -jar "$0" "$@"\n');
const generate = { generate: 'package fresh.deep; @Retention(RUNTIME) public @interface G {}' };

function zipFromJszip(options) {
  const zip = new JSZip();
  for (const { name, content } of [manifest, ...entries()])
    zip.file(name, content, { unixPermissions: 0o751, comment: 'c' });
  return zip.generateAsync({ type: 'nodebuffer', platform: 'UNIX', comment: 'made by jszip', ...options });
}

const crafted = (each, whole) => () => craftZip([manifest, ...entries(each)], whole);

describe.each([
  ['jar', async () => readFileSync(await judge.jar(folder))],
  ['jar without compression', async () => readFileSync(await judge.jar(folder, '--no-compress'))],
  ['ZipOutputStream', () => zipFromJava([manifest, { name: 't/' }, ...entries()])],
  ['jszip, stored', () => zipFromJszip({})],
  ['jszip, streamed', () => zipFromJszip({ compression: 'DEFLATE', streamFiles: true })],
  ['data descriptors without a signature', crafted({ descriptor: 'bare' })],
  ['ZIP64 fields on small entries', crafted({ zip64: true, extra: Buffer.from([0xfe, 0xca, 0, 0]) })],
  // JDK 17 streams no such entry, edited or not.
  ['ZIP64 data descriptors', crafted({ zip64: true, descriptor: 'signed' }), { stream: false }],
  ['a ZIP64 end record', crafted({}, { zip64: true })],
  ['padding after the end record', crafted({}, { trailing: Buffer.alloc(9) })],
  ['a launch script, relative offsets', crafted({}, { prefix: script })],
  ['a launch script, absolute offsets', crafted({}, { prefix: script, absolute: true })],
  [
    'a launch script, absolute offsets and ZIP64',
    crafted({ zip64: true }, { prefix: script, absolute: true, zip64: true }),
  ],
  ['a launch script, relative offsets and ZIP64', crafted({}, { prefix: script, zip64: true }), { jszip: false }],
])('%s', (_, make, readers) => {
  test('only the edited entry changes', async () => {
    const { output, before, after } = await edit(await make());
    expect(changedEntries(before, after)).toEqual(['t/C.class']);
    await expectReadable(output, readers);
    expect(await judge.run(output)).toBe('a new value');

    const [old, next] = [before, after].map((zip) => rawEntries(zip).find(({ name }) => name === 't/C.class'));
    const kept = ({ central }) => [
      central.subarray(4, 8),
      central.subarray(10, 16),
      central.subarray(28, 42),
      central.subarray(-4),
    ];
    if (old.central.readUInt32LE(24) !== 0xffffffff) expect(kept(next)).toEqual(kept(old));
    const around = (zip) => [
      zip.subarray(0, rawEntries(zip)[0].start),
      zip.subarray(zip.lastIndexOf('PK\x05\x06') + 20),
    ];
    expect(around(after)).toEqual(around(before));
  });

  test('an injected class comes last, with its folders', async () => {
    const { output, before, after } = await edit(await make(), generate);
    expect(changedEntries(before, after)).toEqual(['fresh/', 'fresh/deep/', 'fresh/deep/G.class']);
    await expectReadable(output, readers);
  });

  test('an edit that changes nothing gives the same file', async () => {
    const { before, after } = await edit(await make(), { set: '@A("old")' });
    expect(after).toEqual(before);
  });
});

test.each([false, true])(
  'a JAR behind a launch script still runs as a command (absolute offsets: %s)',
  async (absolute) => {
    const input = temporary('app.jar', crafted({}, { prefix: script, absolute })());
    chmodSync(input, 0o755);
    const { output } = await edit(input);
    expect(statSync(output).mode & 0o777).toBe(0o755);
    const env = { PATH: join(judge.home, 'bin') + delimiter + process.env.PATH };
    expect(await run(output, [], { env })).toMatchObject({ code: 0, stdout: 'a new value' });
  },
);

describe('many entries', () => {
  const filler = (count) => Array.from({ length: count }, (_, index) => ({ name: `r${index}`, method: 0 }));

  test('with ZIP64', async () => {
    const { output, before, after } = await edit(await zipFromJava([...filler(66_000), ...entries()]));
    expect(changedEntries(before, after)).toEqual(['t/C.class']);
    await expectReadable(output, { jszip: false });
  });

  test.each([
    ['with a wrapped count', 66_000, rule, ['t/C.class']],
    ['when an injected entry crosses the line', 65_531, generate, ['fresh/', 'fresh/deep/', 'fresh/deep/G.class']],
  ])('%s', async (_, count, rules, changed) => {
    const { output, before, after } = await edit(craftZip([...filler(count), ...entries()]), rules);
    expect(changedEntries(before, after)).toEqual(changed);
    expect(after.includes('PK\x06\x06')).toBe(true);
    expect(Object.keys((await JSZip.loadAsync(after)).files)).toHaveLength(rawEntries(after).length);
    await expectReadable(output, { jszip: false });
  });
});

test('odd names stay as they are, in their order, and nothing is extracted', async () => {
  const odd = ['same.txt', 'same.txt', 'SAME.txt', '../../escape.txt', '/absolute', Buffer.from([0x63, 0xe9, 0xff])];
  const twice = { name: 't/C.class', content: classes['t/C.class'] };
  const { output, before, after } = await edit(
    craftZip([...odd.map((name, index) => ({ name, content: `${index}` })), ...entries(), twice]),
  );
  expect(changedEntries(before, after)).toEqual(['t/C.class', 't/C.class']);
  expect(Object.keys(filesIn(join(output, '..')))).toEqual(['out.jar']);
});

test('an injected entry takes its time from the archive, or from SOURCE_DATE_EPOCH', async () => {
  const input = temporary('app.jar', crafted()());
  const timeWith = async (env) => {
    const output = temporary('out.jar');
    await cli(['generate', input, '--source', generate.generate, '-o', output], { env: { TZ: 'Asia/Tokyo', ...env } });
    return (await JSZip.loadAsync(readFileSync(output))).file('fresh/deep/G.class').date.toISOString();
  };
  expect(await timeWith({ SOURCE_DATE_EPOCH: '' })).toBe('2017-01-01T12:00:00.000Z');
  expect(await timeWith({ SOURCE_DATE_EPOCH: '1000000000' })).toBe('2001-09-09T01:46:40.000Z');
});

test('every version of a class in a multi-release JAR is edited', async () => {
  const newer = await judge.compile(source.replace('"old"', '"old in 11"'), { options: ['--release', '11'] });
  const base = await judge.compile(source, { options: ['--release', '8'] });
  const jar = temporary('app.jar');
  await judge.ask('jar', '--create', '--file', jar, '-C', base, '.', '--release', '11', '-C', newer, 't/C.class');
  const { output, before, after } = await edit(jar, { ...rule, on: 't.C' });
  expect(changedEntries(before, after)).toEqual(['t/C.class', 'META-INF/versions/11/t/C.class']);
  expect([await judge.run(jar), await judge.run(output)]).toEqual(['old in 11', 'a new value']);
  expect((await inspect(entryAt(after, 't/C.class'))).annotations).toMatchObject([
    { values: { value: 'a new value' } },
  ]);
});

test('each version of a class is checked against the version of the annotation that it loads', async () => {
  const version = async (type, prefix) =>
    Object.entries(
      filesIn(await judge.compile(source.replace('String value', `${type} value`).replace('"old"', '1'))),
    ).map(([name, content]) => ({ name: prefix + name, content }));
  const jar = craftZip([
    { ...manifest, content: 'Multi-Release: true\r\n\r\n' },
    ...(await version('int', '')),
    ...(await version('long', 'META-INF/versions/11/')),
  ]);
  const { output, changes } = await edit(jar, { set: '@A(2)' });
  expect(changes.map((change) => change.new.text)).toEqual(['@t.A(2)', '@t.A(2L)']);
  expect(await judge.run(output)).toBe('2');
  expect((await check(output)).findings).toEqual([]);
});

test.each([
  ['a data descriptor that only the local header announces', (zip, central) => (zip[central + 8] &= ~8)],
  ['a data descriptor with a wrong CRC', (zip, _, local) => (zip[zip.indexOf('PK\x07\x08', local) + 4] ^= 1)],
  ['a local header that claims encryption', (zip, _, local) => (zip[local + 6] |= 1), { stream: false, jszip: false }],
])('an entry with %s is edited', async (_, spoil, readers) => {
  const zip = crafted({ descriptor: 'signed' })();
  spoil(zip, zip.lastIndexOf('t/C.class') - 46, zip.indexOf('t/C.class') - 30);
  const { output } = await edit(zip);
  await expectReadable(output, readers);
  expect(await judge.run(output)).toBe('a new value');
});
