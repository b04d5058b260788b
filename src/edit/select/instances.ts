// The stored annotations that belong to a target.
import type { SourceView } from '../../language/compilers/source-view.js';
import type { AnnotationUse } from '../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { isHeadPosition } from '../../language/resolve/types/type-positions.js';
import type { Annotation } from '../../model/annotation.js';
import type { Member, StoredAnnotation } from '../../model/class-model.js';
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
    return copies.flatMap((copy) => {
      const original = this.source.originalOf(copy);
      const isAtHead = ({ parameter, position, annotation }: StoredAnnotation): boolean =>
        parameter === copy.parameter &&
        position !== undefined &&
        this.isHead(original, { ...copy, position }, annotation);
      const atHead = site.position ? [] : this.storedOn(copy.member).filter(isAtHead);
      return [...this.storedAt(copy), ...atHead]
        .filter(({ annotation }) => this.source.belongsTo(site, copy, annotation.type))
        .map((stored) => ({
          site: siteOf(this.source.model, copy.member, stored),
          stored,
          annotation: stored.annotation,
          path: [],
          depth: 0,
        }));
    });
  }

  /** The annotations that pass `test`. If a container does not pass, the repeated annotations in it are tested. */
  matching(
    target: Target,
    test: (annotation: Annotation, instance: Instance) => boolean,
    reach: Reach = {},
  ): Instance[] {
    return this.of(target).flatMap(({ site, stored }) =>
      matchesWithin(
        stored.annotation,
        (nested) => test(nested.annotation, { site, stored, ...nested }),
        reach,
        this.declarations,
      ).map((nested) => ({ site, stored, ...nested })),
    );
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
