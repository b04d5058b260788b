import type { Element } from './annotation.js';

/**
 * Where a rule could match in another build of the input, in a form that an agent's runtime can test. It errs towards
 * matching: a condition that the runtime cannot test is left out.
 */
export interface Reach {
  /** The number of the rule, from 1. */
  readonly rule: number;
  /**
   * A declaration must match one regular expression of each list. It is written as five fields: its kind, `old` or `new`
   * for whether the input had it, its modifiers, its class and its name, as in `method;new;public final;com.acme.Job;run`.
   */
  readonly conditions: readonly (readonly string[])[];
  /** A declaration must have an annotation like one of each list. */
  readonly annotations: readonly (readonly Sample[])[];
}

/** An annotation is like a sample if its type matches, and none of its values contradicts the sample's. */
export interface Sample {
  /** A regular expression for the name of the type. */
  readonly type: string;
  readonly elements: readonly Element[];
}
