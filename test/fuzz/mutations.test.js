import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { fuzzer } from './mutations.js';

test('damaged input gives a result or one of our own errors', async () => {
  const run = await fuzzer(library);
  const seen = new Set();
  for (let index = 0; index < 3000; index++) seen.add(Object.values(await run(index)).join(' '));
  // Mutations that were all refused, or all harmless, would prove little.
  const kinds = ['archive', 'class', 'metadata', 'index', 'annotation', 'selector', 'source', 'rules'];
  expect(seen).toEqual(new Set(kinds.flatMap((kind) => [`${kind} result`, `${kind} refusal`])));
});
