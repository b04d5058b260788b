/**
 * `base` with these entries set. Neither is changed. Copying a large map for each of a thousand rules would take the
 * square of that time, so the result shares the map, and only the entries that were set lately are copied.
 */
export function withEntries<K, V extends object>(
  base: ReadonlyMap<K, V>,
  entries: readonly (readonly [K, V])[],
): ReadonlyMap<K, V> {
  const { below, above } = base instanceof LayeredMap ? (base as LayeredMap<K, V>) : { below: base, above: undefined };
  const next = new Map(above);
  for (const [key, value] of entries) next.set(key, value);
  const layered = new LayeredMap(below, next);
  // At the square root, copying the upper layer each time costs as much as merging the two now and then.
  return below.size < fewestLayered || next.size ** 2 > below.size ? layered.merged() : layered;
}

const fewestLayered = 256;

class LayeredMap<K, V extends object> implements ReadonlyMap<K, V> {
  constructor(
    readonly below: ReadonlyMap<K, V>,
    readonly above: ReadonlyMap<K, V>,
  ) {}

  merged(): Map<K, V> {
    const merged = new Map(this.below);
    for (const [key, value] of this.above) merged.set(key, value);
    return merged;
  }

  get(key: K): V | undefined {
    return this.above.get(key) ?? this.below.get(key);
  }

  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  get size(): number {
    return this.below.size + [...this.above.keys()].filter((key) => !this.below.has(key)).length;
  }

  forEach(visit: (value: V, key: K, map: ReadonlyMap<K, V>) => void): void {
    this.merged().forEach(visit);
  }

  entries(): MapIterator<[K, V]> {
    return this.merged().entries();
  }

  keys(): MapIterator<K> {
    return this.merged().keys();
  }

  values(): MapIterator<V> {
    return this.merged().values();
  }

  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }
}
