import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { run } from '../support/cli.js';
import { projectPath } from '../support/files.js';
import { fuzzer } from './mutations.js';
import * as seedTools from './seed-tools.js';

test('damaged input gives a result or one of our own errors', async () => {
  const attempt = await fuzzer(library, seedTools);
  const seen = new Set();
  for (let index = 0; index < 3000; index++) seen.add(Object.values(await attempt(index)).join(' '));
  // Mutations that were all refused, or all harmless, would prove little.
  const kinds = ['archive', 'class', 'metadata', 'index', 'annotation', 'selector', 'source', 'rules'];
  expect(seen).toEqual(new Set(kinds.flatMap((kind) => [`${kind} result`, `${kind} refusal`])));
});

test('the script of `npm run fuzz` runs in plain Node, which loads no TypeScript', async () => {
  const result = await run(process.execPath, [projectPath('test/fuzz/run.js'), '16']);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('16 passed, 0 failed') });
});
