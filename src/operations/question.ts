// What `inspect` and `diff` are asked about one input: the annotations to look for, and the selection.
import { Filter } from '../edit/select/filter.js';
import type { Question } from '../edit/select/no-match.js';
import type { QueryTerms } from '../edit/select/query.js';
import type { Sought } from '../edit/select/unknown-types.js';
import { selectionKeys } from '../edit/transform/transform.js';
import type { AnnotationMatcher } from '../language/resolve/annotation-matcher.js';
import { RuleReader } from '../language/resolve/rule-reader.js';
import type { Declarations } from '../language/resolve/types/declarations.js';
import { listOf } from '../model/collections.js';
import { failIfAny, type Fault, type Notices } from '../model/diagnostic.js';
import { key, type KeysOf } from '../model/keys.js';
import type { AnnotationSelection, Depth } from '../model/rule.js';
import type { InputClasses } from './input-classes.js';

export const annotationSelectionKeys: KeysOf<AnnotationSelection> = { ...selectionKeys, annotation: key('texts') };

type Asked = AnnotationSelection &
  Depth & { readonly [Flag in 'meta' | 'inherited' | 'defaults']?: boolean | undefined };

export class InputQuestion implements Question, Sought {
  readonly terms: QueryTerms;
  readonly filter: Filter;
  readonly matcher: AnnotationMatcher | undefined;
  readonly declarations: Declarations;
  private readonly reader: RuleReader;

  constructor(
    readonly source: InputClasses,
    asked: Asked,
    notices: Notices,
  ) {
    const { meta, inherited = false, defaults = false } = asked;
    const declarations = (this.declarations = source.declarationsAt());
    const setting = { scope: { imports: [] }, variables: undefined, unchecked: true, isQuery: true };
    const reader = (this.reader = new RuleReader({ ...setting, declarations, packaging: source.layout, notices }));
    this.filter = new Filter({ ...asked, kind: undefined }, reader);
    const matchers = reader.each('annotation', asked.annotation, (text) =>
      reader.matcher({ ...reader.soughtAnnotation(text), ...(meta && { orMeta: true }) }),
    );
    failIfAny(reader.faults);
    [this.matcher] = matchers;
    this.terms = { filter: this.filter, kinds: listOf(asked.kind), matchers, inherited, defaults };
  }

  get isNarrowed(): boolean {
    return !this.filter.selectsAll || this.terms.matchers.length + this.terms.kinds.length > 0;
  }

  /** A fault for each value that is looked for and does not fit its type, which may be why nothing has matched. */
  valueFaults(): Fault[] {
    const reader = new RuleReader(this.reader.setting);
    for (const matcher of this.matchers)
      if (matcher.syntax.elements.length) reader.attempt(() => reader.verifyValues(matcher));
    return [...reader.faults];
  }

  /** All annotations that are looked for, also by the conditions. */
  get matchers(): readonly AnnotationMatcher[] {
    return this.reader.matchers;
  }
}
