import { readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { cli, expectRefusal, run } from '../../support/cli.js';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { craftZip, entryAt, rawEntries } from '../../support/zip.js';
import {
  codes,
  edit,
  entries,
  expectReadable,
  folder,
  manifest,
  rule,
  source,
  zipFromJava,
} from '../../support/small-app.js';

const store = ['-keystore', temporary('keys.p12'), '-storepass', 'not-a-secret'];
const sign = async (jar) =>
  expect(await run(judge.tool('jarsigner'), [...store, jar, 'key'])).toMatchObject({ code: 0 });
const namesIn = (zip) => rawEntries(zip).map(({ name }) => name);

await run(judge.tool('keytool'), ['-genkeypair', '-alias', 'key', '-keyalg', 'EC', '-dname', 'CN=test', ...store]);
const plainManifest = `Manifest-Version: 1.0\r\nMain-Class: t.Main\r\n\r\nName: t/C.class\r\nOwn-Attribute: kept\r\n\r\n`;
const long = { name: `${'long/'.repeat(30)}name.txt`, content: 'x' };
const signed = temporary(
  'signed.jar',
  await zipFromJava([{ ...manifest, content: plainManifest }, ...entries(), long]),
);
await sign(signed);

describe('signed JARs', () => {
  test('are refused', () => expectRefusal(['set', signed, rule.set], 2, 'signed-archive', '--strip-signatures'));

  test('stay whole when nothing changes', async () => {
    const { before, after } = await edit(signed, { set: '@A("old")' }, { stripSignatures: true });
    expect(after).toEqual(before);
  });

  test('load when stripped, and can be signed again', async () => {
    const result = await edit(signed, rule, { stripSignatures: true });
    expect(codes(result)).toEqual(['note signatures-stripped']);
    expect(namesIn(result.after).filter((name) => name.startsWith('META-INF'))).toEqual([manifest.name]);
    expect(entryAt(result.after, manifest.name).toString()).toBe(plainManifest);
    await expectReadable(result.output);
    expect(await judge.run(result.output)).toBe('a new value');
    await sign(result.output);
    expect((await run(judge.tool('jarsigner'), ['-verify', result.output])).stdout).toContain('jar verified');
    expect(await judge.run(result.output)).toBe('a new value');
  });

  test('keep their signatures inside an archive that changes elsewhere', async () => {
    const own = await judge.compile({ 'u/D.java': '@Deprecated class D {}' });
    const war = await zipFromJava([
      { name: 'WEB-INF/classes/u/D.class', content: readFileSync(`${own}/u/D.class`) },
      { name: 'WEB-INF/lib/signed.jar', content: readFileSync(signed) },
    ]);
    const { after } = await edit(war, { remove: 'Deprecated' }, { stripSignatures: true });
    expect(entryAt(after, 'WEB-INF/lib/signed.jar')).toEqual(readFileSync(signed));
    await expect(edit(war)).rejects.toMatchObject({
      code: 'signed-archive',
      message: expect.stringContaining('WEB-INF/lib/signed.jar'),
    });
  });
});

describe('overlays', () => {
  const overlayOf = async (input, rules = rule) => {
    const overlay = temporary('patch.jar');
    return { ...(await rewrite(input, rules, { overlay })), overlay };
  };

  test('hold only the changed and generated classes, and change what reflection sees', async () => {
    const [jar, overlay] = [await judge.jar(folder), temporary('patch.jar')];
    const before = readFileSync(jar);
    expect((await cli(['set', jar, rule.set, '--overlay', overlay])).code).toBe(0);
    expect(readFileSync(jar)).toEqual(before);
    expect(await run(judge.tool('java'), ['-cp', overlay + delimiter + jar, 't.Main'])).toMatchObject({
      stdout: 'a new value',
    });
    await expectReadable(overlay);
    const both = await overlayOf(jar, [rule, { generate: 'package t; @Retention(RUNTIME) @interface G {}' }]);
    expect(namesIn(readFileSync(both.overlay))).toEqual(['META-INF/', manifest.name, 't/', 't/C.class', 't/G.class']);
  });

  test.each([
    ['true', 'newer'],
    ['false', 'a new value'],
  ])('hold the versions that count under Multi-Release: %s', async (flag, seen) => {
    const newer = await judge.compile(source.replace('"old"', '"newer"'));
    const jar = temporary(
      'app.jar',
      craftZip([
        { ...manifest, content: `Multi-Release: ${flag}\r\n\r\n` },
        ...entries(),
        { name: 'META-INF/versions/17/t/C.class', content: readFileSync(`${newer}/t/C.class`) },
      ]),
    );
    const { overlay } = await overlayOf(jar, { ...rule, where: '@A("old")' });
    expect(await judge.run([overlay, jar])).toBe(seen);
  });

  test.each([
    ['signed', () => signed],
    [
      'sealed',
      () =>
        craftZip([
          { ...manifest, content: 'Manifest-Version: 1.0\r\n\r\nName: t/\r\nSealed: true\r\n\r\n' },
          ...entries(),
        ]),
    ],
    ['nested', () => craftZip([{ name: 'lib.jar', content: craftZip(entries()) }])],
    ['BOOT-INF/classes', () => craftZip(entries({}, 'BOOT-INF/classes/'))],
  ])('are refused where they cannot work: %s', async (word, make) => {
    await expect(overlayOf(make())).rejects.toMatchObject({
      code: 'overlay-impossible',
      message: expect.stringContaining(word),
    });
  });

  test('of a module work with --patch-module, and say so', async () => {
    const jar = await judge.jar(await judge.compile({ 'module-info.java': 'module m {}', 't/Source.java': source }));
    const result = await overlayOf(jar);
    expect(codes(result)).toEqual(['warning overlay-module']);
    expect(
      await run(judge.tool('java'), ['-p', jar, '--patch-module', `m=${result.overlay}`, '-m', 'm/t.Main']),
    ).toMatchObject({ stdout: 'a new value' });
    await expect(overlayOf(jar, { add: '@Deprecated', on: 'module-info' })).rejects.toMatchObject({
      code: 'overlay-impossible',
    });
  });
});
