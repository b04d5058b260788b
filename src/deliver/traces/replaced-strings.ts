// Which string takes the place of which, in the changes of one class.
import {
  elementValue,
  itemsOf,
  sameValue,
  type Annotation,
  type Constant,
  type Value,
} from '../../model/annotation.js';
import type { RuleChange } from '../../model/change.js';

export interface ReplacedString {
  readonly old: string;
  /** Undefined where an array's items change so that the old string has no one successor. */
  readonly new: Constant | undefined;
  readonly element: string;
  readonly change: RuleChange;
  /** Whether a rule with the key `constants` replaces it. The others only count as rivals. */
  readonly isAsked: boolean;
}

/** Where a later rule replaces what an earlier one wrote, the two count as one. */
export function replacementsIn(
  changes: readonly RuleChange[],
  rulesWithConstants: ReadonlySet<number>,
): ReplacedString[] {
  const all: ReplacedString[] = [];
  for (const change of changes) {
    const pairs = change.old && change.new ? pairsIn(change.old.annotation, change.new.annotation) : [];
    for (const pair of pairs) {
      const isContinued = (earlier: ReplacedString): boolean =>
        earlier.change.rule < change.rule &&
        earlier.change.target === change.target &&
        earlier.change.new?.annotation.type === change.old?.annotation.type &&
        earlier.element === pair.element &&
        earlier.new?.value === pair.old;
      const earlier = all.find(isContinued);
      const isAsked = rulesWithConstants.has(change.rule) || earlier?.isAsked === true;
      if (earlier) all[all.indexOf(earlier)] = { ...pair, old: earlier.old, change, isAsked };
      else all.push({ ...pair, change, isAsked });
    }
  }
  // Compilers use the empty string for ends of their own.
  return all.filter(({ old, new: next }) => old !== '' && !sameValue(next, { kind: 'string', value: old }));
}

type Pair = Omit<ReplacedString, 'change' | 'isAsked'>;

function pairsIn(old: Annotation, next: Annotation): Pair[] {
  // `set` drops an element only to write its alias in that place.
  const added = next.elements.filter(({ name }) => !elementValue(old, name));
  return old.elements.flatMap(({ name, value }, index) => {
    const alias = added.find((each) => each === next.elements[index]);
    return pairsInItems(itemsOf(value), itemsOf(elementValue(next, name) ?? alias?.value), name);
  });
}

/** Items are paired by position. If the array's length changes, or an item moves, positions say nothing. */
function pairsInItems(old: readonly Value[], next: readonly Value[], element: string): Pair[] {
  const gone = old.filter((item) => !next.some((other) => sameValue(item, other)));
  const isAligned =
    old.length === next.length && old.every((item, at) => sameValue(item, next[at]) || gone.includes(item));
  return gone.flatMap((item): Pair[] => {
    const successor = isAligned ? next[old.indexOf(item)] : undefined;
    if (item.kind === 'annotation')
      return pairsIn(
        item.annotation,
        successor?.kind === 'annotation' ? successor.annotation : { ...item.annotation, elements: [] },
      );
    return item.kind === 'string'
      ? [{ old: item.value, new: successor?.kind === 'string' ? successor : undefined, element }]
      : [];
  });
}
