import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { StoredAnnotation } from '../../../model/class-model.js';

/** Whether javac would store this annotation for reflection, by its declaration as it is now. Without one, it stays. */
export function visibilityOf({ annotation, visible }: StoredAnnotation, declarations: Declarations): boolean {
  const retention = declarations.annotationType(annotation.type)?.retention;
  return retention === undefined || retention === 'SOURCE' ? visible : retention === 'RUNTIME';
}

/** The visibility that these copies get when they are stored again, if that is not the one they have. */
export function movedVisibility(
  copies: readonly { readonly stored: StoredAnnotation }[],
  declarations: Declarations,
): boolean | undefined {
  const misfiled = copies.find(({ stored }) => stored.visible !== visibilityOf(stored, declarations));
  return misfiled && !misfiled.stored.visible;
}
