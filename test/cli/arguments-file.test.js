import { expect, test } from 'vitest';
import { cli, jsonLines, sampleJar } from '../support/cli.js';
import { folderWith, temporary } from '../support/files.js';

test('the arguments come from a file, as they are and beyond the length of any command line', async () => {
  const value = 'a "b"\n\\ é 😀 %PATH%';
  const rules = temporary('rules.yaml', `{version: 1, rules: [{set: '@Something(someProperty = "{{x}}")'}]}`);
  // Linux allows 128 KiB in one argument, and Windows 32 KiB in all.
  const classpath = `${folderWith({})}/${'./'.repeat(400)}`;
  const listed = ['apply', sampleJar, rules, '-D', `x=${value}`, ...Array(200).fill(['-cp', classpath]).flat()];
  const file = temporary('arguments.json', `\ufeff${JSON.stringify(listed)}`);
  for (const start of [['--arguments', file], [`--arguments=${file}`]]) {
    const { code, stdout, stderr } = await cli([...start, '--dry-run', '--json']);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(/".*"/.exec(jsonLines(stdout)[0].new)[0])).toBe(value);
  }
});

test.each([
  ['no name', [], /^error\[usage\]: --arguments needs the name/],
  ['no file', [temporary('absent.json')], /^error\[unreadable-input\]: .*\n {2}in .*absent\.json/],
  ['no JSON', [temporary('a.json', 'check secret')], /^error\[usage\]: this is not JSON: .*\n {2}in .*a\.json:1:1/],
  ['a number', [temporary('a.json', '["secret", 1]')], /^error\[usage\]: the file must be a JSON array/],
  ['no UTF-8', [temporary('a.json', Buffer.from('["é"]', 'latin1'))], /^error\[usage\]: .* in UTF-8/],
  ['another file', [temporary('a.json', '["--arguments", "b.json"]')], /^error\[usage\]: unknown option/],
])('--arguments with %s is refused', async (_, rest, message) => {
  const { code, stderr } = await cli(['--arguments', ...rest]);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(message) });
  expect(stderr).not.toContain('secret');
});
