// The edit of a class as single annotations, each before and after, which is how the searches for traces look at it.
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import {
  containedIn,
  itemsOf,
  sameAnnotation,
  sameValue,
  type Annotation,
  type Value,
} from '../../model/annotation.js';
import { lastNameOf, type ClassModel, type StoredAnnotation } from '../../model/class-model.js';
import { once } from '../../model/collections.js';
import { mapValues, withNested } from '../../model/nested-annotation.js';
import { arriving, leaving, type EditedDeclaration } from '../../model/plan.js';
import { sameWithinMember } from '../../model/site.js';
import type { ChangedClass } from '../frameworks/changed-classes.js';
import type { Edit } from '../frameworks/framework.js';

export interface AnnotationEdit extends Pick<StoredAnnotation, 'visible' | 'parameter' | 'position'> {
  /** Absent for the class itself. */
  readonly member: EditedDeclaration['member'];
  readonly type: string;
  readonly old: Annotation | undefined;
  readonly new: Annotation | undefined;
}

/** A class that the input had, with what changes in it. */
export interface ClassWithEdits extends Pick<ChangedClass, 'name' | 'place' | 'archive' | 'prefix'> {
  readonly edits: readonly AnnotationEdit[];
}

/** An edited class as traces may have been made from it: with its old annotations, and the types that it saw. */
export interface Origin extends ClassWithEdits {
  readonly model: ClassModel;
  readonly declarations: Declarations;
}

export function classesWithEdits({ roots }: Edit): ClassWithEdits[] {
  return roots
    .flatMap(({ classes }) => classes)
    .flatMap((changed) => {
      const edits = changed.isGenerated ? [] : changed.declarations.flatMap(editsIn);
      return edits.length ? { ...changed, edits } : [];
    });
}

/** The JDK's and Kotlin's own annotations are left out: compilers alone act on those, and the engine knows how. */
function editsIn(declaration: EditedDeclaration): AnnotationEdit[] {
  const unpacked = (list: readonly StoredAnnotation[]): StoredAnnotation[] =>
    list
      .filter(({ annotation }) => !/^(?:java|kotlin)\./.test(annotation.type))
      .flatMap((stored) => {
        const repetitions = containedIn(stored.annotation);
        return repetitions.length ? repetitions.map((annotation) => ({ ...stored, annotation })) : stored;
      });
  const isInSlot = (a: StoredAnnotation, b: StoredAnnotation): boolean =>
    a.annotation.type === b.annotation.type && sameWithinMember(a, b);
  const without = (list: readonly StoredAnnotation[], others: readonly StoredAnnotation[]): StoredAnnotation[] =>
    list.filter(
      (each) => !others.some((other) => isInSlot(each, other) && sameAnnotation(each.annotation, other.annotation)),
    );

  const [before, after] = [unpacked(leaving(declaration)), unpacked(arriving(declaration))];
  const unpaired = without(after, before);
  const editOf = (stored: StoredAnnotation, old?: Annotation, next?: Annotation): AnnotationEdit => {
    const { visible, parameter, position, annotation } = stored;
    return { visible, parameter, position, member: declaration.member, type: annotation.type, old, new: next };
  };
  const ofOld = without(before, after).map((old) => {
    const index = unpaired.findIndex((each) => isInSlot(each, old));
    return editOf(old, old.annotation, index < 0 ? undefined : unpaired.splice(index, 1)[0]?.annotation);
  });
  return [...ofOld, ...unpaired.map((added) => editOf(added, undefined, added.annotation))];
}

/** The values of an annotation at any depth, without the arrays and annotations that hold them. */
export function plainValuesIn(annotation: Annotation | undefined): Value[] {
  return (annotation ? withNested(annotation) : [])
    .flatMap(({ elements }) => elements.flatMap(({ value }) => itemsOf(value)))
    .filter(({ kind }) => kind !== 'annotation');
}

/** The values that the annotation had, and has no more. */
export function lostValuesOf(edit: AnnotationEdit): Value[] {
  if (!edit.old) return [];
  const kept = plainValuesIn(edit.new);
  return plainValuesIn(edit.old).filter((value) => !kept.some((other) => sameValue(value, other)));
}

export function lostStringsOf(edit: AnnotationEdit): string[] {
  return lostValuesOf(edit).flatMap((value) => (value.kind === 'string' && value.value.trim() ? value.value : []));
}

/**
 * A test for the strings that only repeat a name of the class or of a member. Finding one of those elsewhere proves
 * nothing, since whatever describes the class has them too.
 */
export function isNameIn({ name, members }: ClassModel): (text: string) => boolean {
  const known = once(() => {
    const names = [name, lastNameOf(name), ...members.flatMap((member) => [member.name, propertyNameOf(member.name)])];
    return new Set(names.map((each) => each.toLowerCase()));
  });
  return (text) => known().has(text.toLowerCase());
}

/** Whether `text` has `part`, and not just within a longer word. */
export function hasWord(text: string, part: string): boolean {
  const isWordAt = (index: number): boolean => /[\w$]/.test(text.charAt(index));
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
    const end = at + part.length;
    if (!(isWordAt(at - 1) && isWordAt(at)) && !(isWordAt(end - 1) && isWordAt(end))) return true;
  }
  return false;
}

export function changesOnlyStrings({ old, new: next }: AnnotationEdit): boolean {
  const blanked = (annotation: Annotation): Annotation =>
    mapValues(annotation, (value) => (value.kind === 'string' ? { kind: 'string', value: '' } : value));
  // The names are left out, since `set` may write an alias in an element's place.
  const shapeOf = (annotation: Annotation): Value => ({
    kind: 'array',
    items: blanked(annotation).elements.map(({ value }) => value),
  });
  return old !== undefined && next !== undefined && sameValue(shapeOf(old), shapeOf(next));
}
