import type { RemoveRule } from '../model/rule.js';
import { editMatches, verifyValues } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import type { Transform } from './transform.js';

export function removeTransform(rule: RemoveRule, filter: SiteFilter, reader: RuleReader): Transform {
  const matcher = reader.matcher(reader.text('remove', rule.remove));
  return {
    filter,
    needs: matcher,
    apply: (targets) => editMatches(targets, { matcher }, reader, () => undefined),
    verify: () => void verifyValues(matcher, reader),
  };
}
