// Adds up the results of the rules over all classes: counts, faults, notices and the changes to report.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import { ambiguity } from '../../language/resolve/types/type-names.js';
import { States } from '../../language/syntax/describe-annotation.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { printAddress, printSelector } from '../../language/syntax/print-selector.js';
import { locate } from '../../language/syntax/source-text.js';
import type { RuleChange } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { fault, faultsOf, type Fault, type Notices } from '../../model/diagnostic.js';
import { kindOf } from '../../model/site.js';
import type { StepLog } from '../transform/step-log.js';
import type { ActiveRule } from './active-rule.js';
import type { ClassResult } from './run-rules.js';

/** One rule's totals over the classes so far. */
interface RuleTally {
  readonly counts: { matched: number; changed: number; unchanged: number };
  readonly faults: Fault[];
  readonly observations: Map<string, string>;
  passedOver: number;
}

export class Tally {
  readonly changes: RuleChange[] = [];
  /** A rule that has failed is run no more, so that one mistake is not reported for a thousand classes. */
  readonly failed = new Set<ActiveRule>();
  readonly usedSelectors = new Set<Selector>();
  private readonly byRule = new Map<ActiveRule, RuleTally>();
  private readonly typesMeant = new Map<AnnotationMatcher, string>();
  private readonly states = new States();

  constructor(private readonly notices: Notices) {}

  of(rule: ActiveRule): RuleTally {
    return cached(this.byRule, rule, () => ({
      counts: { matched: 0, changed: 0, unchanged: 0 },
      faults: [],
      observations: new Map(),
      passedOver: 0,
    }));
  }

  fail(rule: ActiveRule, faults: readonly Fault[]): void {
    if (faults.length === 0) return;
    this.of(rule).faults.push(...faults);
    this.failed.add(rule);
  }

  /** Runs `work`, and records any error as a fault of the rule. */
  attempt(rule: ActiveRule, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(rule, faultsOf(error));
    }
  }

  count(rule: ActiveRule, changed: boolean): void {
    const { counts } = this.of(rule);
    counts.matched++;
    counts[changed ? 'changed' : 'unchanged']++;
  }

  /** Adds the logs and faults of the steps on one class. */
  addLogs({ steps }: ClassResult, source: string): void {
    for (const { rule, log, faults } of steps) {
      // If a name is ambiguous, the step's other faults most likely follow from that.
      const found = (this.addLog(rule, log) ?? faults).map((each) => ({ ...each, source: each.source ?? source }));
      this.fail(rule, found);
    }
  }

  /** Adds one step's log. Returns a fault if a simple name in the rule has now matched two different types. */
  addLog(
    rule: ActiveRule,
    { notices, usedSelectors, observations, typesMet, passedOver }: StepLog,
  ): Fault[] | undefined {
    this.of(rule).passedOver += passedOver;
    for (const notice of notices.all) this.notices.add(notice);
    for (const selector of usedSelectors) this.usedSelectors.add(selector);
    for (const [key, value] of observations) cached(this.of(rule).observations, key, () => value);
    for (const { matcher, type, site } of typesMet) {
      const meant = cached(this.typesMeant, matcher, () => type);
      if (meant === type) continue;
      const { name, span } = matcher.syntax.type;
      const where = { location: locate(span), target: printSelector(site) };
      return [fault('ambiguous-name', ambiguity(name, [meant, type]), where)];
    }
    return undefined;
  }

  /** Counts the matches in one class, and reports its changes. */
  addOutcomes({ steps }: ClassResult, source: string): void {
    for (const { rule, outcomes } of steps) {
      for (const outcome of outcomes) {
        const { site, subject, changed, inner, nowVisible } = outcome;
        if (outcome.isMatch) this.count(rule, changed);
        if (!changed) continue;
        const sides = this.states.sides((inner ?? outcome).old, (inner ?? outcome).new);
        const target = printSelector(site) + (inner ? printAddress(inner.address) : '');
        const moved = nowVisible !== undefined && { nowVisible };
        this.changes.push({ rule: rule.number, source, target, kind: kindOf(site), subject, ...sides, ...moved });
      }
    }
  }

  addGenerated(rule: ActiveRule, owner: ClassModel, source: string): void {
    this.count(rule, true);
    const sides = this.states.sides(undefined, { type: owner.name, elements: [] });
    const target = printSelector({ owner });
    this.changes.push({ rule: rule.number, source, target, kind: 'class', subject: 'class', ...sides });
  }
}
