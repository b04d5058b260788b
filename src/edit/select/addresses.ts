// Selectors that end in an address, such as `Order#items@JoinTable/joinColumns/0`. The part before it selects a target
// like any other selector, and the address then chooses among that target's annotations.
import type { Selector } from '../../language/syntax/parse-selector.js';
import type { Address } from '../../model/nested-annotation.js';
import type { Site } from '../../model/site.js';
import type { Filter } from './filter.js';
import { leadsTo, namesExactly } from './selector-match.js';

export interface ChoiceWithin {
  readonly isTaken: boolean;
  /** The selectors with an address that selected or excluded the annotation. */
  readonly selectors: readonly Selector[];
}

/** `naming` are the selectors that name the target. `sites` are all the spellings under which it can be named. */
export function chooseByAddress(
  { layers }: Filter,
  address: Address,
  isInReach: boolean,
  naming: readonly Selector[],
  sites: readonly Site[],
): ChoiceWithin {
  const leadsHere = (selector: Selector, orInside: boolean): boolean =>
    selector.address !== undefined && leadsTo(selector.address, address, orInside);
  const exclusions = layers
    .flatMap(({ exclude }) => exclude)
    .filter((selector) => leadsHere(selector, true) && sites.some((site) => namesExactly(selector, site)));
  if (exclusions.length) return { isTaken: false, selectors: exclusions };

  const isIn = (selector: Selector): boolean => layers.some((layer) => layer.in.includes(selector));
  const selectors = naming.filter((each) => leadsHere(each, isIn(each)));
  const takes = (selector: Selector): boolean => (selector.address ? selectors : naming).includes(selector);
  const isNamed = layers.every((layer) => layer.selectors.length === 0 || layer.selectors.some(takes));
  return { isTaken: isNamed && (isInReach || selectors.length > 0), selectors };
}
