import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { Notices } from '../../src/model/diagnostic.ts';
import { readValuesFile } from '../../src/rules/values/values-file.ts';
import { sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';
import { judge } from '../support/judge.js';

async function read(name, text) {
  const { documents } = await readValuesFile(temporary(name, text), new Notices(), false);
  return Object.fromEntries(documents.flatMap(({ values }) => [...values].map(([key, value]) => [key, value()])));
}

/** It writes a result, so that the `executable` project has the executable read the file too. */
function applyWith(name, text, rules = [{ remove: 'Tag' }]) {
  const file = temporary('rules.json', JSON.stringify({ version: 1, rules }));
  return rewrite(sampleJar, file, { properties: temporary(name, text), output: temporary('out.jar') });
}

test.each([
  ['flat.yml', "greeting: \"hi\"\npath: /x # prod\nq: 'it''s'", { greeting: 'hi', path: '/x', q: "it's" }],
  [
    'numbers.YAML',
    'a: 1.10\nb: 007\nc: 9007199254740993\nd: 0x1F\ne: True\n010: no',
    { a: '1.10', b: '007', c: '9007199254740993', d: '0x1F', e: 'True', '010': 'no' },
  ],
  [
    'nested.yml',
    'a:\n  b: [x, {c: y}]\n  "[d.e]": |\n    text\n',
    { 'a.b[0]': 'x', 'a.b[1].c': 'y', 'a[d.e]': 'text\n' },
  ],
  ['empty.yml', 'a:\nb: ~\nc: []\nd: "null"', { a: '', b: '', c: '', d: 'null' }],
  ['comments.yml', '# nothing\n', {}],
  ['markers.yml', '---\na: 1\n---\n', { a: '1' }],
  ['merge.yml', 'a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}', { 'a.x': '1', 'a.y': '2', 'b.x': '1', 'b.y': '3' }],
  [
    'a.json',
    '\t{\n\t"a":{"b":1.10,"c":[9007199254740993,true]},\n\t"d":"\\u00e9\\/\\""}',
    { 'a.b': '1.10', 'a.c[0]': '9007199254740993', 'a.c[1]': 'true', d: 'é/"' },
  ],
  [
    '.env',
    '# c\r\nexport A="x # y" # c\r\nB=007 # c\r\n\r\nC=\r\nD = C:\\new\r\nE=\'a"\\n\'\r\nF="1\\n2\r\n3"\r\nG=a=b',
    { A: 'x # y', B: '007', C: '', D: 'C:\\new', E: 'a"\\n', F: '1\n2\n3', G: 'a=b' },
  ],
  [
    'quotes.env',
    "A='C:\\data\\'\nB=`a'b\"c\\`\nC='$A ${B}'\nD=\"$A\"\nE=$A\\\nF=''\nG=' a '\nH=a b \t\nI='1\n2'",
    { A: 'C:\\data\\', B: 'a\'b"c\\', C: '$A ${B}', D: '$A', E: '$A\\', F: '', G: ' a ', H: 'a b', I: '1\n2' },
  ],
  ['.env.local', 'A="x"', { A: 'x' }],
  ['prod.env', Buffer.from('\ufeffA="é"', 'utf16le'), { A: 'é' }],
  ['prod.conf', 'A="x"', { A: '"x"' }],
])('the values of %s', async (name, text, values) => {
  expect(await read(name, text)).toEqual(values);
  const rules = Object.keys(values).map((each) => ({ set: `@Something(someProperty = "${each}={{${each}}}")` }));
  const { changes } = await applyWith(name, text, [...rules, { remove: 'Tag' }]);
  const stored = changes.flatMap((change) => change.new?.annotation.elements[0].value.value ?? []);
  expect(stored).toEqual(Object.entries(values).map((pair) => pair.join('=')));
});

test.each([
  ['a.yml', 'a: 1\n---\na: 2', 'several YAML documents'],
  ['a.yml', 'a: 1\na: 2', 'must be unique'],
  ['a.yml', 'a=1', 'map of names to values'],
  ['a.yml', 'a: !vault x', '!vault'],
  ['a.yml', 'a: *.txt', 'as an alias'],
  ['a.yml', 'a: {{b}}', 'as a map'],
  ['a.json', '[1]', 'must be a JSON object'],
  ['.env', 'A=1\njust words', 'expected NAME=value'],
  ['.env', 'A=x#y', 'could begin a comment'],
  ['.env', 'A="x', 'not closed'],
  ['.env', 'A="x\\"y"', 'single quotes'],
  ['.env', 'A="x" y', 'closing quote'],
  ['a.properties', 'a=x\\\n  \\u12', 'four hexadecimal digits'],
])('%s with %j is refused', async (name, text, message) => {
  await expect(applyWith(name, text)).rejects.toMatchObject({
    code: 'syntax',
    message: expect.stringContaining(message),
  });
});

describe('continued lines are read as java.util.Properties reads them', () => {
  async function expectAsJava(text) {
    const pairs = (await judge.ask('properties', text)).split('\x01').filter(Boolean);
    expect(await read('a.properties', text)).toEqual(Object.fromEntries(pairs.map((pair) => pair.split('\0'))));
  }

  test.each(['v=\\u00\\\n  35', 'v=\\u\\\r\n0035', 'a=1\\\n#2', '#\\\na=1', 'a=1\\\n\nb=2', 'a\\\n b\\\n =1\\'])(
    '%j',
    expectAsJava,
  );

  test('in any mixture', () => {
    const part = fc.constantFrom('a', 'b', '=', ':', ' ', '#', '!', '\n', '\\\n', '\\\\', '\\ ', '\\u00\\\n 41');
    const texts = fc.array(part, { maxLength: 12 }).map((parts) => `${parts.join('')}\nz=1`);
    return fc.assert(fc.asyncProperty(texts, expectAsJava), { seed: 1, numRuns: 300 });
  });
});

test('an anchor can be used a thousand times', async () => {
  const rule = (selector) => `  - {set: '@Retry(attempts = 9)', in: ${selector}}\n`;
  const rules = temporary('rules.yaml', `version: 1\nrules:\n${rule('&all com.**')}${rule('*all').repeat(1000)}`);
  const result = await rewrite(sampleJar, rules, { dryRun: true });
  expect(result.rules.map(({ matched }) => matched)).toEqual(Array(1001).fill(2));
});
