import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { BindingSetting } from '../../language/resolve/rule-reader.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { Binder } from '../../language/resolve/values/binder.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import type { Annotation } from '../../model/annotation.js';
import type { Outcome } from '../../model/change.js';
import type { StoredAnnotation } from '../../model/class-model.js';
import type { Notices } from '../../model/diagnostic.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import { storedOn, type Site } from '../../model/site.js';
import { ClassSelection, type Adding, type Candidate } from '../select/class-selection.js';
import type { ClassState } from '../select/class-state.js';
import type { Filter } from '../select/filter.js';
import type { Instance, Target } from '../select/instances.js';
import type { Reach } from '../select/nested-matches.js';
import { ClassEditor } from './editing/class-editor.js';
import { StepLog } from './step-log.js';

/** One rule at work on one class: all that the rule can read, and all that it can write. */
export class Step {
  readonly editor: ClassEditor;
  readonly selection: ClassSelection;
  readonly outcomes: Outcome[] = [];
  readonly notices: Notices;

  /** `declarations` are the types as the earlier rules left them, seen from this class. */
  constructor(
    readonly state: ClassState,
    readonly filter: Filter,
    readonly declarations: Declarations,
    readonly setting: BindingSetting,
    readonly log = new StepLog(),
  ) {
    this.notices = log.notices;
    this.editor = new ClassEditor(state.model);
    this.selection = new ClassSelection(state, filter, declarations, this.notices, (member) =>
      this.editor.storedOn(member),
    );
  }

  /** The annotations that the earlier rules left. Their sites are in the unedited class, as all sites of a step are. */
  storedAnnotations(
    members = this.state.source.model.members,
    test?: (annotation: Annotation) => boolean,
  ): { site: Site; stored: StoredAnnotation }[] {
    return storedOn(members, this.state.model, this.state.source.model, test);
  }

  get binder(): Binder {
    return new Binder(this.declarations, this.setting.scope, this.setting.unchecked, this.notices);
  }

  /** The targets that the rule selects among the candidates. The caller still has to test `where`. */
  select(candidates: Iterable<Candidate>, adding?: Adding): Target[] {
    this.logMarkers();
    const { targets, exclusions } = this.selection.among(candidates, adding);
    for (const selector of exclusions) this.log.usedSelectors.add(selector);
    for (const matcher of this.filter.where) for (const target of targets) this.logTypes(matcher, target);
    return targets;
  }

  /** Logs which types a matcher's name matches among a target's annotations, so that ambiguous names are found. */
  logTypes(matcher: AnnotationMatcher, target: Target, reach?: Reach, stored?: readonly Instance[]): void {
    const asSoughtType = (annotation: Annotation): Annotation[] => matcher.asSoughtType(annotation, this.declarations);
    const fitting = this.selection.instances.matching(target, (each) => asSoughtType(each).length > 0, reach, stored);
    for (const { type } of fitting.flatMap(({ annotation }) => asSoughtType(annotation)))
      this.log.meet(matcher, type, target.site);
  }

  /** Records what happened at a target. If `old` equals `new` and `changed` is set, only a copy was updated. */
  record(target: Target, outcome: Pick<Outcome, 'old' | 'new' | 'changed'> & Partial<Outcome>): void {
    const isHere = this.selection.isHere(target.site);
    const type = (outcome.old ?? outcome.new)?.type ?? '';
    const hasCopy = (copy: Site): boolean => this.state.source.receives(target.site, copy, type);
    const site = isHere ? target.site : (target.copies.find(hasCopy) ?? target.copies[0] ?? target.site);
    const whole: Outcome = {
      site,
      original: isHere ? undefined : target.site,
      subject: 'annotation',
      ...outcome,
      isMatch: isHere && (outcome.isMatch ?? true),
    };
    this.outcomes.push(whole);
    this.logSelectors(target);
    if (isHere && whole.changed && whole.subject === 'annotation') this.voiceDoubts(whole);
  }

  logSelectors(target: Target): void {
    if (this.filter.namesOnlyBy(this.log.usedSelectors)) return;
    for (const selector of this.selection.selectorsOf(target))
      if (!selector.address) this.log.usedSelectors.add(selector);
  }

  private voiceDoubts(edit: Outcome): void {
    const { state, declarations, notices } = this;
    const isTaken = (copy: Site): boolean => {
      const { selection, site } = this.selection.around(copy);
      return selection.choose({ site, ...(edit.old && { annotation: edit.old }) }).selected !== undefined;
    };
    const current = { ...edit, site: { ...edit.site, owner: state.model } };
    for (const compiler of state.source.compilers()) {
      for (const { copy, ...doubt } of compiler.doubts?.(current, declarations) ?? []) {
        if (!copy || !isTaken(copy))
          notices.add({ ...doubt, target: doubt.severity === 'note' ? undefined : printSelector(edit.site) });
      }
    }
  }

  /** Logs which types the names in `annotatedWith` and `within` match on the named declarations, whatever their values. */
  private logMarkers(): void {
    const { annotatedWith, notAnnotatedWith, within } = this.filter;
    const ofClass = { owner: this.state.source.model };
    for (const { sought } of within) this.logTypes(sought, { site: ofClass, copies: [ofClass] });
    for (const matcher of [...annotatedWith, ...notAnnotatedWith]) {
      for (const { site, stored } of this.storedAnnotations()) {
        const { annotation } = stored;
        const mayFit = withRepetitions(annotation).some(({ type }) => matcher.mayMatch(type));
        if (mayFit && this.selection.isNamed({ site, annotation })) this.logTypes(matcher, { site, copies: [site] });
      }
    }
  }
}
