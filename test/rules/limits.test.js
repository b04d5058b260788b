import { test } from 'vitest';
import { expectRefusal, sampleJar } from '../support/cli.js';
import { temporary } from '../support/files.js';

const rulesFile = (...rules) => temporary('rules.json', JSON.stringify({ version: 1, rules }));
const usesVariable = rulesFile({ set: `@Tag("${'{{a}}'.repeat(100)}")` });
const values = (name, text) => [usesVariable, '--properties', temporary(name, text)];
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const aliasChain = (count, value) => `a0: &a0 x\n${lines(count, (i) => `a${i + 1}: &a${i + 1} ${value(`*a${i}`)}`)}`;
const yaml = (text) => [temporary('rules.yaml', text)];

test.each([
  ['endless rules', () => ['/dev/zero'], '4 MiB'],
  ['endless values', () => [usesVariable, '--properties', '/dev/zero'], '4 MiB'],
  ['endless source', () => [rulesFile({ generate: { file: '/dev/zero' } })], '4 MiB'],
  ['deep brackets', () => yaml('['.repeat(1e6)), 'limit of 64'],
  ['deep dashes', () => yaml('- '.repeat(1e5)), 'limit of 64'],
  ['deep JSON values', () => values('a.json', '{"a":'.repeat(1e5)), 'limit of 64'],
  ['depth through aliases', () => yaml(aliasChain(100, (alias) => `[${alias}]`)), 'limit of 64'],
  ['an alias inside its anchor', () => yaml('rules: &a [*a]'), 'its own anchor'],
  ['aliases that multiply', () => yaml(aliasChain(40, (alias) => `[${alias}, ${alias}]`)), '300,000 tokens'],
  ['aliases of a long text', () => yaml(`- &a ${'x'.repeat(1e6)}\n${'- *a\n'.repeat(100)}`), '16,000,000'],
  ['many tokens', () => yaml(`[${'1,'.repeat(2e6)}]`), '300,000 tokens'],
  [
    'many Java tokens',
    () => [rulesFile({ generate: `@interface G { int[] v() default {${'1,'.repeat(2e6)}}; }` })],
    '300,000 tokens',
  ],
  ['many documents', () => yaml('---\n'.repeat(1e5)), '300,000 tokens'],
  ['many faults', () => yaml(`version: 1\nrules:\n${'- 1\n'.repeat(1e4)}`), 'more faults'],
  ['long joined names', () => values('a.json', `{"${'k'.repeat(1e6)}": [${'1,'.repeat(1e3)}1]}`), 'joined names'],
  ['a long value used often', () => values('a.properties', `a=${'x'.repeat(4e6)}`), 'variables fill in'],
  ['a long selector', () => [rulesFile({ remove: 'Tag', in: 'a*'.repeat(1e5) })], '4,096'],
  [
    'replacements that multiply',
    () => [rulesFile(...Array(2).fill({ substitute: 'Route', find: '.+', with: '$&'.repeat(3000) }))],
    'the replacement',
  ],
])('%s: refused under a small heap', async (_, args, message) => {
  const env = { NODE_OPTIONS: '--max-old-space-size=256' };
  await expectRefusal(['apply', sampleJar, ...args()], 2, 'limit-exceeded', message, { env });
});
