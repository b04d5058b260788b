// What the rules decided. Frameworks, destinations and the report read this, and nothing else of the engine.
import { sameAnnotation, type Constant, type Value } from './annotation.js';
import type { RuleChange } from './change.js';
import { newClassModel, type ClassModel, type Member, type StoredAnnotation } from './class-model.js';
import type { Place } from './place.js';
import type { Reach } from './reach.js';
import { sameWithinMember } from './site.js';

export interface Plan {
  readonly edited: readonly EditedClass[];
  readonly generated: readonly GeneratedClass[];
  /** The report: one change for each annotation of the source, in the order of the rules. */
  readonly changes: readonly RuleChange[];
  readonly rules: readonly RuleReport[];
  /** Worked out on demand, since only an agent meets other builds of the input. */
  readonly reaches: () => readonly Reach[];
}

export interface EditedClass {
  readonly name: string;
  readonly place: Place;
  /** Only the declarations that change, with every stored copy. */
  readonly declarations: readonly EditedDeclaration[];
  /** A checksum of the original's bytes outside those declarations. Undefined if the edit may change those too. */
  readonly checksumOfRest: number | undefined;
}

export interface EditedDeclaration {
  /** Absent for the class itself. */
  readonly member: Pick<Member, 'kind' | 'name' | 'descriptor'> | undefined;
  /** The member's position among those of the edited class. Absent for the class itself, and for a dropped method. */
  readonly index: number | undefined;
  /** All its annotations, with those of its parameters and types. */
  readonly annotations?: AnnotationsEdit | undefined;
  readonly defaultValue?: Transition<Value | undefined> | undefined;
  /** The value that a field will start with. */
  readonly initialValue?: Constant | undefined;
}

export interface Transition<T> {
  readonly before: T;
  readonly after: T;
}

/** Equal edits of several declarations may be one object. */
export interface AnnotationsEdit extends Transition<readonly StoredAnnotation[]> {
  readonly arriving: readonly StoredAnnotation[];
  readonly leaving: readonly StoredAnnotation[];
}

/** A type that is needed in several archives is in the plan once for each. */
export interface GeneratedClass {
  readonly model: ClassModel;
  /** Absent in a run without an input. */
  readonly place: Place | undefined;
  /** Whether a different class of this name is at that place now. */
  readonly replaces: boolean;
  /** Set on a class that a compiler would write to hold the edit of another: the `source` of that one's changes. */
  readonly reportedUnder?: string;
}

export type PlannedClass = EditedClass | GeneratedClass;

export interface RuleReport {
  /** From 1. */
  readonly rule: number;
  readonly description: string;
  /** Annotations as the source would have them: copies that the compiler made are not counted. */
  readonly matched: number;
  readonly changed: number;
  /** The matches that were already as the rule asks. */
  readonly unchanged: number;
}

const none: readonly StoredAnnotation[] = [];

/** What differs between a class and an edit of it. The result keeps no hold on the bytes of the class. */
export function editedDeclarations(
  before: ClassModel,
  after: ClassModel,
  editOf = annotationsEdit,
): EditedDeclaration[] {
  const edited = [];
  const members =
    after.members === before.members ? after.members : [...new Set([...after.members, ...before.members])];
  for (let position = -1; position < members.length; position++) {
    const member = position < 0 ? undefined : members[position];
    const had = before.annotations.get(member) ?? none;
    const has = after.annotations.get(member) ?? none;
    const annotations = had === has ? undefined : editOf(had, has);
    const oldDefault = member && before.defaults.get(member);
    const newDefault = member && after.defaults.get(member);
    const defaultValue = oldDefault === newDefault ? undefined : { before: oldDefault, after: newDefault };
    const initialValue = member && after.newInitialValues?.get(member);
    if (!annotations && !defaultValue && !initialValue) continue;
    const identity = member && { kind: member.kind, name: member.name, descriptor: member.descriptor };
    const index = member && position < after.members.length ? position : undefined;
    edited.push({ member: identity, index, annotations, defaultValue, initialValue });
  }
  // An array that has grown has room to spare, and its copy has none.
  return edited.slice();
}

export function annotationsEdit(
  before: readonly StoredAnnotation[],
  after: readonly StoredAnnotation[],
): AnnotationsEdit {
  return { before, after, arriving: missingFrom(before, after), leaving: missingFrom(after, before) };
}

/** The declarations that change. In a generated class, those are all that have annotations or a default. */
export function declarationsOf(planned: PlannedClass): readonly EditedDeclaration[] {
  if ('declarations' in planned) return planned.declarations;
  const { name, access } = planned.model;
  return editedDeclarations(newClassModel({ name, access }), planned.model);
}

/** The annotations that a declaration gains. One whose values change counts as leaving and arriving. */
export function arriving({ annotations }: EditedDeclaration): readonly StoredAnnotation[] {
  return annotations?.arriving ?? none;
}

export function leaving({ annotations }: EditedDeclaration): readonly StoredAnnotation[] {
  return annotations?.leaving ?? none;
}

function missingFrom(list: readonly StoredAnnotation[], wanted: readonly StoredAnnotation[]): StoredAnnotation[] {
  const isSame = (a: StoredAnnotation, b: StoredAnnotation): boolean =>
    a === b || (a.visible === b.visible && sameWithinMember(a, b) && sameAnnotation(a.annotation, b.annotation));
  return wanted.filter((each) => !list.some((other) => isSame(each, other)));
}
