import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as library from '../src/index.ts';
import { sampleJar } from './support/cli.js';
import { projectPath } from './support/files.js';

const { check, diff, inspect, loadRules, ReannotateError, rewrite } = library;
const bytes = new Uint8Array(readFileSync(sampleJar));
const rule = { set: '@Retry(attempts = 1)' };

test('the public surface is what was promised', () => {
  expect(Object.keys(library).sort()).toEqual(['ReannotateError', 'check', 'diff', 'inspect', 'loadRules', 'rewrite']);
});

test('bytes go in and come out, each change has its old and new value, and nothing is printed', async () => {
  const spies = [vi.spyOn(process.stdout, 'write'), vi.spyOn(process.stderr, 'write')];
  const result = await rewrite(bytes, { ...rule, exclude: 'Nothing' });
  expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  vi.restoreAllMocks();
  const change = {
    target: 'com.acme.UserService#find(java.lang.String)',
    kind: 'method',
    old: { text: '@com.acme.Retry', annotation: { type: 'com.acme.Retry', elements: [] } },
    new: {
      text: '@com.acme.Retry(attempts = 1)',
      annotation: { elements: [{ name: 'attempts', value: { kind: 'int', value: 1 } }] },
    },
  };
  expect(result).toMatchObject({
    changes: [change],
    rules: [{ matched: 2, changed: 1, unchanged: 1 }],
    diagnostics: [{ code: 'unused-selector' }],
  });
  expect((await diff(bytes, result.bytes)).changes).toMatchObject([change]);
  expect(bytes).toEqual(new Uint8Array(readFileSync(sampleJar)));
});

test.each([
  ['inspect', (options) => inspect(bytes, options)],
  ['rewrite', (options) => rewrite(bytes, rule, options)],
  ['diff', (options) => diff(bytes, bytes, options)],
  ['check', (options) => check(bytes, options)],
])('%s reports progress, can be aborted, and refuses a misspelt option', async (_, operation) => {
  const seen = [];
  await operation({ onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ phase: 'reading', done: 18, total: 18 });
  const stopper = new AbortController();
  const aborted = operation({ signal: stopper.signal, onProgress: () => stopper.abort() });
  await expect(aborted).rejects.toBeInstanceOf(ReannotateError);
  await expect(aborted).rejects.toMatchObject({ code: 'aborted' });
  await expect(operation({ strikt: true })).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining('did you mean `strict`?'),
  });
});

test('loaded rules can be mixed with objects, and still point into their file', async () => {
  const loaded = await loadRules(projectPath('samples/rules.yaml'));
  const rules = { ...loaded, rules: [...loaded.rules, { remove: 'Column' }] };
  const result = await rewrite(bytes, rules, { variables: { greeting: 'hi', 'base.path': '/v2' } });
  expect(result.rules.map(({ changed }) => changed)).toEqual([1, 2, 2, 1, 2]);
  await expect(rewrite(bytes, rules)).rejects.toThrow(/rules\.yaml:5:\d+: the variable `greeting`/);
});

test.each([
  ['throws', () => JSON.parse('{'), 'bad-rules'],
  ['gives no annotation', () => 'text', 'wrong-type'],
  ['is async', async (annotation) => annotation, 'wrong-type'],
  [
    'gives a value out of range',
    ({ type }) => ({ type, elements: [{ name: 'attempts', value: { kind: 'int', value: 2 ** 31 } }] }),
    'wrong-type',
  ],
  [
    'gives what javac would reject',
    ({ type }) => ({ type, elements: [{ name: 'tries', value: { kind: 'int', value: 2 } }] }),
    'unknown-element',
  ],
])('a function rule that %s fails the run', async (_, transform, code) => {
  await expect(rewrite(bytes, { transform, annotation: 'Retry' })).rejects.toMatchObject({ code });
});
