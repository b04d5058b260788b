// Narrows a comparison by `annotation` and the selection options. A difference counts if either of its sides is selected,
// so an annotation that stops matching is reported as changed, and not as removed.
import { mistakenSelection, warnOfIdleExclusions } from '../../edit/select/no-match.js';
import { ClassQuery } from '../../edit/select/query.js';
import { doubtsAboutNames, missingTypesThatMatter, missingTypesWarning } from '../../edit/select/unknown-types.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { groupBy } from '../../model/collections.js';
import { failIfAny, Notices, type Diagnostic } from '../../model/diagnostic.js';
import { keyOfPlace, type Place } from '../../model/place.js';
import type { InputQuestion } from '../question.js';
import { itemsIn } from './pairs.js';

/** One of a class's items, by its index among those of `itemsIn`. */
export interface ItemAt {
  readonly place: Place;
  readonly index: number;
}

/** `pairs` are the differences, each with its side in the first input and in the second. */
export async function selectedDifferences<Pair extends readonly [ItemAt | undefined, ItemAt | undefined, ...unknown[]]>(
  pairs: readonly Pair[],
  [before, after]: readonly [InputQuestion, InputQuestion],
  notices: Notices,
): Promise<Pair[]> {
  const old = await selectAmong(
    pairs.flatMap(([item]) => item ?? []),
    before,
    notices,
  );
  const next = await selectAmong(
    pairs.flatMap(([, item]) => item ?? []),
    after,
    notices,
  );
  const doubts = [
    ...missingTypesWarning(
      [before, after].flatMap(({ matchers, declarations }) => missingTypesThatMatter(matchers, declarations)),
    ),
    ...inBoth(old.doubts, next.doubts),
  ];
  for (const doubt of doubts) notices.add(doubt);
  return pairs.filter(([a, b]) => old.selected.has(a) || next.selected.has(b));
}

export async function refuseMistakes([before, after]: readonly [InputQuestion, InputQuestion]): Promise<void> {
  failIfAny(inBoth(await mistakenSelection(before), await mistakenSelection(after)));
  failIfAny(inBoth(before.valueFaults(), after.valueFaults()));
}

/** Reads again only the classes that have these items. */
async function selectAmong(
  items: readonly ItemAt[],
  question: InputQuestion,
  notices: Notices,
): Promise<{ selected: Set<ItemAt | undefined>; doubts: Diagnostic[] }> {
  const { source, terms } = question;
  const byClass = groupBy(items, ({ place }) => keyOfPlace(place));
  const exclusions = new Set<Selector>();
  const selected = await source.collect({
    wantsPath: (_, archive, { index, name }) => byClass.has(keyOfPlace({ archive, index, entry: name })),
    visit: (scanned) => {
      const query = new ClassQuery(scanned, terms, source.declarationsAt(scanned.place), notices);
      const all = itemsIn(scanned.model);
      const isSelected = ({ index }: ItemAt): boolean => query.among(all.slice(index, index + 1)).length > 0;
      const taken = byClass.get(keyOfPlace(scanned.place))?.filter(isSelected);
      for (const selector of query.exclusions) exclusions.add(selector);
      return taken;
    },
  });
  const idle = new Notices();
  await warnOfIdleExclusions(question, exclusions, idle);
  return { selected: new Set(selected.flat()), doubts: [...idle.all, ...(await doubtsAboutNames(question, true))] };
}

/**
 * A name is a mistake only if it means nothing in either input, since it may be just what was added or removed. Two
 * diagnostics concern the same name if they point at the same text. Only that of `own` has no text.
 */
function inBoth<T extends Diagnostic>(first: readonly T[], second: readonly T[]): T[] {
  return first.filter(({ location }) => second.some((other) => other.location?.lineText === location?.lineText));
}
