import { expect, test } from 'vitest';
import { cli, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';

async function faultsOf(...rules) {
  const file = temporary('rules.yaml', `version: 1\nrules:\n${rules.map((rule) => `  - ${rule}\n`).join('')}`);
  const { code, stderr } = await cli(['apply', sampleJar, file, '--dry-run']);
  return [
    code,
    ...[...stderr.matchAll(/:(\d+):\d+: error\[([\w-]+)\]/g)].map(([, line, fault]) => `rule ${line - 2} ${fault}`),
  ];
}

test('two misspelt elements and a missing class are three faults', async () => {
  expect(await faultsOf(`{ set: '@Column(lenght = 1, nme = "x")' }`, `{ remove: Tag, on: com.acme.Nope }`)).toEqual([
    2,
    'rule 1 unknown-element',
    'rule 1 unknown-element',
    'rule 2 no-match',
  ]);
});

test('also in one rule, and the exit code is that of the refusal', async () => {
  expect(
    await faultsOf(`{ remove: Size, on: Foobar }`, `{ set: '@Column(lenght = 1, name = 2)', on: [Nope, 'User#('] }`),
  ).toEqual([2, 'rule 2 syntax', 'rule 2 unknown-element', 'rule 2 wrong-type', 'rule 1 no-match', 'rule 2 no-match']);
});

test('every undefined variable is named', async () => {
  expect(await faultsOf(`{ set: '@Column(name = "{{a}}", length = {{b}})' }`)).toEqual([
    2,
    'rule 1 undefined-variable',
    'rule 1 undefined-variable',
  ]);
});

test('a rule that lacks only what a failed one was to add is not blamed', async () => {
  expect(await faultsOf(`{ add: '@Tag(valeu = "x")', on: Foobar }`, `{ remove: Tag, on: Foobar }`)).toEqual([
    2,
    'rule 1 unknown-element',
  ]);
});
