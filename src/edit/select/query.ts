// Which annotations of a class `inspect` lists, including inherited annotations and default values if asked for.
import { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import { hasExclusiveAliases } from '../../language/resolve/types/aliases.js';
import { hasMeta, type AnnotationType } from '../../language/resolve/types/annotation-type.js';
import { isJdkName, Meta } from '../../language/resolve/types/builtins.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { containedIn, elementValue, type Annotation } from '../../model/annotation.js';
import { Access, hasAccess, type ClassModel, type Member } from '../../model/class-model.js';
import { once } from '../../model/collections.js';
import { Notices } from '../../model/diagnostic.js';
import { limits } from '../../model/limits.js';
import { addressOf, mapValues, type Address } from '../../model/nested-annotation.js';
import { kindOf, storedAnnotations, type Site, type TargetKind } from '../../model/site.js';
import { ClassSelection } from './class-selection.js';
import { uneditedState, type ClassState } from './class-state.js';
import type { Filter } from './filter.js';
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
  readonly meta: boolean;
  readonly inherited: boolean;
  readonly defaults: boolean;
}

interface Listing {
  readonly listed: readonly Listed[];
  /** Types that the answer needed and that were not found. */
  readonly missingTypes: ReadonlySet<string>;
  /** The exclusions that kept something out. */
  readonly exclusions: readonly Selector[];
  /** How many matches are values of other annotations, and were not listed. */
  readonly passedOver: number;
}

export function listAnnotations(
  model: ClassModel,
  terms: QueryTerms,
  declarations: Declarations,
  notices: Notices,
): Listing {
  return new ClassQuery(terms, declarations, notices).list(model);
}

class ClassQuery {
  private readonly missingTypes = new Set<string>();
  private readonly exclusions: Selector[] = [];
  private passedOver = 0;

  constructor(
    private readonly terms: QueryTerms,
    private readonly declarations: Declarations,
    private readonly notices: Notices,
  ) {}

  list(model: ClassModel): Listing {
    const { declarations, notices } = this;
    const { filter, kinds, matchers, inherited, defaults } = this.terms;
    let listed = storedIn(model);
    if (inherited) listed = [...this.inheritedBy(model), ...listed];
    if (kinds.length) listed = listed.filter(({ site }) => kinds.includes(kindOf(site)));
    if (matchers.length || filter.isDeep || !filter.selectsAll) {
      const state = (): ClassState => uneditedState(new SourceView(model, declarations));
      const selection = once(() => new ClassSelection(state(), filter, declarations, notices));
      listed = listed.flatMap((each) => this.selectedWithin(each, selection));
    }
    if (defaults) listed = listed.map((each) => ({ ...each, annotation: this.withDefaults(each.annotation, 0) }));
    return { listed, missingTypes: this.missingTypes, exclusions: this.exclusions, passedOver: this.passedOver };
  }

  /** The annotations that the query asks for, among a stored annotation and those nested in it. */
  private selectedWithin(stored: Listed, selection: () => ClassSelection): Listed[] {
    const { filter, matchers } = this.terms;
    const isDeep = filter.isDeep || filter.hasAddresses;
    // If the query names a type, nested values are searched even without `deep`, to count the matches left out.
    const reach = { entersValues: isDeep || matchers.length > 0, entersMatches: isDeep };
    // A match that is only counted must raise no warning, so a throwaway query tests it.
    const matches = ({ annotation, depth }: NestedMatch): boolean =>
      (isDeep || depth === 0 ? this : new ClassQuery(this.terms, this.declarations, new Notices())).matches(annotation);
    return matchesWithin(stored.annotation, matches, reach, this.declarations).flatMap((nested): Listed[] => {
      const { annotation, holder, depth, path } = nested;
      if (!filter.selectsAll && !this.isSelected(stored, nested, selection())) return [];
      if (depth === 0) return [holder ? { ...stored, annotation, container: holder.type } : stored];
      if (!isDeep) this.passedOver++;
      return isDeep ? [{ ...stored, annotation, address: addressOf(stored.annotation, path) }] : [];
    });
  }

  private isSelected(stored: Listed, nested: NestedMatch, selection: ClassSelection): boolean {
    const { selected: site, excludedBy } = selection.choose(
      nested.depth ? stored : { ...stored, annotation: nested.annotation },
    );
    if (excludedBy) this.exclusions.push(excludedBy);
    const target = site && { site, copies: selection.source.sitesOf(site) };
    if (!target || !selection.satisfiesWhere(target, nested.annotation)) return false;
    if (!this.terms.filter.hasAddresses) return true;
    const { isTaken, selectors } = selection.chooseWithin(target, stored.annotation, nested);
    this.exclusions.push(...selectors);
    return isTaken;
  }

  private matches(annotation: Annotation): boolean {
    const { matchers, filter, meta } = this.terms;
    if (matchers.length === 0)
      return filter.where.length === 0 || filter.where.some((matcher) => matcher.matchesType(annotation.type));
    return [annotation, ...(meta ? this.metaAnnotations(annotation.type) : [])].some((candidate) =>
      matchers.some((matcher) => matcher.matches(candidate, this.declarations, this.notices)),
    );
  }

  /** The annotations on a type, those on their types, and so on. */
  private metaAnnotations(type: string): Annotation[] {
    const found = [];
    const types = new Set([type]);
    for (const name of types) {
      // Stop at the JDK's meta-annotations: they annotate each other, so through them any type would match them all.
      if (name !== type && name.startsWith('java.lang.annotation.')) continue;
      const declared = this.declarationOf(name);
      for (const annotation of declared?.metaAnnotations.flatMap((each) => [each, ...containedIn(each)]) ?? []) {
        found.push(annotation);
        types.add(annotation.type);
      }
    }
    return found;
  }

  /**
   * The `@Inherited` annotations of the superclasses. As in `getAnnotationsByType`, a class's own annotation, alone or
   * in a container, hides all inherited annotations of that type.
   */
  private inheritedBy(model: ClassModel): Listed[] {
    const { declarations } = this;
    const typesOf = (annotation: Annotation): string[] => [
      annotation.type,
      ...(declarations.isContainer(annotation) ? containedIn(annotation).map(({ type }) => type) : []),
    ];
    const onClass = (owner: ClassModel): Listed[] =>
      storedIn(owner, (member) => !member).filter(({ site }) => !site.position);
    const hidden = new Set(onClass(model).flatMap(({ annotation }) => typesOf(annotation)));
    const inherited: Listed[] = [];
    const seen = new Set<string>();
    let name = hasAccess(model, Access.interface) ? undefined : model.superName;
    while (name !== undefined && !isJdkName(name) && !seen.has(name)) {
      seen.add(name);
      const ancestor = declarations.classNamed(name);
      if (!ancestor) this.missingTypes.add(name);
      const own = ancestor ? onClass(ancestor) : [];
      for (const { annotation, visible } of own) {
        const declared = this.declarationOf(annotation.type);
        if (!declared || !hasMeta(declared, Meta.inherited) || typesOf(annotation).some((type) => hidden.has(type)))
          continue;
        inherited.push({ site: { owner: model }, annotation, visible, inheritedFrom: name });
      }
      for (const { annotation } of own) for (const type of typesOf(annotation)) hidden.add(type);
      name = ancestor?.superName;
    }
    return inherited;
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

function storedIn(model: ClassModel, wanted?: (member: Member | undefined) => boolean): Listed[] {
  return storedAnnotations(model, wanted).map(({ site, stored: { annotation, visible } }) => ({
    site,
    annotation,
    visible,
  }));
}
