// SBOMs, checksums and AOT caches that vouch for the old bytes of an edited file.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { jarWith } from '../../support/bundles.js';
import { folderWith, temporary } from '../../support/files.js';
import { codes, edit, folder, rule } from '../../support/small-app.js';
import { entryAt } from '../../support/zip.js';

const algorithms = {
  MD5: 'md5',
  'SHA-1': 'sha1',
  'SHA-256': 'sha256',
  'SHA-384': 'sha384',
  'SHA-512': 'sha512',
  'SHA3-256': 'sha3-256',
  'SHA3-512': 'sha3-512',
};
const hashesOf = (jar) =>
  Object.entries(algorithms).map(([alg, name]) => ({ alg, content: createHash(name).update(jar).digest('hex') }));
const inJson = (...jars) =>
  JSON.stringify(
    { bomFormat: 'CycloneDX', note: 'ü', components: jars.map((jar) => ({ hashes: hashesOf(jar) })) },
    null,
    1,
  );
const inXml = (...jars) =>
  `<bom xmlns="http://cyclonedx.org/schema/bom/1.6">${jars
    .flatMap(hashesOf)
    .map(({ alg, content }) => `<hash alg="${alg}">${content}</hash>`)
    .join('')}</bom>`;

const [library, untouched] = [jarWith({}, folder), jarWith({ 'a.txt': 'a' })];
const [libraryPath, sbomPath] = ['BOOT-INF/lib/a.jar', 'META-INF/sbom/application.cdx.json'];
const appWith = (files, jar = library) => jarWith({ ...files, [libraryPath]: jar, 'BOOT-INF/lib/b.jar': untouched });

test.each([
  [sbomPath, inJson, {}],
  ['BOOT-INF/classes/bom.xml', inXml, {}],
  [sbomPath, inJson, { erase: true }],
])("%s gets the library's final hashes, and keeps all else", async (path, print, options) => {
  const { after, updates, diagnostics } = await edit(appWith({ [path]: print(library, untouched) }), rule, options);
  expect(String(entryAt(after, path))).toBe(print(entryAt(after, libraryPath), untouched));
  expect({ updates, diagnostics }).toMatchObject({
    updates: [{ description: `new hashes of ${libraryPath}` }],
    diagnostics: [],
  });
});

test('the hashes are those of the library without its signatures', async () => {
  const signed = jarWith(
    { 'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\r\n\r\n', 'META-INF/A.SF': '', 'META-INF/A.RSA': '' },
    folder,
  );
  const { after } = await edit(appWith({ [sbomPath]: inJson(signed) }, signed), rule, { stripSignatures: true });
  expect(String(entryAt(after, sbomPath))).toBe(inJson(entryAt(after, libraryPath)));
});

test('an outer SBOM has the hashes of an archive whose own SBOM was updated', async () => {
  const app = appWith({ [sbomPath]: inJson(library) });
  const { after } = await edit(jarWith({ 'bom.json': inJson(app, library), 'app.jar': app }));
  const [newApp, newLibrary] = [entryAt(after, 'app.jar'), entryAt(after, 'app.jar', libraryPath)];
  expect(String(entryAt(after, 'bom.json'))).toBe(inJson(newApp, newLibrary));
  expect(String(entryAt(newApp, sbomPath))).toBe(inJson(newLibrary));
});

test.each([
  ['is kept', inJson(library), { keepIndexes: true }, ['warning stale-index']],
  ['is signed', inJson(library).replace('"note"', '"signature"'), {}, ['warning stale-index']],
  ['does not list the library', inJson(untouched), {}, []],
])('an SBOM that %s stays as it is', async (_, text, options, expected) => {
  const result = await edit(appWith({ [sbomPath]: text }), rule, options);
  expect([String(entryAt(result.after, sbomPath)), codes(result)]).toEqual([text, expected]);
});

test('the hashes of an ancestor, and those in a URL, stay', async () => {
  const [{ content }] = hashesOf(library);
  const around = {
    pedigree: { notes: '}', ancestors: [{ hashes: hashesOf(library) }] },
    url: `file:/${content}/a.jar`,
  };
  const sbomOf = (jar) =>
    JSON.stringify({ bomFormat: 'CycloneDX', components: [{ ...around, hashes: hashesOf(jar) }] });
  const { after } = await edit(appWith({ [sbomPath]: sbomOf(library) }));
  expect(String(entryAt(after, sbomPath))).toBe(sbomOf(entryAt(after, libraryPath)));
});

test('a hash that we cannot compute draws a warning', async () => {
  const { diagnostics } = await edit(appWith({ [sbomPath]: inJson(library).replace('MD5', 'BLAKE3') }));
  expect(diagnostics).toMatchObject([{ code: 'stale-index', message: expect.stringContaining('BLAKE3') }]);
});

test('checksums beside a file that changes get a note', async () => {
  const place = () =>
    folderWith({ 'a.jar': library, 'a.jar.sha1': '', 'a.jar.asc': '', 'b.jar': untouched, 'b.jar.sha256': '' });
  const note = [
    {
      severity: 'note',
      code: 'stale-checksum',
      message: expect.stringMatching(/a\.jar\.sha1, .*a\.jar\.asc will not/),
    },
  ];
  expect((await rewrite(join(place(), 'a.jar'), rule, { inPlace: true, strict: true })).diagnostics).toMatchObject(
    note,
  );
  expect((await rewrite(place(), rule, { inPlace: true })).diagnostics).toMatchObject(note);
  expect((await rewrite(join(place(), 'a.jar'), rule, { output: temporary('out.jar') })).diagnostics).toEqual([]);
});

test.each([
  [Buffer.from('a2ab0bf000', 'hex'), ['warning stale-index']],
  ['\0aot of another tool', []],
  ['', []],
])('a file named like an AOT cache counts by its first bytes: %j', async (content, expected) => {
  expect(codes(await edit(jarWith({ 'app.aot': content, 'app.jar': library })))).toEqual(expected);
});
