// rules.schema.json, which editors use to complete and check rules files.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { rulesJsonSchema } from '../../src/rules/json-schema.ts';
import { projectPath } from '../support/files.js';

const schema = JSON.parse(readFileSync(projectPath('rules.schema.json'), 'utf8'));
const versionOne = parse(readFileSync(projectPath('test/fixtures/version-1/rules.yaml'), 'utf8'));

test('the shipped schema is the generated one', () => {
  expect(schema, 'run `node scripts/write-schema.js`').toEqual(rulesJsonSchema());
});

test('the schema accepts what we accept, and rejects what we reject', () => {
  const isValid = new Ajv().compile(schema);
  const samples = ['rules.yaml', 'generate.yaml'].map((name) =>
    parse(readFileSync(projectPath(`samples/${name}`), 'utf8')),
  );
  expect([versionOne, ...samples].map((each) => isValid(each))).toEqual([true, true, true]);
  const wrong = [
    { set: 'A', onn: 'B' },
    { unset: 'A' },
    { set: 'A', remove: 'B' },
    { remove: 'A', kind: 'feild' },
    { remove: 'A', on: [] },
  ];
  expect(
    [{ version: 2, rules: [] }, ...wrong.map((rule) => ({ version: 1, rules: [rule] }))].filter((each) =>
      isValid(each),
    ),
  ).toEqual([]);
});
