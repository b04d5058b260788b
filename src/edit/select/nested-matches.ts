// Searches a stored annotation for nested ones: the repetitions in a container, and the values of elements.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { containedIn, type Annotation } from '../../model/annotation.js';
import { annotationsIn, type NestedAnnotation } from '../../model/nested-annotation.js';

export interface NestedMatch extends NestedAnnotation {
  /** The annotation that it is directly in. */
  readonly holder?: Annotation;
  /** How many annotations the source has around it. A container that the compiler makes does not count. */
  readonly depth: number;
}

/** How deep to search. By default only containers are entered, and only if they do not match themselves. */
export interface Reach {
  readonly entersValues?: boolean | undefined;
  readonly entersMatches?: boolean | undefined;
}

export function matchesWithin(
  stored: Annotation,
  test: (nested: NestedMatch) => boolean,
  { entersValues, entersMatches }: Reach,
  declarations: Declarations,
): NestedMatch[] {
  const search = (outer: NestedMatch): NestedMatch[] => {
    const { annotation: holder, path } = outer;
    const own = test(outer) ? [outer] : [];
    if (own.length && !(entersValues && entersMatches)) return own;
    const mayRepeat = outer.depth === 0 && containedIn(holder).length > 0;
    if (!entersValues && !mayRepeat) return own;
    const isContainer = mayRepeat && declarations.isContainer(holder) !== false;
    const inside = annotationsIn(holder).flatMap(({ annotation, descent }) => {
      const depth = isContainer && descent.element === 'value' ? 0 : outer.depth + 1;
      return depth === 0 || entersValues ? search({ annotation, holder, path: [...path, descent], depth }) : [];
    });
    return [...own, ...inside];
  };
  return search({ annotation: stored, path: [], depth: 0 });
}
