// The edit of a class as single annotations, each before and after, which is how the searches for traces look at it.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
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
import { groupBy, once } from '../../model/collections.js';
import { mapValues, withNested } from '../../model/nested-annotation.js';
import type { EditedDeclaration } from '../../model/plan.js';
import { sameWithinMember, storedAnnotations } from '../../model/site.js';
import type { Artifact } from '../frameworks/artifact.js';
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
  /** The types of all annotations that the class had, on its members too. */
  readonly annotationTypes: () => readonly string[];
  readonly isName: (text: string) => boolean;
  /** The strings that the class had in annotations, and that some annotation keeps. */
  readonly keptStrings: () => ReadonlySet<string>;
}

/** Undefined if the file is no class. */
export function originOf(edited: ClassWithEdits, artifact: Artifact): Origin | undefined {
  const model = artifact.classBeforeEdit(edited.place);
  if (!model) return undefined;
  const keptStrings = once(() => {
    const stored = storedAnnotations(artifact.classAt(edited.place)).map((each) => each.stored.annotation);
    // What an edit has just written is not kept, even if another annotation had it before.
    const written = edited.edits.flatMap((edit) =>
      stringsIn(edit.new).filter((text) => !stringsIn(edit.old).includes(text)),
    );
    const counts = groupBy(stored.filter(({ type }) => !isAdvisory(type)).flatMap(stringsIn), (text) => text);
    for (const text of written) counts.get(text)?.pop();
    return new Set([...counts.values()].flat());
  });
  const declarations = artifact.declarationsBeforeEdit(edited.place);
  const annotationTypes = once(() => [
    ...new Set(storedAnnotations(model).map(({ stored }) => stored.annotation.type)),
  ]);
  return { ...edited, model, declarations, annotationTypes, isName: isNameIn(model), keptStrings };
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
function mayLeaveTrace({ annotation }: StoredAnnotation): boolean {
  return !annotation.type.startsWith('java.') && !annotation.type.startsWith('kotlin.');
}

function editsIn(declaration: EditedDeclaration): AnnotationEdit[] {
  const { before: had = [], after: has = [] } = declaration.annotations ?? {};
  const gone = had.filter((each) => mayLeaveTrace(each) && !has.includes(each));
  const come = has.filter((each) => mayLeaveTrace(each) && !had.includes(each));
  if (gone.length + come.length === 0) return [];

  const unpacked = (list: readonly StoredAnnotation[]): StoredAnnotation[] =>
    list.flatMap((stored) => {
      const repetitions = containedIn(stored.annotation);
      return repetitions.length ? repetitions.map((annotation) => ({ ...stored, annotation })) : stored;
    });
  const isInSlot = (a: StoredAnnotation, b: StoredAnnotation): boolean =>
    a.annotation.type === b.annotation.type && sameWithinMember(a, b);
  const without = (list: readonly StoredAnnotation[], others: readonly StoredAnnotation[]): StoredAnnotation[] =>
    list.filter(
      (each) => !others.some((other) => isInSlot(each, other) && sameAnnotation(each.annotation, other.annotation)),
    );

  const [before, after] = [unpacked(gone), unpacked(come)];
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

export function stringsIn(annotation: Annotation | undefined): string[] {
  return plainValuesIn(annotation).flatMap((value) =>
    value.kind === 'string' && value.value.trim() ? value.value : [],
  );
}

export function lostStringsOf(edit: AnnotationEdit): string[] {
  if (!edit.old) return [];
  const kept = new Set(stringsIn(edit.new));
  return stringsIn(edit.old).filter((text) => !kept.has(text));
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
