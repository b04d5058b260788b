import type { Annotation } from './annotation.js';
import type { Address } from './nested-annotation.js';
import type { Site, TargetKind } from './site.js';

/** One side of a change. */
export interface AnnotationState {
  /** Exact Java text. */
  readonly text: string;
  readonly annotation: Annotation;
}

/** An annotation that was added (no `old`), removed (no `new`) or changed. */
export interface Change {
  readonly source: string;
  readonly target: string;
  readonly kind: TargetKind;
  /**
   * What changed. For `default` and `initial-value`, the two sides hold the one element concerned. For `class`, a type
   * was generated, and `new` names it. For `constant`, a string in the code of the class `target` changed: the sides hold
   * the element that had it, and their `text` is the string alone.
   */
  readonly subject: 'annotation' | 'default' | 'initial-value' | 'class' | 'constant';
  readonly old?: AnnotationState;
  readonly new?: AnnotationState;
  /** Set when the annotation moved between the visible and the invisible ones: whether it is visible now. */
  readonly nowVisible?: boolean;
}

export interface RuleChange extends Change {
  /** The number of the rule that made it, from 1. */
  readonly rule: number;
}

/** What a rule did at one match. */
export interface Outcome {
  readonly site: Site;
  /** The declaration in another class that `site` is a copy of, if it is one. */
  readonly original?: Site | undefined;
  readonly subject: Change['subject'];
  readonly old: Annotation | undefined;
  readonly new: Annotation | undefined;
  /** Set where the rule matched an annotation within `old`. The report shows only that inner annotation. */
  readonly inner?: { readonly address: Address; readonly old: Annotation; readonly new: Annotation | undefined };
  readonly nowVisible?: boolean | undefined;
  readonly changed: boolean;
  /** False for a change that only follows from another: a copy in another class, the second annotation of an `expand`. */
  readonly isMatch: boolean;
}

/** A file beside the classes that was brought in step with them. */
export interface IndexUpdate {
  /** The file, such as `app.jar!/META-INF/jandex.idx`. */
  readonly source: string;
  readonly description: string;
}
