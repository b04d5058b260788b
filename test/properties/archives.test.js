// Archives of random shape, written with every threshold so low that a few entries cross it. The JDK judges each level.
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { thresholds } from '../../src/storage/files/thresholds.ts';
import { rewrite } from '../../src/operations/rewrite.ts';
import { classes, folder, rule } from '../support/small-app.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judges } from '../support/judge.js';
import { craftZip, rawEntries } from '../support/zip.js';
import { seeded } from './arbitraries.js';

const usual = { ...thresholds };
afterEach(() => void Object.assign(thresholds, usual));

const generate = { generate: 'package fresh; public @interface G {}' };
const reference = temporary('edited');
await rewrite(folder, [rule, generate], { output: reference });
const edited = filesIn(reference);

/** Some runs take values of a few entries' size, since a batch or a spool of a few bytes never holds two things. */
const lowered = fc.record(
  Object.fromEntries(
    Object.keys(usual).map((name) => {
      const highest = name.endsWith('Bytes') ? fc.constantFrom(40, 3000) : fc.constant(5);
      return [name, highest.chain((max) => fc.integer({ min: 1, max }))];
    }),
  ),
);

// `ZipInputStream` takes a data descriptor only after deflated data, and before JDK 21 only with sizes of 4 bytes.
const storage = fc.constantFrom(
  { method: 0 },
  { method: 8 },
  { method: 0, zip64: true },
  { method: 8, zip64: true, extra: Buffer.from([0xfe, 0xca, 0, 0]) },
  { method: 8, descriptor: 'signed' },
  { method: 8, descriptor: 'bare' },
);
const prefix = fc.constantFrom('', '', '#!/bin/sh\nexec java -jar "$0"\n', '\x7fELF\0\0launcher');
const { archive } = fc.letrec((tie) => {
  const content = fc.oneof(
    { maxDepth: 3, depthIdentifier: 'archive' },
    fc.oneof(
      fc.constant({ name: 't/C.class', content: classes['t/C.class'] }),
      fc.record({ name: fc.constantFrom('a.txt', 'b/c.bin'), content: fc.uint8Array({ maxLength: 900, size: 'max' }) }),
    ),
    fc.record({ name: fc.constantFrom('lib/a.jar', 'b.zip'), archive: tie('archive') }),
  );
  return {
    archive: fc.record({
      entries: fc.array(fc.record({ content, storage }), { minLength: 1, maxLength: 4 }),
      prefix,
      absolute: fc.boolean(),
      zip64: fc.boolean(),
      comment: fc.constantFrom('', 'a comment'),
    }),
  };
});

function bytesOf({ entries, prefix, comment, ...layout }) {
  const list = entries.map(({ content: { archive: nested, ...file }, storage }) => ({
    ...file,
    ...storage,
    ...(nested && { content: bytesOf(nested) }),
  }));
  return craftZip(list, { ...layout, prefix: Buffer.from(prefix, 'latin1'), comment: Buffer.from(comment) });
}

/** Holds a written archive, and each one inside it, against the shape that it was built from. */
async function expectEdited(bytes, { entries, prefix, comment }, added = []) {
  const found = rawEntries(bytes);
  const lines = [];
  for (const [index, { content: file, storage }] of entries.entries()) {
    const content = file.archive ? found[index].content() : (edited[file.name] ?? file.content);
    if (file.archive) await expectEdited(content, file.archive);
    lines.push(`${file.name}\t${storage.method}\t${crc32(content)}\n`);
  }
  const path = temporary('level.zip', bytes);
  for (const judge of judges) {
    expect(await judge.ask('ZipFile', path)).toBe([...lines, ...added].join(''));
    expect(await judge.ask('ZipInputStream', path, String(prefix.length))).toBe([...lines, ...added].join(''));
  }
  const text = bytes.toString('latin1');
  expect([text.slice(0, prefix.length), text.slice(text.lastIndexOf('PK\x05\x06') + 22)]).toEqual([prefix, comment]);
}

const destinations = {
  file: async (input, rules) => {
    const output = temporary('out.jar');
    await rewrite(temporary('app.jar', input), rules, { output });
    return readFileSync(output);
  },
  bytes: async (input, rules) => (await rewrite(input, rules)).bytes,
  'in a folder': async (input) => {
    const lib = folderWith({ 'app.jar': input });
    await rewrite(lib, rule, { inPlace: true });
    return filesIn(lib)['app.jar'];
  },
};

test('every level of an edited archive has just its entries, for ZipFile and for ZipInputStream', async () => {
  const own = ['t/A.class', 't/C.class'].map((name) => ({
    content: { name, content: classes[name] },
    storage: { method: 8 },
  }));
  const newEntries = ['fresh/\t0\t0\n', `fresh/G.class\t8\t${crc32(edited['fresh/G.class'])}\n`];
  await fc.assert(
    fc.asyncProperty(archive, lowered, fc.constantFrom(...Object.keys(destinations)), async (inner, low, way) => {
      const shape = { ...inner, entries: [...own, ...inner.entries] };
      Object.assign(thresholds, low);
      const result = await destinations[way](bytesOf(shape), [rule, generate]);
      await expectEdited(result, shape, way === 'in a folder' ? [] : newEntries);
    }),
    seeded(80),
  );
});
