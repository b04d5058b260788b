interface Cache<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** The value under `key`. Like Java's `computeIfAbsent`, it calls `create` only the first time. */
export function cached<K, V>(cache: Cache<K, V>, key: K, create: () => V): V {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as V;
  const value = create();
  cache.set(key, value);
  return value;
}

/**
 * Caches a pure function of a name, since a large input repeats its names many times. The cache is emptied when it is
 * full.
 */
export function memoized<V>(compute: (name: string) => V): (name: string) => V {
  let known = new Map<string, V>();
  return (name) => {
    let value = known.get(name);
    if (value !== undefined) return value;
    value = compute(name);
    if (known.size === 4096) known = new Map();
    if (name.length <= 256) known.set(name, value);
    return value;
  };
}

export function addTo<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** A binary search: `test` must fail for the first items and pass for the rest. Gives the length if none passes. */
export function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function once<T>(create: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: create() }).value;
}

/**
 * For a pattern with several Unicode properties. Node works those out as soon as it parses a literal, and all such
 * literals together would add 10 ms to every start.
 */
export function lazyRegExp(source: string, flags: string): () => RegExp {
  return once(() => new RegExp(source, flags));
}

export function listOf<T extends string | object>(items: T | readonly T[] | undefined): readonly T[] {
  if (items === undefined) return [];
  return Array.isArray(items) ? (items as readonly T[]) : [items as T];
}
