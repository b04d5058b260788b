// The `find` and `with` of `substitute`. These also run against the executable, whose engine is another than Node's.
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { visible } from '../support/twin.js';

const classes = await judge.compile(`${visible()} A { String value(); } @A("Ab\\nab") class C {}
  class Main { public static void main(String[] a) { System.out.print(C.class.getAnnotation(A.class).value()); } }`);

async function substituted(find, replacement, options) {
  const output = temporary('edited');
  const { diagnostics } = await rewrite(classes, { substitute: 'A', find, with: replacement }, { output, ...options });
  return [await judge.run(output), ...diagnostics.map(({ severity, code }) => `${severity} ${code}`)];
}

test.each([
  ['^A', '<$0>', '<A>b\nab'],
  ['^(?<first>A)(b)', '${first}$2$&', 'AbAb\nab'],
  ['^(?<a$b>A)', '$<a$b>$1', 'AAb\nab'],
  ['^(A)', '$10$01', 'A0Ab\nab'],
  ['\\n', "$`$'", 'AbAbabab'],
  ['^(?<n>A)', '$$0 $${n} $$9 $', '$0 ${n} $9 $b\nab'],
  ['^(A)', '${base}/${a.b:c}', '${base}/${a.b:c}b\nab'],
  ['^(?<n>A)', '${base}${$<n>}', '${base}${A}b\nab'],
  ['^(A)', 'C:\\$1\\1', 'C:\\A\\1b\nab'],
  ['(x)?$', '[$1]', 'Ab\nab[]'],
  ['(?i:a)b', 'x', 'x\nx'],
  ['(?i)(?-i:a)B', 'x', 'Ab\nx'],
  ['(?i:[^a])(?<=(?i:B))', 'x', 'Ax\nax'],
  ['b(?s:.)a', '-', 'A-b'],
  ['(?m:^)a|b(?m:$)', '-', 'A-\n--'],
  ['(?<n>A)b|(?<n>a)\\k<n>?b', '${n}', 'A\na'],
])('%s with %s', async (find, replacement, expected) => {
  expect(await substituted(find, replacement)).toEqual([expected]);
});

test.each([
  ['^(A)', '$2'],
  ['^A', 'Outer$1'],
  ['^(?<n>A)', '$<m>'],
  ['^(?<n>A)', '${m}'],
  ['^(A)', '${1}'],
  ['^A', '${0}'],
  ['^(A)', '\\1'],
  ['^A', '\\${base}'],
  ['^A', 'Outer\\$Inner'],
])('%s with %s is stored as text, with a warning', async (find, replacement) => {
  expect(await substituted(find, replacement)).toEqual([`${replacement}b\nab`, 'warning unknown-group']);
});

test('a name in both spellings is a placeholder in one of them', async () => {
  expect(await substituted('^(?<n>A)', '${n}:$<n>')).toEqual(['${n}:Ab\nab', 'warning unknown-group']);
});

test('a variable never completes a reference', async () => {
  const variables = { zero: 0, name: 'n' };
  expect(await substituted('^(?<n>A)', '${{zero}} ${{{name}}} $1{{zero}}', { variables })).toEqual(['$0 ${n} A0b\nab']);
});

test.each([
  ['(', 'syntax', 'unterminated group'],
  ['\\p{IsAlphabetic}', 'syntax', 'invalid property name'],
  ['(a)(?i:\\1)', 'unsupported', 'only if the whole expression does'],
])('%s is refused in the same words everywhere', async (find, code, message) => {
  await expect(substituted(find, '')).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
});
