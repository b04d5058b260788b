// A JAR that only lies inside another format is refused. One behind a launch script or launcher is not.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { filesIn, folderWith, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';
import { edit, entries, folder, manifest, rule } from '../support/small-app.js';

const jar = craftZip([manifest, ...entries()]);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const script = '#!/bin/sh\nexec java -jar "$0" "$@"\n';
const program = (start) => start.padEnd(700, '\0');

/** The oldest form of tar has no `magic`. */
function tar(members, magic = 'ustar\x0000') {
  const blocks = members.flatMap((content, index) => {
    const header = Buffer.alloc(512);
    header.write(`member${index}`);
    header.write(content.length.toString(8).padStart(11, '0'), 124);
    header.write(' '.repeat(8), 148);
    header.write(magic, 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, content, Buffer.alloc(-content.length & 511)];
  });
  return joined(...blocks, Buffer.alloc(1024));
}

const length = Buffer.alloc(4);
length.writeUInt32BE(jar.length);
const extractor = (bytes) => `#!/bin/sh\ntail -c $((${bytes})) "$0" > app.jar\n`;
const counts = `a script that counts on a length of ${jar.length} bytes`;
const other = 'a file of an unknown format';

test.each([
  ['a tar', tar([jar, jar, joined('echo')]), 'a tar archive'],
  ['a tar of the oldest form', tar([jar], ''), 'a tar archive'],
  ['a tar whose JAR is far from its end', tar([jar, Buffer.alloc(70_000)]), 'a tar archive'],
  ['a tar with half a JAR', tar([jar.subarray(-200)]), 'a tar archive'],
  ['a tar with a JAR that has a launch script', tar([joined(script, jar)]), 'a tar archive'],
  ['a gzip file that does not compress', gzipSync(jar, { level: 0 }), 'a gzip file'],
  ['an ar archive that ends with the JAR', joined('!<arch>\n', 'app.jar/'.padEnd(60), jar), 'an ar archive'],
  ['a cpio archive', joined('070701'.padEnd(110, '0'), 'a.jar\0', jar, 'TRAILER!!!'), 'a cpio archive'],
  ['a disk image', joined(Buffer.alloc(0x8001), 'CD001', jar, Buffer.alloc(99)), 'an ISO image'],
  ['a script in front of a tar', joined(script, tar([jar])), other],
  ['a long script in front of a tar', joined(script, '# licence\n'.repeat(9000), tar([jar])), other],
  ['a script with more behind the JAR', joined(script, jar, 'more'), 'a script that goes on after its JAR'],
  ['a script that knows the length', joined(extractor(jar.length), jar), counts],
  ['one that pads it', joined(extractor(`000${jar.length}`), jar), counts],
  ['one that has it in hexadecimal', joined(extractor(`0x${jar.length.toString(16)}`), jar), counts],
  [
    'one that is counted by the offsets',
    craftZip([manifest, ...entries()], { prefix: joined(extractor(jar.length)), absolute: true }),
    counts,
  ],
  [
    'a program with the JAR in a section',
    joined(program('\x7fELF'), jar, 'more'),
    'a program that goes on after its JAR',
  ],
  ['an unknown format around the JAR', joined('\0\x01box', jar, 'end'), other],
  ['an unknown format that records the length', joined('\0\x01box', length, jar), other],
])('%s is refused, and stays as it is', async (_, content, format) => {
  const input = temporary('dist', content);
  const { code, stderr } = await cli(['set', input, rule.set, '--in-place']);
  expect(stderr).toContain(`error[unreadable-input]: this is ${format}, and a JAR inside it`);
  expect(stderr).toContain('unpack it and pass the folder');
  expect([code, readFileSync(input).equals(content)]).toEqual([2, true]);
});

test('every command refuses a tar, also on the class path', async () => {
  const input = temporary('dist.tar', tar([jar]));
  for (const args of [
    ['inspect', input],
    ['check', input],
    ['diff', folder, input],
    ['generate', input, '--source', '@interface G {}', '--dry-run'],
    ['add', folder, 'Elsewhere', '--on', 'C', '-cp', input, '--dry-run'],
  ]) {
    expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('this is a tar archive') });
  }
});

test('a tar under the name of a nested archive is passed over, with a warning', async () => {
  const files = { 'app.jar': jar, 'other.jar': tar([jar]) };
  const lib = folderWith(files);
  const stderr = expect.stringContaining('warning[unsupported-archive]: passed over: this is a tar archive');
  expect(await cli(['set', lib, rule.set, '--in-place', '--strict'])).toMatchObject({ code: 2, stderr });
  expect(await cli(['set', lib, rule.set, '--in-place'])).toMatchObject({ code: 0, stderr });
  expect(filesIn(lib)['other.jar']).toEqual(files['other.jar']);
  expect(await judge.run(`${lib}/app.jar`)).toBe('a new value');
});

test.each([
  ['a Windows launcher', program('MZ'), ''],
  ['a Linux launcher', program('\x7fELF'), ''],
  ['a macOS launcher', program('\xcf\xfa\xed\xfe'), ''],
  ['a batch file', '@echo off\r\njava -jar "%~f0" %*\r\nexit /b\r\n', ''],
  ['a launch script, and a line break at the end', script, '\n'],
  ['a launch script with its length in a comment', `${script}# port ${jar.length}\n`, ''],
  ['bytes of an unknown kind', '\0\x01\x02\x03', ''],
])('a JAR behind %s is edited', async (_, before, after) => {
  const { output, after: result } = await edit(joined(before, jar, after));
  expect(await judge.run(output)).toBe('a new value');
  expect(result.toString('latin1', 0, before.length)).toBe(before);
});

test("a JMOD's signature is not taken for the length of its ZIP", async () => {
  const magic = joined('JM\x01\0');
  const zipWith = (size) => craftZip([...entries(), { name: 'filler', content: Buffer.alloc(size), method: 0 }]);
  const { changes } = await edit(joined(magic, zipWith(magic.readUInt32LE(0) - zipWith(0).length)));
  expect(changes).toHaveLength(1);
});
