// The collections that stand in for a `Map` where there are very many items.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withEntries } from '../../src/edit/transform/editing/layered-map.ts';
import { HashChains } from '../../src/storage/archive/hash-chains.ts';

const seeded = { seed: 1, numRuns: 100 };

test('hash chains give the items of a key in order, also where hashes collide', () => {
  // The last two have the same FNV-1a hash.
  const key = fc.oneof(fc.string({ unit: 'binary', maxLength: 2 }), fc.constantFrom('costarring', 'liquid'));
  const property = fc.property(fc.array(fc.option(key, { nil: undefined })), key, (keys, other) => {
    const chains = new HashChains(keys.length, (item) => keys[item]);
    for (const wanted of [other, ...keys.filter((each) => each !== undefined)])
      expect(chains.itemsWith(wanted)).toEqual([...keys.keys()].filter((item) => keys[item] === wanted));
  });
  fc.assert(property, seeded);
});

test('every version of a layered map equals a copied map', () => {
  const steps = fc.array(fc.array(fc.nat(320), { maxLength: 4 }), { maxLength: 30, size: 'max' });
  const property = fc.property(fc.integer({ min: 250, max: 300 }), steps, (size, keysToSet) => {
    const first = new Map(Array.from({ length: size }, (_, key) => [key, { step: -1 }]));
    const versions = [[first, new Map(first)]];
    for (const [step, keys] of keysToSet.entries()) {
      const [layered, copied] = versions.at(-1);
      const entries = keys.map((key) => [key, { step }]);
      versions.push([withEntries(layered, entries), new Map([...copied, ...entries])]);
    }
    const keys = keysToSet.flat();
    const stateOf = (map) => JSON.stringify([[...map], map.size, keys.map((key) => [map.get(key), map.has(key)])]);
    for (const [layered, copied] of versions) expect(stateOf(layered)).toBe(stateOf(copied));
  });
  fc.assert(property, seeded);
});
