// Which annotations of a class `inspect` lists, and with what filled in.
import { containedIn, elementValue, type Annotation, type Value } from '../model/annotation.js';
import { Access, hasAccess, type ClassModel } from '../model/class-model.js';
import type { Notices } from '../model/diagnostic.js';
import { limits } from '../model/limits.js';
import { kindOf, storedAnnotations, type Site, type TargetKind } from '../model/site.js';
import { hasExclusiveAliases } from '../resolve/aliases.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import { hasMeta } from '../resolve/annotation-type.js';
import { isJdkName, Meta } from '../resolve/builtins.js';
import type { Declarations } from '../resolve/declarations.js';
import type { Selector } from '../syntax/parse-selector.js';
import { ClassSelection } from './class-selection.js';
import type { Filter } from './filter.js';
import { viewOf } from './instances.js';

export interface Listed {
  readonly site: Site;
  readonly annotation: Annotation;
  readonly visible: boolean;
  readonly container?: string;
  readonly inheritedFrom?: string;
}

export interface QueryTerms {
  readonly filter: Filter;
  /** These ask what an annotation is stored on. The filter's kinds would ask what the source has it on. */
  readonly kinds: readonly TargetKind[];
  /** An annotation must match one of these, if there are any. */
  readonly matchers: readonly AnnotationMatcher[];
  readonly meta: boolean;
  readonly inherited: boolean;
  readonly defaults: boolean;
}

export interface Listing {
  readonly listed: readonly Listed[];
  /** Types that the answer needed and that were not found. */
  readonly missingTypes: ReadonlySet<string>;
  /** The exclusions that kept something out. */
  readonly exclusions: readonly Selector[];
}

export function listAnnotations(
  model: ClassModel,
  terms: QueryTerms,
  declarations: Declarations,
  notices: Notices,
): Listing {
  return new ClassQuery(terms, notices).list(model, declarations);
}

class ClassQuery {
  private readonly missingTypes = new Set<string>();

  constructor(
    private readonly terms: QueryTerms,
    private readonly notices: Notices,
  ) {}

  list(model: ClassModel, declarations: Declarations): Listing {
    const { filter, kinds, matchers, inherited, defaults } = this.terms;
    const exclusions: Selector[] = [];
    let listed: Listed[] = storedAnnotations(model).map(({ site, stored }) => ({
      site,
      annotation: stored.annotation,
      visible: stored.visible,
    }));
    if (inherited) listed = [...this.inheritedBy(model, declarations), ...listed];
    if (kinds.length) listed = listed.filter(({ site }) => kinds.includes(kindOf(site)));
    if (matchers.length || filter.where.length) listed = listed.flatMap((each) => this.matching(each, declarations));
    if (!filter.selectsAll && listed.length) {
      const selection = new ClassSelection(viewOf(model), filter, declarations, this.notices);
      listed = listed.filter((each) => {
        const { selected: site, excludedBy } = selection.choose(each);
        if (excludedBy) exclusions.push(excludedBy);
        return site && selection.satisfiesWhere({ site, copies: selection.copies.of(site) }, each.annotation);
      });
    }
    if (defaults)
      listed = listed.map((each) => ({ ...each, annotation: this.withDefaults(each.annotation, declarations, 0) }));
    return { listed, missingTypes: this.missingTypes, exclusions };
  }

  /** The annotation if it matches, or else those that match inside it if it is a container. */
  private matching(listed: Listed, declarations: Declarations): Listed[] {
    const { matchers, filter, meta } = this.terms;
    const matches = (annotation: Annotation): boolean =>
      matchers.length === 0
        ? filter.where.some((matcher) => matcher.matchesType(annotation.type))
        : [annotation, ...(meta ? this.metaAnnotations(annotation.type, declarations) : [])].some((candidate) =>
            matchers.some((matcher) => matcher.matches(candidate, declarations, this.notices)),
          );
    const within = (each: Listed): Listed[] => {
      if (matches(each.annotation)) return [each];
      const container = each.annotation.type;
      const inside = containedIn(each.annotation).flatMap((annotation) => within({ ...each, annotation, container }));
      return inside.length && declarations.isContainer(each.annotation) !== false ? inside : [];
    };
    return within(listed);
  }

  /** The annotations on a type, those on their types, and so on. */
  private metaAnnotations(type: string, declarations: Declarations): Annotation[] {
    const found = [];
    const types = new Set([type]);
    for (const name of types) {
      // Every annotation would match `@Documented`, `@Retention` and `@Target` through those types' own.
      if (name !== type && name.startsWith('java.lang.annotation.')) continue;
      const declared = declarations.annotationType(name);
      if (!declared) this.missingTypes.add(name);
      for (const annotation of declared?.metaAnnotations.flatMap((each) => [each, ...containedIn(each)]) ?? []) {
        found.push(annotation);
        types.add(annotation.type);
      }
    }
    return found;
  }

  /** As `getAnnotationsByType` has it: a class's own annotation of a type, alone or in a container, hides all inherited ones. */
  private inheritedBy(model: ClassModel, declarations: Declarations): Listed[] {
    const typesOf = (annotation: Annotation): string[] => [
      annotation.type,
      ...(declarations.isContainer(annotation) ? containedIn(annotation).map(({ type }) => type) : []),
    ];
    const onClass = (owner: ClassModel): Listed[] =>
      storedAnnotations(owner, (member) => !member).flatMap(({ site, stored }) =>
        site.position ? [] : { ...stored, site },
      );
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
        const declared = declarations.annotationType(annotation.type);
        if (!declared) this.missingTypes.add(annotation.type);
        if (!declared || !hasMeta(declared, Meta.inherited) || typesOf(annotation).some((type) => hidden.has(type)))
          continue;
        inherited.push({ site: { owner: model }, annotation, visible, inheritedFrom: name });
      }
      for (const { annotation } of own) for (const type of typesOf(annotation)) hidden.add(type);
      name = ancestor?.superName;
    }
    return inherited;
  }

  private withDefaults(annotation: Annotation, declarations: Declarations, depth: number): Annotation {
    const declared = declarations.annotationType(annotation.type);
    if (!declared) this.missingTypes.add(annotation.type);
    const filled = (value: Value): Value => {
      if (value.kind === 'array') return { kind: 'array', items: value.items.map(filled) };
      const goesOn = value.kind === 'annotation' && depth < limits.valueNesting / 8;
      return goesOn
        ? { kind: 'annotation', annotation: this.withDefaults(value.annotation, declarations, depth + 1) }
        : value;
    };
    // An alias takes the value of its twin, so that the result can be pasted back.
    const absent = [...(declared?.elements.keys() ?? [])].flatMap((name) => {
      const isRuledOut = hasExclusiveAliases(annotation.type) && declarations.aliases(annotation.type, name).length > 0;
      const value =
        isRuledOut || elementValue(annotation, name) ? undefined : declarations.effectiveValue(annotation, name);
      return value ? { name, value } : [];
    });
    return {
      type: annotation.type,
      elements: [...annotation.elements, ...absent].map(({ name, value }) => ({ name, value: filled(value) })),
    };
  }
}
