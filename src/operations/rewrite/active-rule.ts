import type { Fault } from '../../model/diagnostic.js';
import type { RuleObject } from '../../model/rule.js';
import { addTransform } from '../../transform/add.js';
import { expandTransform } from '../../transform/expand.js';
import { functionTransform } from '../../transform/function-rule.js';
import { initFieldsTransform } from '../../transform/init-fields.js';
import { removeTransform } from '../../transform/remove.js';
import { replaceTransform } from '../../transform/replace.js';
import type { RuleReader } from '../../transform/rule-reader.js';
import { setTransform } from '../../transform/set.js';
import type { SiteFilter } from '../../transform/site-filter.js';
import { substituteTransform } from '../../transform/substitute.js';
import type { Transform } from '../../transform/transform.js';
import { unsetTransform } from '../../transform/unset.js';
import { kindsOfRule, type RuleKind } from '../rules/definition.js';

/** A rule during one run. */
export class ActiveRule {
  /** Absent for `generate`, and for a rule whose text has a fault. */
  transform: Transform | undefined;
  filter: SiteFilter | undefined;
  readonly kind: RuleKind;
  readonly tally = { matched: 0, changed: 0, unchanged: 0 };

  constructor(
    readonly number: number,
    readonly rule: RuleObject,
    readonly reader: RuleReader,
  ) {
    this.kind = kindsOfRule(rule)[0] ?? 'transform';
  }

  get hasFailed(): boolean {
    return this.reader.faults.length > 0;
  }

  /** A fault that points at no text points at the rule. */
  get faults(): Fault[] {
    return this.reader.faults.map((fault) => ({
      ...fault,
      location: fault.location ?? this.reader.setting.origin?.locationOf([this.kind]),
    }));
  }

  get description(): string {
    const subject = (this.rule as unknown as Record<string, unknown>)[this.kind];
    const text =
      typeof subject === 'string'
        ? subject
        : typeof subject === 'object'
          ? Object.values(subject ?? {})
              .flat()
              .filter(Boolean)
              .join(' ')
          : '';
    const line = `${this.kind} ${text}`.replace(/\s+/g, ' ').trim();
    return line.length > 100 ? `${line.slice(0, 99)}…` : line;
  }

  count(changed: boolean): void {
    this.tally.matched++;
    this.tally[changed ? 'changed' : 'unchanged']++;
  }
}

export function transformFor(rule: RuleObject, filter: SiteFilter, reader: RuleReader): Transform | undefined {
  const has = <K extends RuleKind>(
    candidate: RuleObject,
    kind: K,
  ): candidate is Extract<RuleObject, Record<K, unknown>> => kindsOfRule(candidate)[0] === kind;
  if (has(rule, 'set')) return setTransform(rule, filter, reader);
  if (has(rule, 'unset')) return unsetTransform(rule, filter, reader);
  if (has(rule, 'add')) return addTransform(rule, filter, reader);
  if (has(rule, 'remove')) return removeTransform(rule, filter, reader);
  if (has(rule, 'replace')) return replaceTransform(rule, filter, reader);
  if (has(rule, 'substitute')) return substituteTransform(rule, filter, reader);
  if (has(rule, 'expand')) return expandTransform(rule, filter, reader);
  if (has(rule, 'initFields')) return initFieldsTransform(rule, filter, reader);
  return has(rule, 'transform') ? functionTransform(rule, filter, reader) : undefined;
}
