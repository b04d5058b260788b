import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import { RuleReader, type ListedRule, type RuleSetting } from '../../language/resolve/rule-reader.js';
import type { Fault } from '../../model/diagnostic.js';
import type { RuleKind, RuleOptions } from '../../model/rule.js';
import type { Filter } from '../select/filter.js';
import { prepareRule } from '../transform/rule-kinds.js';
import type { Transform } from '../transform/transform.js';

/** A rule, parsed for one run. */
export interface ActiveRule {
  /** Its position among the rules, counted from 1. */
  readonly number: number;
  readonly kind: RuleKind;
  readonly description: string;
  readonly options: Pick<RuleOptions, 'optional' | 'expect'>;
  readonly setting: RuleSetting;
  /** Absent if the rule's text could not be parsed. A rule with any fault is never run. */
  readonly transform: Transform | undefined;
  /** All the annotations that the rule's own texts look for. */
  readonly matchers: readonly AnnotationMatcher[];
  readonly faults: readonly Fault[];
}

export function activate(listed: ListedRule, shared: RuleSetting, outer: Filter | undefined): ActiveRule {
  const { number, kind, rule, origin } = listed;
  const setting = { ...shared, origin, unchecked: rule.unchecked ?? shared.unchecked };
  const reader = new RuleReader(setting);
  const transform = reader.attempt(() => prepareRule(listed, reader, outer));
  const description = describe(kind, rule);
  return {
    number,
    kind,
    description,
    options: rule,
    setting,
    transform,
    matchers: reader.matchers,
    faults: [...reader.faults],
  };
}

function describe(kind: RuleKind, rule: Partial<Record<RuleKind, unknown>>): string {
  const subject = rule[kind];
  const parts = typeof subject === 'object' ? Object.values(subject ?? {}).flat() : [subject];
  const text = parts.filter((part) => typeof part === 'string').join(' ');
  const line = `${kind} ${text}`.replace(/\s+/g, ' ').trim();
  return line.length > 100 ? `${line.slice(0, 99)}…` : line;
}
