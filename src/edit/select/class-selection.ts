// Applies a filter to one class. A class file stores annotations at sites, while users select what the source declares,
// so each site is first traced back to its target in the source.
import type { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationMatcher, AnnotationUse } from '../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import { sameAnnotation, type Annotation } from '../../model/annotation.js';
import { counterpartOf, membersNamed, type ClassModel, type Member } from '../../model/class-model.js';
import { addTo, cached, once } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { addressOf } from '../../model/nested-annotation.js';
import { sameSite, type Site } from '../../model/site.js';
import { chooseByAddress, type ChoiceWithin } from './addresses.js';
import type { ClassState } from './class-state.js';
import type { Filter } from './filter.js';
import { inherits } from './inherited.js';
import { Instances, useOf, type StoredOn, type Target } from './instances.js';
import type { NestedMatch } from './nested-matches.js';

/** A site to test against the filter. `annotation` is set when the test is about one annotation stored there. */
export interface Candidate {
  readonly site: Site;
  readonly annotation?: Annotation;
}

/** Passed by `add`, whose annotation the candidates do not have yet. Wildcards then skip compiler-generated members. */
export interface Adding {
  /** The type of the new annotation, if it can be found. */
  readonly type: () => string | undefined;
}

/** The filter's answer for a candidate. Both fields are absent if the candidate is neither selected nor excluded. */
interface Choice {
  readonly selected?: Site;
  readonly excludedBy?: Selector;
}

export class ClassSelection {
  readonly source: SourceView;
  readonly instances: Instances;
  private readonly admitted = new Map<string, boolean>();

  /** A rule gives its editor's `storedOn`, so that the selection sees each edit at once. */
  constructor(
    private readonly state: ClassState,
    private readonly filter: Filter,
    private readonly declarations: Declarations,
    private readonly notices: Notices,
    storedOn: StoredOn = (member) => state.model.annotations.get(member) ?? [],
  ) {
    this.source = state.source;
    this.instances = new Instances(storedOn, this.source, declarations);
  }

  /** This selection applied to the class that owns `site`, as the earlier rules left it, and the site in that class. */
  around(site: Site): { selection: ClassSelection; site: Site } {
    const state = this.isHere(site) ? this.state : this.state.stateOf(site.owner);
    const owner = state.source.model;
    return {
      selection: new ClassSelection(state, this.filter, this.declarations, this.notices),
      site: { ...site, owner, member: site.member && (counterpartOf(site.member, owner) ?? site.member) },
    };
  }

  /** Whether a site is in this class. The original of a copied member can be in another class. */
  isHere({ owner }: Site): boolean {
    return owner.name === this.source.model.name;
  }

  /** The selected targets that the candidates belong to, each once, and the exclusions that kept something out. */
  among(candidates: Iterable<Candidate>, adding?: Adding): { targets: Target[]; exclusions: Selector[] } {
    const byMember = new Map<Member | undefined, Site[]>();
    const [targets, exclusions]: [Target[], Selector[]] = [[], []];
    for (const candidate of candidates) {
      const { selected, excludedBy } = this.choose(candidate, adding);
      if (excludedBy) exclusions.push(excludedBy);
      if (!selected || byMember.get(selected.member)?.some((other) => sameSite(other, selected))) continue;
      addTo(byMember, selected.member, selected);
      const copies = [];
      for (const copy of this.source.sitesOf(selected)) {
        const exclusion = this.exclusionOfCopy(copy, selected);
        if (exclusion) exclusions.push(exclusion);
        else copies.push(copy);
      }
      targets.push({ site: selected, copies });
    }
    return { targets, exclusions };
  }

  /**
   * A stored site can stand for several things in the source (see `readingsOf`). Returns the widest of them that the
   * filter selects. If the filter excludes any of them, the candidate is excluded.
   */
  choose(candidate: Candidate, adding?: Adding): Choice {
    const type = (): string | undefined => (adding ? adding.type() : candidate.annotation?.type);
    const { annotatedWith, notAnnotatedWith } = this.filter;
    const hasAll = (site: Site): boolean => annotatedWith.every((matcher) => this.isOn(site, matcher));
    for (const original of this.originalsOf(candidate)) {
      const declaration = this.declarationHeadedBy(original, candidate);
      const readings = this.readingsOf(original, declaration, type);
      for (const reading of readings) {
        const excludedBy = this.exclusionOf(reading);
        if (excludedBy) return { excludedBy };
      }
      const marked = readings.filter((site) => this.names(site, adding !== undefined) && hasAll(site));
      // A `!` asks all readings. Otherwise a record's accessor would pass where only the field has the annotation.
      const isOnAny = (matcher: AnnotationMatcher): boolean => readings.some((site) => this.isOn(site, matcher));
      if (marked.length > 0 && notAnnotatedWith.some(isOnAny)) return {};
      const selected = marked.find(({ owner }) => this.admitsClass(owner));
      if (!selected) continue;
      const isOneWithDeclaration = declaration !== undefined && this.isAlsoOnDeclaration(candidate);
      return { selected: isOneWithDeclaration ? { ...selected, position: undefined } : selected };
    }
    return {};
  }

  /** Whether `on`, `in` and `kind` take a candidate and nothing excludes it, whatever the other conditions say. */
  isNamed(candidate: Candidate): boolean {
    const original = this.source.originalOf(candidate.site);
    const declaration = this.declarationHeadedBy(original, candidate);
    const readings = this.readingsOf(original, declaration, () => candidate.annotation?.type);
    return !readings.some((site) => this.exclusionOf(site)) && readings.some((site) => this.names(site, false));
  }

  /** The members that a quick test by name does not rule out, in their order. */
  candidateMembers(): readonly Member[] {
    const { filter, source } = this;
    const patterns = filter.memberPatterns;
    // Even javac's bridge can have another name than the source gave its original, if kotlinc compiled that.
    if (!patterns || !source.keepsNames() || (filter.in.length > 0 && source.hasCopiedMembers()))
      return source.model.members;
    // A constructor always passes, since a record's has copies of its components' annotations.
    if (patterns.every(({ matchesOneName }) => matchesOneName))
      return membersNamed(source.model, '<init>', ...patterns.map(({ text }) => text));
    return source.model.members.filter(({ name }) => name === '<init>' || patterns.some((each) => each.matches(name)));
  }

  /** The copies of a target that the selection leaves out, such as the accessor when a record's field is selected. */
  leftOutOf({ site, copies }: Target, type: string | undefined): Target {
    const whole = this.source.wholeOf(site, () => type) ?? site;
    const leftOut = this.source.sitesOf(whole).filter((copy) => !copies.some((taken) => sameSite(taken, copy)));
    return { site: whole, copies: leftOut };
  }

  /** A `where` of the type of the `edited` annotation tests that one. Any other tests the target's other annotations. */
  satisfiesWhere(target: Target, edited?: AnnotationUse): boolean {
    return this.filter.where.every((matcher) =>
      edited && matcher.asSoughtType(edited.annotation, this.declarations).length > 0
        ? matcher.matches(edited, this.declarations, this.notices)
        : this.bears(target, matcher),
    );
  }

  /** Whether an annotation of a selected target is meant. A nested one needs `deep`, or a selector with its address. */
  chooseWithin(target: Target, stored: Annotation, nested: NestedMatch): ChoiceWithin {
    const { filter } = this;
    const isInReach = nested.depth === 0 || filter.isDeep;
    if (!filter.hasAddresses) return { isTaken: isInReach, selectors: [] };
    const sites = [target.site, ...this.instances.of(target).map(({ site }) => site)];
    const spellings = sites.flatMap((site) => this.source.spellingsOf(site));
    return chooseByAddress(filter, addressOf(stored, nested.path), isInReach, this.selectorsOf(target), spellings);
  }

  /** The `on` and `in` selectors that lead to a target. */
  selectorsOf(target: Target): Selector[] {
    const sites = [target.site, ...this.instances.of(target).map(({ site }) => site), ...target.copies];
    return sites.flatMap((site) =>
      this.source
        .spellingsOf(site)
        .flatMap((spelling) => this.filter.selectorsNaming(spelling, () => this.source.onCopiedMembers(site))),
    );
  }

  /**
   * A method that the compiler copied, such as a bridge, is selected through its original. If the original is in
   * another class, the copy can also be selected itself: by a query, or by a selector that names exactly this member.
   */
  private originalsOf({ site, annotation }: Candidate): Site[] {
    if (annotation && this.source.isOwnAnnotation(site, annotation.type)) return [site];
    const original = this.source.originalOf(site);
    const isElsewhere = !this.isHere(original);
    const isSingledOut = (): boolean => this.source.spellingsOf(site).some((each) => this.filter.singlesOut(each));
    return isElsewhere && (this.filter.isQuery || isSingledOut()) ? [original, site] : [original];
  }

  /**
   * What a site can stand for, the widest first. In `record R(@A String x)`, the type annotation on the accessor is on:
   *
   *     R#x             the component, of which the accessor is a part
   *     R#x()           the accessor, as if the annotation stood before its return type
   *     R#x:type        the component's type
   *     R#x():return    the site itself
   */
  private readingsOf(site: Site, declaration: Site | undefined, type: () => string | undefined): Site[] {
    const wholeDeclaration = declaration && this.source.wholeOf(declaration, type);
    return [wholeDeclaration, declaration, this.source.wholeOf(site, type), site].filter((each) => each !== undefined);
  }

  /** The declaration that a type annotation can have been written in front of, as the field in `@A String s`. */
  private declarationHeadedBy(original: Site, { site, annotation }: Candidate): Site | undefined {
    const isHead = annotation !== undefined && this.instances.isHead(original, site, annotation);
    return isHead ? { ...original, position: undefined } : undefined;
  }

  /** For `@A String s`, javac stores `A` twice if it targets both fields and types. We always edit the two together. */
  private isAlsoOnDeclaration({ site, annotation }: Candidate): boolean {
    const onDeclaration = this.instances.storedAt({ ...site, position: undefined });
    return annotation !== undefined && onDeclaration.some((stored) => sameAnnotation(stored.annotation, annotation));
  }

  /** javac gives a bridge the annotations of its method, so a bridge can be excluded alone only in another class. */
  private exclusionOfCopy(copy: Site, selected: Site): Selector | undefined {
    const isBesideOriginal = this.source.isOnCopiedMember(copy) && selected.owner.name === copy.owner.name;
    return isBesideOriginal ? undefined : this.filter.exclusionOf(copy);
  }

  /** Whether a class passes `own`, `archive`, `extends` and `within`. */
  admitsClass(owner: ClassModel): boolean {
    const { filter, declarations, notices } = this;
    const isInPlace = (): boolean =>
      filter.admitsPlace(
        (this.isHere({ owner }) ? this.state.root : undefined) ?? declarations.finder.find(owner.name)?.place,
      );
    const has = (matcher: AnnotationMatcher): boolean => {
      const { selection, site } = this.around({ owner });
      return selection.isOn(site, matcher) || inherits(selection.state, matcher, declarations, notices);
    };
    const passes = (): boolean =>
      (!filter.asksForPlace || isInPlace()) &&
      filter.supertypes.every(
        ({ sought, isNegated }) => sought.isExtendedBy(owner, declarations, notices) !== isNegated,
      ) &&
      filter.within.every(({ sought, isNegated }) => has(sought) !== isNegated);
    return !filter.hasClassConditions || cached(this.admitted, owner.name, passes);
  }

  private isOn(site: Site, matcher: AnnotationMatcher): boolean {
    return this.bears({ site, copies: this.source.sitesOf(site) }, matcher);
  }

  private names(site: Site, sourceOnly: boolean): boolean {
    if (sourceOnly && this.source.isAddedParameter(site) && !this.filter.singlesOutParameter(site)) return false;
    const copies = once(() => this.source.onCopiedMembers(site));
    return this.source.spellingsOf(site).some((spelling) => this.filter.names(spelling, copies, sourceOnly));
  }

  private exclusionOf(site: Site): Selector | undefined {
    if (!this.filter.hasExclusions) return undefined;
    const spellings = this.source.spellingsOf(site);
    return spellings.map((spelling) => this.filter.exclusionOf(spelling)).find(Boolean);
  }

  /** Whether a target has a matching annotation. This asks the original, as a copy may have only some annotations. */
  private bears(target: Target, matcher: AnnotationMatcher): boolean {
    if (!this.isHere(target.site)) {
      const { selection, site } = this.around(target.site);
      return selection.isOn(site, matcher);
    }
    const { declarations, notices } = this;
    return this.instances.matching(target, (_, each) => matcher.matches(useOf(each), declarations, notices)).length > 0;
  }
}
