// Turns an edited class into steps for the agent's runtime. Each step changes one annotation in one attribute.
import {
  annotationAttributes,
  firstParameterIn,
  isStoredIn,
} from '../../../classfile/annotations/annotation-attributes.js';
import { belongsInCode, writeTypeTarget } from '../../../classfile/annotations/type-annotation-codec.js';
import { ByteWriter } from '../../../classfile/format/bytes.js';
import type { ClassFile } from '../../../classfile/read-class.js';
import { writeClass } from '../../../classfile/write-class.js';
import type { Annotation } from '../../../model/annotation.js';
import {
  Access,
  counterpartOf,
  firstAnnotatedVersion,
  hasAccess,
  type ClassModel,
  type Member,
  type StoredAnnotation,
} from '../../../model/class-model.js';
import { fail, type Notices } from '../../../model/diagnostic.js';
import { arriving, leaving, type EditedDeclaration } from '../../../model/plan.js';
import { sameWithinMember } from '../../../model/site.js';

export interface ClassEdit {
  readonly raisesVersion: boolean;
  /** Set if the edit cannot be applied to a class that is already loaded. Gives the reason. */
  readonly onlyAtLoad: string | undefined;
  readonly members: readonly MemberEdit[];
}

interface MemberEdit extends Omit<EditedDeclaration, 'annotations'> {
  readonly annotations: readonly AnnotationEdit[];
}

interface AnnotationEdit {
  readonly attribute: string;
  /** The site in the attribute: a parameter's index, the target and path of a type annotation, or else empty. */
  readonly slot: Buffer;
  /** For a parameter annotation, how many parameters the attribute lists. */
  readonly parameterCount: number;
  /** The annotation's index among those in the same slot. */
  readonly position: number;
  readonly expected: Annotation | undefined;
  readonly wanted: Annotation | undefined;
}

export function refuseAgent(source: string, reason: string): never {
  return fail('agent-impossible', `an agent cannot work: ${reason}; use --output or --in-place`, { source });
}

/** A class as the runtime will meet it, and what it is to become. */
export interface ClassChange {
  readonly source: string;
  readonly original: Buffer;
  readonly before: ClassFile;
  readonly after: ClassModel;
  readonly declarations: readonly EditedDeclaration[];
}

export function classEditOf(
  { source, original, before, after, declarations }: ClassChange,
  notices: Notices,
): ClassEdit {
  const refuse = (reason: string): never => refuseAgent(source, reason);
  if (hasAccess(after, Access.module)) refuse("the JVM reads a module's descriptor before any agent starts");
  const hasNewMember = declarations.some(({ member }) => member && !counterpartOf(member, before.model));
  if (hasNewMember || after.members.length !== before.members.length) {
    refuse('the edit adds or removes a method, as for the first or last annotation of a Kotlin property');
  }
  const raisesVersion = after.majorVersion !== before.model.majorVersion;
  if (raisesVersion && !raisesPlainly(before, original)) {
    refuse('this class from before Java 5 needs more than a new version number to have annotations');
  }
  if (declarations.flatMap((each) => [...arriving(each), ...leaving(each)]).some(isInCode)) {
    notices.note('agent-unseen', 'type annotations in code are left as they are: no running program can read them');
  }
  const members = declarations.map((each) => ({
    ...each,
    annotations: annotationEdits(each, before.model, after),
  }));
  return { raisesVersion, onlyAtLoad: whyOnlyAtLoad(after, declarations), members };
}

const kindLetters = { field: 'f', method: 'm', constructor: 'm', 'record-component': 'r' } as const;

/** How the plan says what kind of member it means. */
export function kindLetterOf(member: EditedDeclaration['member']): string {
  return member ? kindLetters[member.kind] : 'c';
}

export function isInCode({ position }: StoredAnnotation): boolean {
  return position !== undefined && belongsInCode(position);
}

/** Whether the runtime can raise the class to Java 5. It only sets the version and clears an interface's ACC_SUPER. */
function raisesPlainly(file: ClassFile, original: Buffer): boolean {
  const expected = Buffer.from(original);
  const flagsAt = file.raw.constant_pool.end;
  expected.writeUInt32BE(firstAnnotatedVersion, 4);
  if (hasAccess(file.model, Access.interface)) expected.writeUInt16BE(file.model.access & ~Access.super, flagsAt);
  return writeClass(file, { ...file.model, majorVersion: firstAnnotatedVersion }).equals(expected);
}

function whyOnlyAtLoad(model: ClassModel, declarations: readonly EditedDeclaration[]): string | undefined {
  if (declarations.some(({ member }) => member?.kind === 'record-component')) {
    return "the JVM never replaces the annotations of a record's components";
  }
  const isKept = ({ annotation }: StoredAnnotation): boolean =>
    /^java\.lang\.annotation\.(?:Retention|Inherited)$/.test(annotation.type);
  const isCached = declarations.some((each) => each.defaultValue ?? [...arriving(each), ...leaving(each)].some(isKept));
  if (isCached && hasAccess(model, Access.annotation)) {
    return "the JVM keeps an annotation type's defaults, retention and inheritance as it first read them";
  }
  if (declarations.some(({ initialValue }) => initialValue))
    return 'init-fields cannot reach the fields that exist by then';
  return undefined;
}

/** Removals come first, and then the rest in their new order, so that each `position` is right when it is applied. */
function annotationEdits(declaration: EditedDeclaration, before: ClassModel, after: ClassModel): AnnotationEdit[] {
  // A parameter's slot depends on the length of its table, and a removal can leave the edited class without that table.
  const memberIn = (model: ClassModel): Member | undefined =>
    declaration.member && counterpartOf(declaration.member, model);
  const [oldMember, member] = [memberIn(before), memberIn(after)];
  const gone = leaving(declaration).filter((each) => !isInCode(each));
  const come = arriving(declaration).filter((each) => !isInCode(each));
  const isBeside = (a: StoredAnnotation, b: StoredAnnotation): boolean =>
    a.visible === b.visible && sameWithinMember(a, b);
  const isSameSlot = (a: StoredAnnotation, b: StoredAnnotation): boolean =>
    isBeside(a, b) && a.annotation.type === b.annotation.type;
  const removals = gone
    .filter((old) => !come.some((next) => isSameSlot(old, next)))
    .map((old) => ({ ...slotOf(old, oldMember), position: 0, expected: old.annotation, wanted: undefined }));
  const others = come.map((next) => ({
    ...slotOf(next, member),
    position: declaration.annotations?.after.filter((other) => isBeside(other, next)).indexOf(next) ?? 0,
    expected: gone.find((old) => isSameSlot(old, next))?.annotation,
    wanted: next.annotation,
  }));
  return [...removals, ...others];
}

type Slot = Pick<AnnotationEdit, 'attribute' | 'slot' | 'parameterCount'>;

export function slotOf(stored: StoredAnnotation, member: Member | undefined): Slot {
  const attribute = annotationAttributes.find((each) => isStoredIn(each, stored))?.name ?? '';
  const { position, parameter, visible } = stored;
  if (position) {
    const slot = writeTypeTarget(new ByteWriter(), parameter, position, member !== undefined).finish();
    return { attribute, slot, parameterCount: 0 };
  }
  const parameters = member?.parameters;
  if (parameter === undefined || !parameters) return { attribute, slot: Buffer.alloc(0), parameterCount: 0 };
  const parameterCount =
    parameters.tables.find((table) => table.visible === visible)?.length ?? parameters.types.length;
  return { attribute, slot: Buffer.of(parameter - firstParameterIn(parameterCount, parameters)), parameterCount };
}
