/** Pairs those that belong together first, and then the rest in their order. */
export function pair<T>(
  left: readonly T[],
  right: readonly T[],
  belong: (a: T, b: T) => boolean,
): [T | undefined, T | undefined][] {
  const free = [...right];
  const firstChoice = left.map((a) => {
    const index = free.findIndex((b) => belong(a, b));
    return index < 0 ? undefined : free.splice(index, 1)[0];
  });
  const pairs = left.map((a, index): [T, T | undefined] => [a, firstChoice[index] ?? free.shift()]);
  return [...pairs, ...free.map((b): [undefined, T] => [undefined, b])];
}
