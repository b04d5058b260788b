// What a class gets from its superclasses through `@Inherited` (JLS 9.6.4.3).
import type { AnnotationMatcher, AnnotationUse } from '../../language/resolve/annotation-matcher.js';
import { hasMeta } from '../../language/resolve/types/annotation-type.js';
import { isJdkName, Meta } from '../../language/resolve/types/builtins.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { containedIn, type Annotation } from '../../model/annotation.js';
import { Access, hasAccess, type ClassModel, type StoredAnnotation } from '../../model/class-model.js';
import type { Notices } from '../../model/diagnostic.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import type { ClassState } from './class-state.js';

interface Inheritance {
  readonly inherited: (StoredAnnotation & { readonly inheritedFrom: string })[];
  /** The annotations of superclasses whose types were not found, so that it is unknown whether they are inherited. */
  readonly undecided: StoredAnnotation[];
  /** The superclass at which the search ended, if that was not found. */
  readonly missingClass?: string;
}

/**
 * As in `getAnnotationsByType`, a class's own annotation, alone or in a container, hides all inherited annotations of
 * that type. `edited` gives a superclass as the rules so far have left it.
 */
export function inheritanceOf(
  model: ClassModel,
  declarations: Declarations,
  edited = (ancestor: ClassModel): ClassModel => ancestor,
): Inheritance {
  const typesOf = (annotation: Annotation): string[] => [
    annotation.type,
    ...(declarations.isContainer(annotation) ? containedIn(annotation).map(({ type }) => type) : []),
  ];
  const onClass = ({ annotations }: ClassModel): StoredAnnotation[] =>
    (annotations.get(undefined) ?? []).filter(({ position }) => !position);
  const hidden = new Set(onClass(model).flatMap(({ annotation }) => typesOf(annotation)));
  const result: Inheritance = { inherited: [], undecided: [] };
  const seen = new Set<string>();
  let name = hasAccess(model, Access.interface) ? undefined : model.superName;
  while (name !== undefined && !isJdkName(name) && !seen.has(name)) {
    seen.add(name);
    const ancestor = declarations.classNamed(name);
    if (!ancestor) return { ...result, missingClass: name };
    const own = onClass(edited(ancestor));
    for (const stored of own) {
      const declared = declarations.annotationType(stored.annotation.type);
      if (!declared) result.undecided.push(stored);
      else if (hasMeta(declared, Meta.inherited) && !typesOf(stored.annotation).some((type) => hidden.has(type)))
        result.inherited.push({ ...stored, inheritedFrom: name });
    }
    for (const { annotation } of own) for (const type of typesOf(annotation)) hidden.add(type);
    name = ancestor.superName;
  }
  return result;
}

/** Whether a class inherits a matching annotation. If that is uncertain, the matcher is told which types were missing. */
export function inherits(
  state: ClassState,
  matcher: AnnotationMatcher,
  declarations: Declarations,
  notices: Notices,
): boolean {
  const types = matcher.syntax.orMeta ? [] : matcher.declaredTypes(declarations);
  if (types.length > 0 && !types.some((type) => hasMeta(type, Meta.inherited))) return false;
  const edited = (ancestor: ClassModel): ClassModel => state.stateOf(ancestor).model;
  const { inherited, undecided, missingClass } = inheritanceOf(state.model, declarations, edited);
  const isMatch = ({ annotation: stored, visible }: AnnotationUse): boolean =>
    withRepetitions(stored).some((annotation) => matcher.matches({ annotation, visible }, declarations, notices));
  if (inherited.some(isMatch)) return true;
  if (missingClass !== undefined) matcher.noteMissing(missingClass, true);
  for (const { annotation, visible } of undecided.filter(isMatch)) matcher.noteMissing(annotation.type, visible);
  return false;
}
