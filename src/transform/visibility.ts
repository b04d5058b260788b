import type { StoredAnnotation } from '../model/class-model.js';
import type { Declarations } from '../resolve/declarations.js';

/** Whether javac would store this annotation for reflection, by its declaration as it is now. Without one, it stays. */
export function visibilityOf({ annotation, visible }: StoredAnnotation, declarations: Declarations): boolean {
  const retention = declarations.annotationType(annotation.type)?.retention;
  return retention === undefined || retention === 'SOURCE' ? visible : retention === 'RUNTIME';
}
