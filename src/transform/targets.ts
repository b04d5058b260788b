// From the places in a class file to the declarations in the source that a selection means.
import { containedIn, sameAnnotation, type Annotation } from '../model/annotation.js';
import type { ClassModel, Member, StoredAnnotation } from '../model/class-model.js';
import { addTo } from '../model/collections.js';
import { sameSite, siteOf, type Site } from '../model/site.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import type { Declarations } from '../resolve/declarations.js';
import { isHeadPosition } from '../resolve/type-positions.js';
import type { ClassEditor } from './class-editor.js';
import { Copies } from './copies.js';
import type { SiteFilter } from './site-filter.js';

/** A declaration or type position as the source has it. */
export interface Target {
  /** In another class, when this one only has bridges to it. */
  readonly site: Site;
  /** Where this class stores its annotations. */
  readonly copies: readonly Site[];
}

/** One stored copy of an annotation. */
export interface Instance {
  readonly site: Site;
  readonly stored: StoredAnnotation;
  readonly annotation: Annotation;
  /** Its place in the container, if `stored` is one. */
  readonly index?: number;
}

export class Targets {
  readonly copies: Copies;
  private readonly model: ClassModel;

  constructor(
    readonly editor: ClassEditor,
    readonly filter: SiteFilter,
    readonly declarations: Declarations,
  ) {
    this.model = editor.model;
    this.copies = new Copies(this.model, declarations);
  }

  /** The selected targets among those that the sites belong to, each once. */
  among(sites: Iterable<{ site: Site; annotation?: Annotation }>, sourceOnly: boolean): Target[] {
    const byMember = new Map<Member | undefined, Site[]>();
    const targets = [];
    for (const { site, annotation } of sites) {
      const selected = this.selectedFor(site, sourceOnly, annotation);
      if (!selected || byMember.get(selected.member)?.some((other) => sameSite(other, selected))) continue;
      addTo(byMember, selected.member, selected);
      // No source can tell a bridge apart from its method, so only a class of its own lets an exclusion do so.
      const stays = (copy: Site): boolean =>
        (copy.member?.bridged !== undefined && selected.owner.name === copy.owner.name) || !this.filter.excludes(copy);
      targets.push({ site: selected, copies: this.copies.of(selected).filter(stays) });
    }
    return targets;
  }

  /**
   * The widest selected declaration that `site` is a part or a copy of. `annotation` is the one at hand: a type annotation
   * that is also stored on its declaration is one annotation in the source, and is never edited apart from it.
   */
  selectedFor(site: Site, sourceOnly: boolean, annotation?: Annotation): Site | undefined {
    const { filter, copies } = this;
    const original = copies.originalOf(site);
    const isInherited = original.owner.name !== this.model.name;
    const origins = isInherited && (filter.isQuery || filter.singlesOut(site)) ? [original, site] : [original];
    for (const origin of origins) {
      const declaration = this.declarationOf(origin, site, annotation);
      const candidates = [
        declaration && copies.componentOf(declaration),
        declaration,
        copies.componentOf(origin),
        origin,
      ].filter((each) => !!each);
      if (candidates.some((candidate) => filter.excludes(candidate))) return undefined;
      const selected = candidates.find((candidate) => this.isSelected(candidate, sourceOnly));
      if (!selected) continue;
      const isTied =
        declaration &&
        annotation &&
        this.editor.storedAt({ ...site, position: undefined }).some((s) => sameAnnotation(s.annotation, annotation));
      return isTied ? { ...selected, position: undefined } : selected;
    }
    return undefined;
  }

  /** The copies that belong with a target and that the selection does not take. */
  leftOutOf({ site, copies }: Target): Target {
    const all = this.copies.of(this.copies.componentOf(site) ?? site);
    return { site, copies: all.filter((copy) => !copies.some((taken) => sameSite(taken, copy))) };
  }

  /** Every stored annotation of a target, also those that javac put on the type after a declaration's modifiers. */
  storedOf({ site, copies }: Target): Instance[] {
    return copies.flatMap((copy) => {
      const original = this.copies.originalOf(copy);
      const atCopy = this.editor.storedAt(copy);
      const atHead = site.position
        ? []
        : this.editor
            .storedOn(copy.member)
            .filter((stored) => stored.parameter === copy.parameter && this.isHead(original, copy, stored));
      return [...atCopy, ...atHead].map((stored) => ({
        site: siteOf(this.model, copy.member, stored),
        stored,
        annotation: stored.annotation,
      }));
    });
  }

  /** The annotations that pass `test`. A repeatable's container stands for its content, unless it passes itself. */
  instancesOf(target: Target, test: (annotation: Annotation) => boolean): Instance[] {
    return this.storedOf(target).flatMap((instance) => {
      if (test(instance.annotation)) return [instance];
      const inside = containedIn(instance.annotation).flatMap((annotation, index) =>
        test(annotation) ? { ...instance, annotation, index } : [],
      );
      return inside.length && this.declarations.isContainer(instance.annotation) !== false ? inside : [];
    });
  }

  /** A `where` of the annotation's own type asks about that annotation; one of another type asks about its neighbours. */
  satisfiesWhere(target: Target, annotation?: Annotation): boolean {
    return this.filter.where.every((matcher) =>
      annotation && matcher.matchesType(annotation.type)
        ? matcher.matches(annotation, this.declarations)
        : this.bears(target, matcher),
    );
  }

  markUsed({ site, copies }: Target): void {
    for (const each of [site, ...this.storedOf({ site, copies }).map((instance) => instance.site), ...copies]) {
      this.filter.markUsed(each, () => this.copies.bridgesOf(each));
    }
  }

  private bears(target: Target, matcher: AnnotationMatcher): boolean {
    return this.instancesOf(target, (annotation) => matcher.matches(annotation, this.declarations)).length > 0;
  }

  private isSelected(site: Site, sourceOnly: boolean): boolean {
    const { filter } = this;
    return (
      filter.names(site, () => this.copies.bridgesOf(site), sourceOnly) &&
      filter.annotatedWith.every((matcher) => this.bears({ site, copies: this.copies.of(site) }, matcher)) &&
      filter.admitsClass(site.owner, this.declarations)
    );
  }

  /** The declaration that a type position is the head of. */
  private declarationOf(original: Site, site: Site, annotation: Annotation | undefined): Site | undefined {
    if (!site.position || !annotation) return undefined;
    return this.isHead(original, site, { ...site, annotation, visible: true })
      ? { ...original, position: undefined }
      : undefined;
  }

  /** In `@A(1) Outer.@A(2) Inner`, only the first is the declaration's. */
  private isHead(original: Site, site: Site, { position, annotation }: StoredAnnotation): boolean {
    if (!position || !isHeadPosition(original, position)) return false;
    const isEarlier = (other: StoredAnnotation): boolean =>
      other.parameter === site.parameter &&
      other.annotation.type === annotation.type &&
      other.position !== undefined &&
      other.position.path.length < position.path.length &&
      isHeadPosition(original, other.position);
    return !this.editor.storedOn(site.member).some(isEarlier);
  }
}
