/** The candidate that a mistyped word most likely meant, if any is close. `spelling` gives the part to compare. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  spelling: (candidate: string) => string = (candidate) => candidate,
): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.max(1, Math.floor(typed.length / 3))) + 1;
  for (const candidate of candidates) {
    const other = spelling(candidate).toLowerCase();
    if (Math.abs(other.length - typed.length) >= bestDistance) continue;
    const distance = editDistance(typed, other);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Text to append to an error message. It suggests the nearest candidate, or lists the candidates if none is close. */
export function suggest(word: string, candidates: readonly string[], plural: string): string {
  const begun = candidates.filter((candidate) => word.length > 2 && candidate.startsWith(word));
  const near = nearest(word, candidates) ?? (begun.length === 1 ? begun[0] : undefined);
  if (near !== undefined) return `; did you mean \`${near}\`?`;
  return candidates.length ? `; the ${plural} are ${listSome(candidates, 24)}` : `; there are no ${plural}`;
}

export function listSome(items: readonly string[], most = 12): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Levenshtein's distance, with two swapped neighbours as one mistake. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (older[j - 2] ?? 0) + 1 : Infinity,
      );
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}
