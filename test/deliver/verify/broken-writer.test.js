// Breaks the writer on purpose. Each time, the run must fail with `internal` and leave everything as it was.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Patch } from '../../../src/storage/archive/patch.ts';
import { Spool } from '../../../src/storage/files/spool.ts';
import * as zipData from '../../../src/storage/zip/entry-data.ts';
import { PoolAppender } from '../../../src/classfile/format/constant-pool.ts';
import { rewrite } from '../../../src/operations/rewrite.ts';
import { ClassEditor } from '../../../src/edit/transform/editing/class-editor.ts';
import { classes, entries, rule } from '../../support/small-app.js';
import { filesIn, folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';
import { craftZip, rawEntries } from '../../support/zip.js';

afterEach(() => vi.restoreAllMocks());

/** `change` gets the real method, bound, and then the arguments. */
function breakMethod(type, name, change) {
  const real = type.prototype[name];
  vi.spyOn(type.prototype, name).mockImplementation(function (...args) {
    return change(real.bind(this), ...args);
  });
}

/** Has the writer give other bytes for the archive whose name ends so. */
const breakArchive = (ending, change) =>
  breakMethod(Patch, 'chunks', (chunks, archive) =>
    archive.label.endsWith(ending)
      ? [change(Buffer.concat(Array.from(chunks(archive), (chunk) => Buffer.from(chunk))))]
      : chunks(archive),
  );

async function expectCaught(files, run, message = /the result failed its check/) {
  const folder = folderWith(files);
  const before = filesIn(folder);
  await expect(run((name = '') => join(folder, name))).rejects.toMatchObject({
    code: 'internal',
    message: expect.stringMatching(message),
  });
  expect(filesIn(folder)).toEqual(before);
}

const generate = { generate: 'package fresh; public @interface G {}' };
const text = { name: 'a.txt', content: 'text' };
const library = craftZip([text, ...entries({ descriptor: 'signed' })]);
const war = craftZip([{ name: 'WEB-INF/lib/lib.jar', content: library, method: 0 }, text]);
const ear = craftZip([text, { name: 'app.war', content: war }], { prefix: Buffer.from('#!/bin/sh\n') });
const inPlace = (at) => rewrite(at('app.ear'), rule, { inPlace: true });

describe.each(['app.ear', 'app.war', 'lib.jar'])('in %s', (level) => {
  const withEntries = (change) => (zip) =>
    craftZip(change(rawEntries(zip).map(({ name, method, content }) => ({ name, method, content: content() }))));
  test.each([
    ['bytes in front', (zip) => Buffer.concat([library, zip])],
    ['bytes behind', (zip) => Buffer.concat([zip, Buffer.alloc(4)])],
    ['a cut end', (zip) => zip.subarray(0, -1)],
    ['no bytes at all', () => Buffer.alloc(0)],
    ['a lost entry', withEntries((list) => list.filter(({ name }) => name !== text.name))],
    ['an entry too many', withEntries((list) => [...list, text])],
    ['the unedited bytes', () => ({ 'app.ear': ear, 'app.war': war, 'lib.jar': library })[level]],
  ])('%s', async (_, change) => {
    breakArchive(level, change);
    await expectCaught({ 'app.ear': ear }, inPlace);
  });
});

test('a change to any byte of an archive is caught', async () => {
  const jar = craftZip([text, ...entries({ descriptor: 'signed' }).slice(0, 2)], { comment: Buffer.from('comment') });
  const { bytes: sound } = await rewrite(jar, rule);
  let position;
  breakArchive('<bytes>', (zip) => zip.fill(zip[position] ^ 1, position, position + 1));
  const unnoticed = [];
  for (position = 0; position < sound.length; position++) {
    const code = await rewrite(jar, rule).catch((error) => error.code);
    if (code !== 'internal') unnoticed.push(position);
  }
  expect(position).toBeGreaterThan(500);
  expect(unnoticed).toEqual([]);
});

test('a data descriptor that the writer and the check both overlook', async () => {
  const real = zipData.entryEnd;
  vi.spyOn(zipData, 'entryEnd').mockImplementation((source, record) => real(source, record) - 16);
  await expectCaught({ 'app.ear': library }, inPlace, /descriptor is left over/);
});

test('a spool that puts the bytes of one entry in front of another', async () => {
  let earlier = [];
  breakMethod(Spool, 'keep', (keep, chunks) => {
    const own = Array.from(chunks, (chunk) => Buffer.from(chunk));
    const isWar = Buffer.concat(own).includes('WEB-INF/lib/lib.jar');
    const kept = keep(isWar ? [...earlier, ...own] : own);
    earlier = own;
    return kept;
  });
  await expectCaught({ 'app.ear': ear }, inPlace, /app\.war.*: the result failed its check/);
});

test.each([
  ['an entry that is not added', 'add', () => {}],
  ['an entry that is added under another name', 'add', (add, zip, name, content) => add(zip, `x/${name}`, content)],
  ['a class that is not replaced', 'replace', () => {}],
  ['a class with its old bytes', 'replace', (replace, located) => replace(located, classes['t/C.class'])],
  ['a class with the bytes of another', 'replace', (replace, located) => replace(located, classes['t/A.class'])],
  [
    'a class whose code has changed',
    'replace',
    (replace, located, content) => {
      // aload_0, invokespecial
      const at = content.indexOf(Buffer.of(0x2a, 0xb7));
      replace(located, content.fill(0x2b, at, at + 1));
    },
  ],
  ['a class that is cut short', 'replace', (replace, located, content) => replace(located, content.subarray(0, -3))],
])('%s', async (_, method, change) => {
  breakMethod(Patch, method, change);
  await expectCaught({ 'app.jar': library }, (at) => rewrite(at('app.jar'), [rule, generate], { inPlace: true }));
});

describe('a wrong value is caught on every way out', () => {
  const files = { 'app.jar': library, 'C.class': classes['t/C.class'], 'lib/app.jar': library };
  for (const [name, content] of Object.entries(classes)) files[`classes/${name}`] = content;
  const withValue = { generate: 'package g; public @interface G { String value() default "a new value"; }' };
  test.each([
    ['-o', (at) => rewrite(at('app.jar'), rule, { output: at('out.jar') })],
    ['an overlay', (at) => rewrite(at('app.jar'), rule, { overlay: at('out.jar') })],
    ['bytes', (at) => rewrite(readFileSync(at('app.jar')), rule)],
    ['a class file', (at) => rewrite(at('C.class'), rule, { inPlace: true })],
    ['a folder in place', (at) => rewrite(at('classes'), rule, { inPlace: true })],
    ['a copy of a folder', (at) => rewrite(at('classes'), rule, { output: at('out') })],
    ['a JAR in a folder', (at) => rewrite(at('lib'), rule, { inPlace: true })],
    ['a generated class', (at) => rewrite(at('classes'), withValue, { inPlace: true })],
    ['a new JAR', (at) => rewrite(undefined, withValue, { output: at('out.jar') })],
    ['a new JAR as bytes', () => rewrite(undefined, withValue)],
  ])('%s', async (_, run) => {
    breakMethod(PoolAppender, 'utf8', (utf8, value) => utf8(value.replace('new', 'odd')));
    await expectCaught(files, run, /(is|are) not the planned one/);
  });
});

test('an agent that lacks a file', async () => {
  breakMethod(JSZip, 'file', (file, name, ...rest) => name.endsWith('.plan') || file(name, ...rest));
  await expectCaught(
    { 'app.jar': library },
    (at) => rewrite(at('app.jar'), rule, { agent: at('agent.jar') }),
    /missing/,
  );
});

test('a copy that differs from an input that was not to change', async () => {
  breakArchive('app.jar', (zip) => zip.fill(zip[40] ^ 1, 40, 41));
  const copy = (at) => rewrite(at('app.jar'), { set: '@A("old")' }, { output: at('out.jar') });
  await expectCaught({ 'app.jar': library }, copy, /the copy differs/);
});

test('a file of a folder that is not written', async () => {
  breakMethod(Patch, 'fileChunks', () => undefined);
  await expectCaught(classes, (at) => rewrite(at(), rule, { inPlace: true }), /missing from the staged result/);
});

describe('an editor that does not do what the report says', async () => {
  const tagged = filesIn(
    await judge.compile(`@Repeatable(Tags.class) ${visible('TYPE_USE')} Tag { int value() default 0; }
      ${visible('TYPE_USE')} Tags { Tag[] value(); } ${visible('TYPE_USE')} Mark {} @interface Hidden { int value(); }
      class C { @Tag(1) @Tag(2) String a; @Mark String b; @Hidden(1) int c; @Tag(5) String d; }`),
  );
  const raise = { set: '@Retention(RUNTIME)', on: 'Hidden' };
  const twice = (insert, ...args) => [insert(...args), insert(...args)];
  const alsoRemove = (replace, site, old, next) => replace(site, old, { ...next, type: 't.Mark', elements: [] });
  test.each([
    ['a lost change', 'replace', () => {}, [{ remove: 'Mark' }, { set: '@Tag(3)', where: '@Tag(2)' }], /on @t\.Tag/],
    ['a lost removal', 'remove', () => {}, [{ remove: 'Mark' }, { set: '@Hidden(2)' }], /on @t\.Mark/],
    ['a lost addition', 'insert', () => {}, { add: 'Mark', on: 'C#a' }, /on @t\.Mark/],
    ['another annotation', 'replace', alsoRemove, { set: '@Tag(6)', on: 'C#d' }, /disagree/],
    ['one type twice', 'insert', twice, { add: 'Mark', on: 'C#a' }, /@t\.Mark is stored twice on a/],
    ['a lost default', 'setDefault', () => {}, { set: '@Tag(7)', default: true }, /on @t\.Tag/],
    ['a lost initial value', 'setInitialValue', () => {}, { initFields: 'Hidden' }, /initial value/],
    [
      'a lost move to the visible annotations',
      'replace',
      (replace, site, old, next) => replace(site, old, next),
      { add: raise.set, on: raise.on },
      /whether @t\.Hidden is visible/,
    ],
  ])('%s', async (_, method, change, rules, message) => {
    breakMethod(ClassEditor, method, change);
    await expectCaught(tagged, (at) => rewrite(at(), rules, { inPlace: true }), message);
  });
});
