/**
 * Finds numbered items by a text key, as a `Map` would. It keeps only 12 bytes or so for each item and none of the
 * keys, which matters with 400,000 names.
 */
export class HashChains {
  /** For each bucket its first item, and for each item the next in its bucket. A chain ends with -1. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly hashes: Int32Array;

  /** An item for which `keyOf` gives undefined is left out. */
  constructor(
    count: number,
    private readonly keyOf: (item: number) => string | undefined,
  ) {
    this.first = new Int32Array(Math.max(1, count)).fill(-1);
    this.next = new Int32Array(count);
    this.hashes = new Int32Array(count);
    for (let item = count - 1; item >= 0; item--) {
      const key = keyOf(item);
      if (key === undefined) continue;
      const hash = (this.hashes[item] = hashOf(key));
      const bucket = hash % this.first.length;
      this.next[item] = this.first[bucket] ?? -1;
      this.first[bucket] = item;
    }
  }

  /** The items with this key, in their order. */
  itemsWith(key: string): number[] {
    const hash = hashOf(key);
    const items = [];
    for (let item = this.first[hash % this.first.length] ?? -1; item >= 0; item = this.next[item] ?? -1)
      if (this.hashes[item] === hash && this.keyOf(item) === key) items.push(item);
    return items;
  }
}

/** FNV-1a, without the sign. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash >>> 1;
}
