// Which annotations of a class `inspect` lists, including inherited annotations and default values if asked for.
import { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationMatcher, AnnotationUse } from '../../language/resolve/annotation-matcher.js';
import { hasExclusiveAliases } from '../../language/resolve/types/aliases.js';
import type { AnnotationType } from '../../language/resolve/types/annotation-type.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { elementValue, type Annotation } from '../../model/annotation.js';
import type { ClassModel } from '../../model/class-model.js';
import { listOf, once } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { limits } from '../../model/limits.js';
import { addressOf, mapValues, type Address } from '../../model/nested-annotation.js';
import type { ClassRoot } from '../../model/place.js';
import { kindOf, storedAnnotations, type Site, type TargetKind } from '../../model/site.js';
import { ClassSelection } from './class-selection.js';
import { uneditedState } from './class-state.js';
import type { Filter } from './filter.js';
import { inheritanceOf } from './inherited.js';
import { matchesWithin, type NestedMatch } from './nested-matches.js';

export interface Listed {
  readonly site: Site;
  readonly annotation: Annotation;
  readonly visible: boolean;
  readonly container?: string;
  readonly inheritedFrom?: string;
  /** Set on an annotation that is a value of another. */
  readonly address?: Address;
}

export interface QueryTerms {
  readonly filter: Filter;
  /** `inspect --kind field` lists what is stored on a record's field, though the source has it on the component. */
  readonly kinds: readonly TargetKind[];
  /** An annotation must match one of these, if there are any. */
  readonly matchers: readonly AnnotationMatcher[];
  readonly inherited: boolean;
  readonly defaults: boolean;
}

/** A query at work on one class. */
export class ClassQuery {
  /** Types that the answer needed and that were not found. */
  readonly missingTypes = new Set<string>();
  /** The exclusions that kept something out. */
  readonly exclusions: Selector[] = [];
  /** How many matches are values of other annotations, and were not listed. */
  passedOver = 0;

  constructor(
    private readonly placed: { readonly model: ClassModel; readonly place: ClassRoot },
    private readonly terms: QueryTerms,
    private readonly declarations: Declarations,
    private readonly notices: Notices,
  ) {}

  list(): Listed[] {
    const { model } = this.placed;
    const { inherited, defaults } = this.terms;
    const listed = this.among(inherited ? [...this.inheritedBy(model), ...storedIn(model)] : storedIn(model));
    return defaults ? listed.map((each) => ({ ...each, annotation: this.withDefaults(each.annotation, 0) })) : listed;
  }

  /** Whether the class passes the conditions on classes, whatever its annotations. */
  admitsClass(): boolean {
    return this.selection().admitsClass(this.placed.model);
  }

  /** What the query takes of these annotations of the class. */
  among(candidates: Listed[]): Listed[] {
    const { filter, kinds, matchers } = this.terms;
    const ofKinds = kinds.length ? candidates.filter(({ site }) => kinds.includes(kindOf(site))) : candidates;
    const takesAll = matchers.length === 0 && !filter.isDeep && filter.selectsAll;
    return takesAll ? ofKinds : ofKinds.flatMap((each) => this.selectedWithin(each));
  }

  private readonly selection = once(() => {
    const { placed, declarations } = this;
    const state = { ...uneditedState(new SourceView(placed.model, declarations)), root: placed.place };
    return new ClassSelection(state, this.terms.filter, declarations, this.notices);
  });

  /** The annotations that the query asks for, among a stored annotation and those nested in it. */
  private selectedWithin(stored: Listed): Listed[] {
    const { filter, matchers } = this.terms;
    const isDeep = filter.isDeep || filter.hasAddresses;
    // If the query names a type, nested values are searched even without `deep`, to count the matches left out.
    const reach = { entersValues: isDeep || matchers.length > 0, entersMatches: isDeep };
    const matches = ({ annotation, depth }: NestedMatch): boolean =>
      isDeep || depth === 0
        ? this.matches({ annotation, visible: stored.visible })
        : matchers.some((matcher) => matcher.matchesQuietly(annotation, this.declarations));
    return matchesWithin(stored.annotation, matches, reach, this.declarations).flatMap((nested): Listed[] => {
      const { annotation, holder, depth, path } = nested;
      if (!filter.selectsAll && !this.isSelected(stored, nested)) return [];
      if (depth === 0) return [holder ? { ...stored, annotation, container: holder.type } : stored];
      if (!isDeep) this.passedOver++;
      return isDeep ? [{ ...stored, annotation, address: addressOf(stored.annotation, path) }] : [];
    });
  }

  private isSelected(stored: Listed, nested: NestedMatch): boolean {
    const selection = this.selection();
    const { selected: site, excludedBy } = selection.choose(
      nested.depth ? stored : { ...stored, annotation: nested.annotation },
    );
    if (excludedBy) this.exclusions.push(excludedBy);
    const target = site && { site, copies: selection.source.sitesOf(site) };
    if (!target || !selection.satisfiesWhere(target, { annotation: nested.annotation, visible: stored.visible }))
      return false;
    if (!this.terms.filter.hasAddresses) return true;
    const { isTaken, selectors } = selection.chooseWithin(target, stored.annotation, nested);
    this.exclusions.push(...selectors);
    return isTaken;
  }

  private matches(use: AnnotationUse): boolean {
    const { declarations, notices } = this;
    const { matchers, filter } = this.terms;
    if (matchers.length) return matchers.some((matcher) => matcher.matches(use, declarations, notices));
    return filter.where.length === 0 || filter.where.some((matcher) => matcher.findIn(use, declarations).length > 0);
  }

  private inheritedBy(owner: ClassModel): Listed[] {
    const { inherited, undecided, missingClass } = inheritanceOf(owner, this.declarations);
    for (const type of [...listOf(missingClass), ...undecided.map(({ annotation }) => annotation.type)])
      this.missingTypes.add(type);
    return inherited.map(({ annotation, visible, inheritedFrom }) => ({
      site: { owner },
      annotation,
      visible,
      inheritedFrom,
    }));
  }

  private withDefaults(annotation: Annotation, depth: number): Annotation {
    const { declarations } = this;
    const declared = this.declarationOf(annotation.type);
    // An absent element takes the value of its alias, so that the output can be pasted back into a rule.
    const absent = [...(declared?.elements.keys() ?? [])].flatMap((name) => {
      const isRuledOut = hasExclusiveAliases(annotation.type) && declarations.aliases(annotation.type, name).length > 0;
      const value =
        isRuledOut || elementValue(annotation, name) ? undefined : declarations.effectiveValue(annotation, name);
      return value ? { name, value } : [];
    });
    const filled = { type: annotation.type, elements: [...annotation.elements, ...absent] };
    const inNested = (nested: Annotation): Annotation =>
      depth < limits.valueNesting / 8 ? this.withDefaults(nested, depth + 1) : nested;
    return mapValues(filled, (value) => value, inNested);
  }

  private declarationOf(type: string): AnnotationType | undefined {
    const declared = this.declarations.annotationType(type);
    if (!declared) this.missingTypes.add(type);
    return declared;
  }
}

function storedIn(model: ClassModel): Listed[] {
  return storedAnnotations(model).map(({ site, stored: { annotation, visible } }) => ({ site, annotation, visible }));
}
