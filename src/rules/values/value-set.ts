/** The values of one document of a file, of a folder, or of `-D`. */
export interface ValueSet {
  readonly values: ReadonlyMap<string, () => string>;
  /** The names that are given as `[]`. In a string, such a name is empty text. */
  readonly emptyLists: ReadonlySet<string>;
}

export function valueSetOf(texts: Iterable<readonly [string, string]>, emptyLists = new Set<string>()): ValueSet {
  return { values: new Map(Array.from(texts, ([name, text]) => [name, () => text])), emptyLists };
}

/**
 * The lists of a set, each with the names of its items. An item is undefined where the list goes on and that item is
 * not one value: `a[0]`, `a[1].b` and `a[2]` give the list `a` as `a[0]` and undefined.
 */
export function listsIn({ values, emptyLists }: ValueSet): Map<string, (string | undefined)[]> {
  const lengths = new Map<string, number>([...emptyLists].map((name) => [name, 0]));
  for (const name of values.keys()) {
    for (const { 1: digits, index } of name.matchAll(/\[(\d+)\]/g)) {
      const list = name.slice(0, index);
      lengths.set(list, Math.max(lengths.get(list) ?? 0, Number(digits) + 1));
    }
  }
  const itemsOf = (list: string, length: number): (string | undefined)[] => {
    const items = [];
    for (let index = 0; index < length; index++) {
      const name = `${list}[${index}]`;
      if (!values.has(name) || emptyLists.has(name)) return [...items, undefined];
      items.push(name);
    }
    return items;
  };
  return new Map(Array.from(lengths, ([list, length]) => [list, itemsOf(list, length)]));
}
