// A `Selection`, parsed and ready to be asked about classes and sites.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import { mayExtend, type Declarations } from '../../language/resolve/types/declarations.js';
import { findInputClass, findType, presumedName } from '../../language/resolve/types/type-names.js';
import { isFullName, isShortName, NamePattern } from '../../language/syntax/name-pattern.js';
import { parseSelector, type Selector } from '../../language/syntax/parse-selector.js';
import { printSelectorName } from '../../language/syntax/print-selector.js';
import { failAt } from '../../language/syntax/source-text.js';
import type { ClassModel, Member } from '../../model/class-model.js';
import { listOf } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import type { ModifierTest } from '../../model/modifiers.js';
import type { Depth, Selection } from '../../model/rule.js';
import { kindOf, type Site, type TargetKind } from '../../model/site.js';
import { passes } from './modifier-match.js';
import { covers, isCompilerMade, namesExactly, reachesOnlyByWildcard } from './selector-match.js';

export class Filter {
  readonly on: readonly Selector[];
  readonly in: readonly Selector[];
  /** `on` and `in` together. */
  readonly selectors: readonly Selector[];
  readonly exclude: readonly Selector[];
  readonly annotatedWith: readonly AnnotationMatcher[];
  readonly where: readonly AnnotationMatcher[];
  readonly kinds: readonly TargetKind[];
  readonly isQuery: boolean;
  readonly isDeep: boolean;
  /** Whether a selector, its own or an outer one, names an annotation within another. */
  readonly hasAddresses: boolean;
  readonly modifiers: readonly ModifierTest[];
  readonly supertypes: readonly string[];

  /** `outer` is a selection that every match must also be in. */
  constructor(
    selection: Selection & Depth,
    reader: RuleReader,
    readonly outer?: Filter,
  ) {
    const selectors = (key: 'on' | 'in' | 'exclude'): Selector[] =>
      reader.each(key, selection[key], (source) =>
        withResolvedClass(parseSelector(reader.filled(source)), reader.declarations),
      );
    const matchers = (key: 'annotatedWith' | 'where'): AnnotationMatcher[] =>
      reader.each(key, selection[key], (source) => reader.matcher(source));
    this.isQuery = reader.setting.isQuery ?? false;
    this.on = selectors('on');
    this.in = selectors('in');
    this.selectors = [...this.on, ...this.in];
    this.exclude = selectors('exclude');
    this.annotatedWith = [...matchers('annotatedWith'), ...(outer?.annotatedWith ?? [])];
    this.where = [...matchers('where'), ...(outer?.where ?? [])];
    this.kinds = listOf(selection.kind);
    this.modifiers = listOf(selection.modifier);
    this.isDeep = selection.deep ?? false;
    this.hasAddresses =
      [...this.selectors, ...this.exclude].some(({ address }) => address) || (outer?.hasAddresses ?? false);
    this.supertypes = reader.each('extends', selection.extends, (source) =>
      resolveSupertype(parseSelector(reader.filled(source)), reader),
    );
  }

  /** Whether it matters which class a method is in. */
  get dependsOnClass(): boolean {
    const conditions = this.selectors.length + this.exclude.length + this.supertypes.length;
    return conditions > 0 || (this.outer?.dependsOnClass ?? false);
  }

  get hasExclusions(): boolean {
    return this.exclude.length > 0 || (this.outer?.hasExclusions ?? false);
  }

  get selectsAll(): boolean {
    const conditions = this.kinds.length + this.modifiers.length + this.annotatedWith.length + this.where.length;
    return !this.dependsOnClass && conditions === 0 && (this.outer?.selectsAll ?? true);
  }

  /** Words of which every selected class has one in its name; undefined if there are no such words. */
  get keywords(): string[] | undefined {
    const words = this.selectors.map(({ classes }) => classes.keyword);
    return words.length && words.every((word) => word !== undefined) ? words : this.outer?.keywords;
  }

  mayConcernPath(path: string): boolean {
    const isNamed =
      this.selectors.length === 0 ||
      this.on.some(({ classes }) => classes.matchesPath(path)) ||
      this.in.some(({ classes }) => classes.matchesPath(path, true));
    return isNamed && (this.outer?.mayConcernPath(path) ?? true);
  }

  /** A quick test by name. A constructor always passes, since a record's has copies of its components' annotations. */
  mayConcernMember(member: Member | undefined): boolean {
    if (!member || member.kind === 'constructor' || this.on.length === 0 || this.in.length > 0) return true;
    return this.on.some((selector) => selector.member?.matches(member.name));
  }

  /**
   * Whether `on`, `in`, `kind` and `modifier` accept a site. `on` can also name the site by one of its `spellings`,
   * which are its copies on other methods, such as bridges. `sourceOnly` makes wildcards skip compiler-generated
   * members.
   */
  names(site: Site, spellings: () => readonly Site[], sourceOnly: boolean): boolean {
    if (this.kinds.length && !this.kinds.includes(kindOf(site))) return false;
    if (!this.modifiers.every((test) => passes(site, test))) return false;
    const isNamed =
      this.selectors.length === 0
        ? !(sourceOnly && !this.outer && isCompilerMade(site))
        : this.selectorsOf(site, spellings, sourceOnly).length > 0;
    return isNamed && (this.outer?.names(site, spellings, sourceOnly) ?? true);
  }

  /** The `on` and `in` selectors, its own and the outer ones, that name a site. */
  selectorsNaming(site: Site, spellings: () => readonly Site[]): Selector[] {
    return [...this.selectorsOf(site, spellings, false), ...(this.outer?.selectorsNaming(site, spellings) ?? [])];
  }

  /** Whether all `on` and `in` selectors, the outer ones too, are among `selectors`. */
  namesOnlyBy(selectors: ReadonlySet<Selector>): boolean {
    return this.selectors.every((each) => selectors.has(each)) && (this.outer?.namesOnlyBy(selectors) ?? true);
  }

  /** Whether `on` names this very member, with no wildcard. */
  singlesOut(site: Site): boolean {
    return this.on.some((selector) => !reachesOnlyByWildcard(selector, site) && namesExactly(selector, site));
  }

  /** Whether `on` gives the number or name of this very parameter. */
  singlesOutParameter(site: Site): boolean {
    return this.on.some(
      (selector) =>
        selector.parameter !== '*' && !reachesOnlyByWildcard(selector, site) && namesExactly(selector, site),
    );
  }

  exclusionOf(site: Site): Selector | undefined {
    const own = this.exclude.find((selector) => !selector.address && covers(selector, site));
    return own ?? this.outer?.exclusionOf(site);
  }

  /** This filter and its outer filters. */
  get layers(): Filter[] {
    return [this, ...(this.outer?.layers ?? [])];
  }

  admitsClass(model: ClassModel, declarations: Declarations, notices: Notices): boolean {
    const isSubtype = (supertype: string): boolean => {
      const { names, missing } = declarations.hierarchyOf(model.name, model);
      if ([...names].slice(1).some((name) => isFullName(supertype, name) || isShortName(supertype, name))) return true;
      for (const name of missing.filter((each) => mayExtend(each, supertype))) {
        const message = `${name} was not found, so its subtypes are taken not to extend ${supertype}; pass --classpath`;
        notices.warn('unverified', message);
      }
      return false;
    };
    return this.supertypes.every(isSubtype) && (this.outer?.admitsClass(model, declarations, notices) ?? true);
  }

  private selectorsOf(site: Site, spellings: () => readonly Site[], sourceOnly: boolean): Selector[] {
    const named = this.on.filter((selector) => {
      const byWildcard = reachesOnlyByWildcard(selector, site);
      if (namesExactly(selector, site)) return !(sourceOnly && byWildcard && isCompilerMade(site));
      return !byWildcard && spellings().some((copy) => namesThrough(selector, copy, site));
    });
    return [...named, ...this.in.filter((selector) => covers(selector, site) && !(sourceOnly && isCompilerMade(site)))];
  }
}

/**
 * Whether a selector names `site` through its copy. An overload that the compiler generated can have fewer parameters.
 * Then `f[0]` means the first parameter of the declared method, and `f(int)[0]` the first of the overload.
 */
function namesThrough(selector: Selector, copy: Site, site: Site): boolean {
  const isRenumbered = typeof selector.parameter === 'number' && copy.parameter !== site.parameter;
  const isVague = selector.parameterTypes?.includes('..') ?? true;
  const mayMeanOriginal = (copy.member?.parameters?.total ?? 0) < (site.member?.parameters?.total ?? 0);
  return !(isRenumbered && isVague && mayMeanOriginal) && namesExactly(selector, copy);
}

/** A qualified class name is matched as written. A simple name is looked up, because it must mean exactly one class. */
function withResolvedClass(selector: Selector, declarations: Declarations): Selector {
  const { classes, span } = selector;
  if (classes.isWildcard || /^\P{Lu}.*\./u.test(classes.text) || classes.text === 'module-info') return selector;
  const name = findInputClass({ name: classes.text, span }, declarations);
  return name === undefined ? selector : { ...selector, classes: new NamePattern(printSelectorName(name)) };
}

/** A supertype that is not found can still be matched by name, in the classes that mention it. */
function resolveSupertype({ classes, member, address, span }: Selector, { scope, declarations }: RuleReader): string {
  if (classes.isWildcard || member || address) failAt(span, 'syntax', '`extends` takes the name of one type');
  return (
    findType({ name: classes.text, span }, scope, declarations) ?? presumedName(classes.text, scope) ?? classes.text
  );
}
