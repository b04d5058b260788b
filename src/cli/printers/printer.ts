import type { RuleSet } from '../../model/rule.js';
import type { Finding } from '../../operations/check.js';
import type { Difference } from '../../operations/diff/diff.js';
import type { InspectOptions } from '../../operations/inspect.js';
import type { RulesInput } from '../../operations/list-inputs.js';
import type { Detail } from '../../operations/listing.js';
import type { RewriteResult } from '../../operations/rewrite.js';

/** Prints the results of every command to standard output, in one format. */
export interface Printer {
  /** The options that make `inspect` print annotations while it reads them. `full` is the flag `--full`. */
  listingOptions(full: boolean): ListingOptions;
  printTypeCounts(counts: readonly TypeCount[]): Promise<void>;
  printFindings(findings: readonly Finding[]): Promise<void>;
  printInputs(inputs: readonly RulesInput[]): Promise<void>;
  printChanges(changes: readonly Difference[]): Promise<void>;
  /** Prints the rules of `diff --rules`, which are given both as data and as YAML. */
  printRules(rules: RuleSet, yaml: string): Promise<void>;
  /** Prints the summary that a reading command has with `--quiet`. */
  printTotal(total: Total): Promise<void>;
  /** Prints what a writing command reports after its list of changes. */
  printRewriteSummary(summary: RewriteSummary): Promise<void>;
}

export type ListingOptions = Pick<InspectOptions, 'onAnnotation' | 'onClass' | 'shorten'> & Pick<Detail, 'omits'>;

export interface Total {
  readonly count: number;
  readonly noun: 'annotation' | 'difference' | 'finding';
}

/** A row of `inspect --summary`. */
export interface TypeCount {
  readonly type: string;
  readonly count: number;
}

export interface RewriteSummary {
  readonly result: RewriteResult;
  /** The counts of all rules, added up. */
  readonly totals: Readonly<Record<'matched' | 'changed' | 'unchanged', number>>;
  readonly isFromRulesFile: boolean;
  readonly isDryRun: boolean;
}
