// No value of an option is lost or changed on its way in.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, expectRefusal, jsonLines, sampleJar } from '../support/cli.js';
import { folderWith } from '../support/files.js';

const substitute = ['substitute', sampleJar, 'Something', '--find', 'some', '--with'];

test.each([
  ['--element', [...substitute, 'x', '--element', 'a', '--element=b']],
  ['--find', [...substitute, 'x', '--find', 'other']],
  ['--with', [...substitute, '', '--with', 'y']],
  ['--output', ['remove', sampleJar, 'Tag', '-o', 'first.jar']],
  ['--name', ['generate', sampleJar, '--for-enum', 'Role', '--name', 'A', '--name', 'B']],
])('a second %s is refused', async (flag, args) => {
  await expectRefusal(args, 2, 'usage', new RegExp(`${flag} <\\w+>' takes one value, but was given twice`));
});

test('two new names for one element are refused', async () => {
  const renames = ['--rename', 'someProperty=other', '--rename', 'someProperty=value'];
  await expectRefusal(['replace', sampleJar, 'Something', 'Tag', ...renames], 2, 'usage', /is renamed twice/);
});

test.each(['-cp', '-classpath', '--class-path=x', '--'])('the value %s is data', async (value) => {
  const { stdout, stderr } = await cli([...substitute, value, '-cp', folderWith({}), '--dry-run', '--json']);
  expect(jsonLines(stdout)[0]?.new, stderr).toBe(`@com.acme.Something(someProperty = "${value} value")`);
});

describe('the destination -', () => {
  test.each(['-o', '--overlay', '--agent'])('is refused for %s', async (flag) => {
    const cwd = folderWith({});
    const { code, stdout, stderr } = await cli(['remove', sampleJar, 'Tag', flag, '-'], { cwd });
    expect(stderr).toMatch(/^error\[usage\]: .* cannot write to standard output/);
    expect({ code, stdout, files: readdirSync(cwd) }).toEqual({ code: 2, stdout: '', files: [] });
  });

  test('can be written ./-', async () => {
    const cwd = folderWith({});
    await cli(['remove', sampleJar, 'Tag', '-o', './-'], { cwd });
    expect(readdirSync(cwd)).toEqual(['-']);
  });
});
