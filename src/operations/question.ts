// What `inspect` and `diff` are asked about one input: the annotations to look for, and the selection.
import { Filter } from '../edit/select/filter.js';
import { mistakenSelectors, type Question } from '../edit/select/no-match.js';
import type { QueryTerms } from '../edit/select/query.js';
import { doubtAboutName, typesInTheWay } from '../edit/select/unknown-types.js';
import { selectionKeys } from '../edit/transform/transform.js';
import type { AnnotationMatcher } from '../language/resolve/annotation-matcher.js';
import { RuleReader } from '../language/resolve/rule-reader.js';
import type { Declarations } from '../language/resolve/types/declarations.js';
import { listOf } from '../model/collections.js';
import { failIfAny, type Diagnostic, type Fault, type Notices } from '../model/diagnostic.js';
import { key, type KeysOf } from '../model/keys.js';
import type { AnnotationSelection, Depth } from '../model/rule.js';
import type { InputClasses } from './input-classes.js';

export const annotationSelectionKeys: KeysOf<AnnotationSelection> = { ...selectionKeys, annotation: key('texts') };

type Asked = AnnotationSelection &
  Depth & { readonly [Flag in 'meta' | 'inherited' | 'defaults']?: boolean | undefined };

export class InputQuestion implements Question {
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

  /** Throws if a value that is looked for does not fit its type, which may be why nothing has matched. */
  verifyValues(): void {
    for (const matcher of this.reader.matchers) if (matcher.syntax.elements.length) this.reader.verifyValues(matcher);
  }

  /** A fault for each selector, `own` or `archive` that names nothing in the input. */
  async mistakes(): Promise<Fault[]> {
    const { idlePlaces, selectors } = this.filter;
    return idlePlaces.length ? idlePlaces : mistakenSelectors(this, selectors);
  }

  get typesInTheWay(): string[] {
    return typesInTheWay(this.reader.matchers, this.declarations);
  }

  /** For the names that fit no type. Only those after a `!` can go unnoticed, unless finding nothing counts as success. */
  async doubtsAboutNames(isGate: boolean): Promise<Diagnostic[]> {
    const doubts = [];
    for (const matcher of this.reader.matchers.filter(({ options }) => isGate || options.acceptsAbsence))
      doubts.push(...(await doubtAboutName(matcher, this.source, this.declarations)));
    return doubts;
  }
}
