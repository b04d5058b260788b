// Syntax errors in JSON files of values and of rules.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { jsonFaultIn } from '../../src/language/syntax/json.ts';
import { seeded } from '../properties/arbitraries.js';
import { sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';

const rules = temporary('rules.yaml', 'version: 1\nrules: [{remove: Tag}]');

test.each([
  ['{\n  "a": 1,\n}', '2:9', 'a comma cannot stand before }'],
  ['{\n  "a": [1,\n  ]}', '2:10', 'a comma cannot stand before ]'],
  ['{\n  "a": "x"\n  "b": 2\n}', '3:3', 'expected a comma or }'],
  ['{\n  "a": 1 // one\n}', '2:10', 'JSON has no comments'],
  ["{\n  'a': 1\n}", '2:3', 'only straight double quotes'],
  ['{\n  a: 1\n}', '2:3', 'expected a name in double quotes'],
  ['{\n  "a" 1\n}', '2:7', 'expected a colon'],
  ['{\n  "a": @B\n}', '2:8', 'expected a value'],
  ['{\n  "a": "C:\\data"\n}', '2:11', 'write \\\\ for a backslash'],
  ['{\n  "a": "x\n}', '2:10', 'not closed on its line'],
  ['{\n  "a": 1\n', '2:9', 'the text ends before a comma or }'],
  ['{\n  "a": 1,\n  "\\u0061": 2\n}', '3:3', 'stands twice'],
  ['{}\n{}', '2:1', 'more text follows'],
])('%j is refused at %s', async (text, place, message) => {
  const [file, output] = [temporary('a.json', text), temporary('out.jar')];
  for (const [run, code] of [
    [() => rewrite(sampleJar, rules, { properties: file, output }), 'syntax'],
    [() => rewrite(sampleJar, file, { output }), 'bad-rules'],
  ]) {
    const error = await run().catch((thrown) => thrown);
    const [first] = error.message.split('\n');
    expect([error.code, first]).toEqual([code, expect.stringContaining(`a.json:${place}: `)]);
    expect(first).toContain(message);
    expect(error.message).not.toMatch(/YAML|flow map|Map keys/i);
  }
});

test.each([
  ['tabs', '\t{\n\t"version":\t1,\n\t"rules": [{"remove": "Tag"}]\n}'],
  ['a trailing comma, which YAML forgives', '{"version": 1, "rules": [{"remove": "Tag"},]}'],
  ['YAML in it', 'version: 1\nrules:\n  - remove: Tag'],
])('a JSON rules file with %s opens', async (_, text) => {
  const result = await rewrite(sampleJar, temporary('rules.json', text), { output: temporary('out.jar') });
  expect(result.changes).not.toEqual([]);
});

test('a slip that YAML forgives hides no other fault', async () => {
  const file = temporary('rules.json', '{"version": 1, "rules": [{"remove": "Tag", "onn": "User"},]}');
  await expect(rewrite(sampleJar, file, { output: temporary('out.jar') })).rejects.toThrow(/a comma cannot[^]*`onn`/);
});

test('a text has a fault just when JSON.parse refuses it', () => {
  const token = fc.constantFrom(...'{}[],: \n"\\-0.e', '1', 'true', 'null', '"a"', '"\\u00e9"', '{"b":', '[1,');
  const damaged = fc
    .tuple(fc.json({ maxDepth: 2 }), fc.nat(40), fc.nat(1), fc.array(token, { maxLength: 2 }))
    .map(([text, at, dropped, tokens]) => text.slice(0, at) + tokens.join('') + text.slice(at + dropped));
  const parses = (text) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(damaged, (text) => {
      const fault = jsonFaultIn({ text });
      fc.pre(!fault?.message.includes('twice'));
      expect(fault === undefined).toBe(parses(text));
    }),
    seeded(3000),
  );
});
