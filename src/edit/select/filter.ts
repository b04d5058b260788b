// A `Selection`, parsed and ready to be asked about classes and sites.
import type { AnnotationMatcher } from '../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { findInputClass } from '../../language/resolve/types/type-names.js';
import { NamePattern } from '../../language/syntax/name-pattern.js';
import { parseSelector, type Selector } from '../../language/syntax/parse-selector.js';
import { printSelectorName } from '../../language/syntax/print-selector.js';
import { withoutStart, type SourceText } from '../../language/syntax/source-text.js';
import { listOf } from '../../model/collections.js';
import type { Fault } from '../../model/diagnostic.js';
import type { ModifierTest } from '../../model/modifiers.js';
import type { ClassRoot } from '../../model/place.js';
import type { Depth, Selection } from '../../model/rule.js';
import { kindOf, type Site, type TargetKind } from '../../model/site.js';
import { passes } from './modifier-match.js';
import { PlaceFilter } from './place-filter.js';
import { covers, isCompilerMade, namesExactly, reachesOnlyByWildcard } from './selector-match.js';
import { Supertype } from './supertype.js';

/** What a declaration or its class must have, or with `isNegated` must not have. */
interface Condition<T> {
  readonly sought: T;
  readonly isNegated: boolean;
}

const kindsOfClasses: readonly TargetKind[] = ['class', 'package', 'module'];

export class Filter {
  readonly on: readonly Selector[];
  readonly in: readonly Selector[];
  /** `on` and `in` together. */
  readonly selectors: readonly Selector[];
  readonly exclude: readonly Selector[];
  readonly annotatedWith: readonly AnnotationMatcher[];
  /** The `annotatedWith` that have a `!`. */
  readonly notAnnotatedWith: readonly AnnotationMatcher[];
  readonly within: readonly Condition<AnnotationMatcher>[];
  readonly where: readonly AnnotationMatcher[];
  readonly kinds: readonly TargetKind[];
  readonly isQuery: boolean;
  readonly isDeep: boolean;
  /** Whether a selector, its own or an outer one, names an annotation within another. */
  readonly hasAddresses: boolean;
  readonly modifiers: readonly ModifierTest[];
  readonly supertypes: readonly Condition<Supertype>[];
  /** What `own` and `archive` say, here and in the outer filters. */
  private readonly places: readonly PlaceFilter[];

  /** `outer` is a selection that every match must also be in. */
  constructor(
    selection: Selection & Depth,
    reader: RuleReader,
    readonly outer?: Filter,
  ) {
    const hasPlaces = selection.own === true || selection.archive !== undefined;
    this.places = [...(hasPlaces ? [new PlaceFilter(selection, reader)] : []), ...(outer?.places ?? [])];
    const isInPlace = (name: string): boolean => this.admitsPlace(reader.declarations.finder.find(name)?.place);
    const selectors = (key: 'on' | 'in' | 'exclude'): Selector[] =>
      reader.each(key, selection[key], (source) =>
        withResolvedClass(parseSelector(reader.filled(source)), reader.declarations, isInPlace),
      );
    const markers = (key: 'annotatedWith' | 'within'): Condition<AnnotationMatcher>[] =>
      reader.each(key, selection[key], (source) =>
        conditionOf(source, (text, isNegated) => reader.matcher(text, { acceptsAbsence: isNegated })),
      );
    this.isQuery = reader.setting.isQuery ?? false;
    this.on = selectors('on');
    this.in = selectors('in');
    this.selectors = [...this.on, ...this.in];
    this.exclude = selectors('exclude');
    const annotatedWith = markers('annotatedWith');
    const sought = (isNegated: boolean): AnnotationMatcher[] =>
      annotatedWith.flatMap((each) => (each.isNegated === isNegated ? each.sought : []));
    this.annotatedWith = [...sought(false), ...(outer?.annotatedWith ?? [])];
    this.notAnnotatedWith = [...sought(true), ...(outer?.notAnnotatedWith ?? [])];
    this.within = [...markers('within'), ...(outer?.within ?? [])];
    this.where = [
      ...reader.each('where', selection.where, (source) => reader.matcher(source)),
      ...(outer?.where ?? []),
    ];
    this.kinds = listOf(selection.kind);
    this.modifiers = listOf(selection.modifier);
    this.isDeep = selection.deep ?? false;
    this.hasAddresses =
      [...this.selectors, ...this.exclude].some(({ address }) => address) || (outer?.hasAddresses ?? false);
    const supertypes = reader.each('extends', selection.extends, (source) =>
      conditionOf(source, (text) => new Supertype(text, reader)),
    );
    this.supertypes = [...supertypes, ...(outer?.supertypes ?? [])];
  }

  /** Whether it asks more of a class than its name: its supertypes, its annotations or its place in the input. */
  get hasClassConditions(): boolean {
    return this.supertypes.length + this.within.length + this.places.length > 0;
  }

  /** A fault for each `own` or `archive` that names no part of the input. */
  get unmatchedPlaces(): Fault[] {
    return this.places.flatMap(({ unmatched }) => unmatched);
  }

  /** Whether it matters which class a method is in. */
  get dependsOnClass(): boolean {
    const hasSelectors = this.selectors.length + this.exclude.length > 0;
    return hasSelectors || this.hasClassConditions || (this.outer?.dependsOnClass ?? false);
  }

  get hasExclusions(): boolean {
    return this.exclude.length > 0 || (this.outer?.hasExclusions ?? false);
  }

  get selectsAll(): boolean {
    const conditions = [this.kinds, this.modifiers, this.annotatedWith, this.notAnnotatedWith, this.where];
    return !this.dependsOnClass && conditions.every(({ length }) => length === 0) && (this.outer?.selectsAll ?? true);
  }

  /** Words of which every selected class has one in its name; undefined if there are no such words. */
  get keywords(): string[] | undefined {
    const words = this.selectors.map(({ classes }) => classes.keyword);
    return words.length && words.every((word) => word !== undefined) ? words : this.outer?.keywords;
  }

  /** Whether any class can be selected, wherever it is and whatever it is called. */
  get concernsAllPaths(): boolean {
    return this.selectors.length + this.places.length === 0 && !this.outer;
  }

  mayConcernArchive(archive: number): boolean {
    return this.places.every((each) => each.mayConcernArchive(archive));
  }

  mayConcernPath(path: string, archive?: number): boolean {
    if (archive !== undefined && !this.mayConcernArchive(archive)) return false;
    const isNamed =
      this.selectors.length === 0 ||
      this.on.some(({ classes }) => classes.matchesPath(path)) ||
      this.in.some(({ classes }) => classes.matchesPath(path, true));
    return isNamed && (this.outer?.mayConcernPath(path) ?? true);
  }

  /** False if it names only classes themselves, and has no exclusion that a member could put to use. */
  get mayTakeMembers(): boolean {
    const takesOnlyClasses = (layer: Filter): boolean =>
      (layer.kinds.length > 0 && layer.kinds.every((kind) => kindsOfClasses.includes(kind))) ||
      (layer.on.length > 0 && layer.in.length === 0 && layer.on.every(({ member }) => !member));
    return this.hasExclusions || !this.layers.some(takesOnlyClasses);
  }

  /** A selected member has a name that one of these matches. Undefined if it can have any name. */
  get memberPatterns(): NamePattern[] | undefined {
    const takesAny = this.selectors.length === 0 || this.in.some(({ member }) => !member || this.hasExclusions);
    return takesAny ? undefined : this.selectors.flatMap(({ member }) => member ?? []);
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
        ? !(sourceOnly && !this.outer && this.isHiddenFromAdd(site))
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

  get asksForPlace(): boolean {
    return this.places.length > 0;
  }

  admitsPlace(root: ClassRoot | undefined): boolean {
    return this.places.every((each) => each.admits(root));
  }

  /** Whether `add` passes over a site that no selector names exactly. A Kotlin property counts if it is marked. */
  private isHiddenFromAdd(site: Site): boolean {
    return isCompilerMade(site) && !(site.member?.isProperty && this.annotatedWith.length > 0);
  }

  private selectorsOf(site: Site, spellings: () => readonly Site[], sourceOnly: boolean): Selector[] {
    const named = this.on.filter((selector) => {
      const byWildcard = reachesOnlyByWildcard(selector, site);
      if (namesExactly(selector, site)) return !(sourceOnly && byWildcard && isCompilerMade(site));
      return !byWildcard && spellings().some((copy) => namesThrough(selector, copy, site));
    });
    return [
      ...named,
      ...this.in.filter((selector) => covers(selector, site) && !(sourceOnly && this.isHiddenFromAdd(site))),
    ];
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

/** The `!` is taken off before variables are filled in, so that a value cannot turn a condition round. */
function conditionOf<T>(source: SourceText, read: (text: SourceText, isNegated: boolean) => T): Condition<T> {
  const mark = /^\s*!\s*/.exec(source.text)?.[0];
  const isNegated = mark !== undefined;
  return { sought: read(isNegated ? withoutStart(source, mark.length) : source, isNegated), isNegated };
}

/** A qualified class name is matched as written. A simple name is looked up, because it must mean exactly one class. */
function withResolvedClass(
  selector: Selector,
  declarations: Declarations,
  isPreferred: (className: string) => boolean,
): Selector {
  const { classes, span } = selector;
  if (classes.isWildcard || /^\P{Lu}.*\./u.test(classes.text) || classes.text === 'module-info') return selector;
  const name = findInputClass({ name: classes.text, span }, declarations, isPreferred);
  return name === undefined ? selector : { ...selector, classes: new NamePattern(printSelectorName(name)) };
}
