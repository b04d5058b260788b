// The small program that the archive tests pack in many ways.
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import JSZip from 'jszip';
import { expect } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { filesIn, temporary } from './files.js';
import { judge, judges } from './judge.js';
import { rawEntries } from './zip.js';

export const source = `@Retention(RUNTIME) @interface A { String value(); } @A("old") class C {}
  class Main { public static void main(String[] a) { System.out.print(C.class.getAnnotation(A.class).value()); } }`;
export const rule = { set: '@A("a new value")' };
export const folder = await judge.compile(source);
export const classes = filesIn(folder);
export const manifest = {
  name: 'META-INF/MANIFEST.MF',
  content: 'Manifest-Version: 1.0\r\nMain-Class: t.Main\r\n\r\n',
};

export const entries = (options = {}, prefix = '') =>
  Object.entries(classes).map(([name, content]) => ({ name: prefix + name, content, ...options }));

/** Edits an archive that is given as bytes or by its path. */
export async function edit(archive, rules = rule, options = {}) {
  const input = typeof archive === 'string' ? archive : temporary('app.jar', archive);
  const output = temporary('out.jar');
  const result = await rewrite(input, rules, { output, ...options });
  return { ...result, output, before: readFileSync(input), after: readFileSync(output) };
}

/** `ZipFile`, `JarInputStream` and jszip must each find every entry, with the content that its headers promise. */
export async function expectReadable(path, { stream = true, jszip = true } = {}) {
  const raw = rawEntries(readFileSync(path));
  const lines = raw.map(({ name, method, content }) => `${name}\t${method}\t${crc32(content())}\n`);
  const first = raw.slice(0, 2).findIndex(({ name }) => name === manifest.name);
  for (const each of judges) {
    expect(await each.ask('ZipFile', path)).toBe(lines.join(''));
    if (!stream) continue;
    expect(await each.ask('JarInputStream', path, String(raw[0].start))).toBe(
      (first < 0 ? '' : 'manifest\n') + lines.slice(first + 1).join(''),
    );
  }
  if (jszip)
    expect(Object.keys((await JSZip.loadAsync(readFileSync(path), { checkCRC32: true })).files)).toHaveLength(
      raw.length,
    );
}

/** An archive from Java's `ZipOutputStream`, with comments, unknown extra fields and data descriptors. */
export async function zipFromJava(list) {
  const path = temporary('java.zip');
  const words = list.flatMap(({ name, content = '', method }) => [
    name,
    Buffer.from(content).toString('latin1'),
    method === 0 ? 'stored' : 'deflated',
  ]);
  await judge.ask('ZipOutputStream', path, words);
  return readFileSync(path);
}

export const codes = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);
