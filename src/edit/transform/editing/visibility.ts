import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { StoredAnnotation } from '../../../model/class-model.js';

/** Whether an annotation is to be stored for reflection. It stays as it is if its type is not found or is SOURCE-only. */
export function visibilityOf({ annotation: { type }, visible }: StoredAnnotation, declarations: Declarations): boolean {
  return declarations.annotationType(type)?.retention === 'SOURCE'
    ? visible
    : (declarations.isVisible(type) ?? visible);
}

/** The visibility that these copies get when they are stored again, if that is not the one they have. */
export function movedVisibility(
  copies: readonly { readonly stored: StoredAnnotation }[],
  declarations: Declarations,
): boolean | undefined {
  const misfiled = copies.find(({ stored }) => stored.visible !== visibilityOf(stored, declarations));
  return misfiled && !misfiled.stored.visible;
}
