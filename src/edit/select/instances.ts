// The stored annotations that belong to a target.
import type { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationUse } from '../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { isHeadPosition } from '../../language/resolve/types/type-positions.js';
import type { Annotation } from '../../model/annotation.js';
import type { Member, StoredAnnotation } from '../../model/class-model.js';
import { holdsAnnotations } from '../../model/nested-annotation.js';
import { sameWithinMember, siteOf, type Site } from '../../model/site.js';
import { matchesWithin, type NestedMatch, type Reach } from './nested-matches.js';

/** A declaration, or a position in a type, as the source has it. */
export interface Target {
  /** The site of the original. It is in another class if this class only has copies. */
  readonly site: Site;
  /** The sites at which this class stores the target's annotations. */
  readonly copies: readonly Site[];
}

/** One stored copy of an annotation. */
export interface Instance extends NestedMatch {
  readonly site: Site;
  readonly stored: StoredAnnotation;
}

export function useOf({ annotation, stored }: Instance): AnnotationUse {
  return { annotation, visible: stored.visible };
}

/** Gives a member's current annotations, including the edits of the running rule, which are in no model yet. */
export type StoredOn = (member: Member | undefined) => readonly StoredAnnotation[];

export class Instances {
  constructor(
    private readonly storedOn: StoredOn,
    private readonly source: SourceView,
    private readonly declarations: Declarations,
  ) {}

  storedAt(site: Site): StoredAnnotation[] {
    return this.storedOn(site.member).filter((stored) => sameWithinMember(stored, site));
  }

  /** Every stored annotation of a target. A declaration also owns the type annotations before it: `@A String s`. */
  of({ site, copies }: Target): Instance[] {
    const { source } = this;
    const instances: Instance[] = [];
    for (const copy of copies) {
      const all = this.storedOn(copy.member);
      const take = (stored: StoredAnnotation): void => {
        const { annotation } = stored;
        if (!source.belongsTo(site, copy, annotation.type)) return;
        instances.push({ site: siteOf(source.model, copy.member, stored), stored, annotation, path: [], depth: 0 });
      };
      for (const stored of all) if (sameWithinMember(stored, copy)) take(stored);
      if (site.position) continue;
      for (const stored of all) {
        const { parameter, position, annotation } = stored;
        const isInType = position !== undefined && parameter === copy.parameter;
        if (isInType && this.isHead(source.originalOf(copy), { ...copy, position }, annotation)) take(stored);
      }
    }
    return instances;
  }

  /**
   * The annotations that pass `test`. If a container does not pass, the repeated annotations in it are tested. A caller
   * that has the result of `of(target)` passes it as `all`.
   */
  matching(
    target: Target,
    test: (annotation: Annotation, instance: Instance) => boolean,
    reach: Reach = {},
    all: readonly Instance[] = this.of(target),
  ): Instance[] {
    const found: Instance[] = [];
    for (const instance of all) {
      const { site, stored, annotation } = instance;
      if (!holdsAnnotations(annotation)) {
        if (test(annotation, instance)) found.push(instance);
        continue;
      }
      const passes = (nested: NestedMatch): boolean => test(nested.annotation, { site, stored, ...nested });
      for (const nested of matchesWithin(annotation, passes, reach, this.declarations))
        found.push({ site, stored, ...nested });
    }
    return found;
  }

  /**
   * Whether a type annotation at `site` can have been written among the modifiers of `declaration`:
   *
   *     @A String[] a;                 // yes, though it is stored on the element type
   *     List<@A String> b;             // no
   *     @A(1) Outer.@A(2) Inner c;     // only the first
   */
  isHead(declaration: Site, { member, parameter, position }: Site, { type }: Annotation): boolean {
    if (!position || !isHeadPosition(declaration, position)) return false;
    const isEarlier = (other: StoredAnnotation): boolean =>
      other.parameter === parameter &&
      other.annotation.type === type &&
      other.position !== undefined &&
      other.position.path.length < position.path.length &&
      isHeadPosition(declaration, other.position);
    return !this.storedOn(member).some(isEarlier);
  }
}
