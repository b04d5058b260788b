// Reads a class of the result back, and compares it with the plan.
import { readClass } from '../../classfile/read-class.js';
import { sameAnnotation, sameValue } from '../../model/annotation.js';
import type { Member, StoredAnnotation } from '../../model/class-model.js';
import { declarationsOf, type EditedDeclaration, type PlannedClass } from '../../model/plan.js';
import { sameWithinMember } from '../../model/site.js';
import { failCheck } from './mismatch.js';
import { checksumOutside } from './untouched-parts.js';

export function checkStoredClass(bytes: Buffer, planned: PlannedClass, source: string): void {
  const declarations = declarationsOf(planned);
  // An edit keeps the members in order, so we decode them by index. A generated class is small, and is decoded whole.
  const isEdited = 'declarations' in planned;
  const file = readClass(bytes, isEdited ? declarations.flatMap(({ index }) => index ?? []) : undefined);
  const { model } = file;
  const { name } = isEdited ? planned : planned.model;
  if (model.name !== name) failCheck(`it holds the class ${model.name}, and not ${name}`, source);
  const checksum = isEdited ? planned.checksumOfRest : undefined;
  if (checksum !== undefined && checksum !== checksumOutside(file, declarations))
    failCheck('it has changed outside the edited declarations', source);

  for (const { member: wanted, index, annotations, defaultValue, initialValue } of declarations) {
    const candidates = isEdited && index !== undefined ? model.members.slice(index, index + 1) : model.members;
    const member = wanted && candidates.find((each) => isSameMember(each, wanted));
    // A method that only held annotations is dropped with the last of them.
    const stored = wanted && !member ? [] : (model.annotations.get(member) ?? []);
    const where = wanted ? `${wanted.name} ${wanted.descriptor}` : 'the class';
    if (annotations && !areSame(annotations.after, stored))
      failCheck(`the annotations stored on ${where} are not the planned ones`, source);
    if (defaultValue && !sameValue(defaultValue.after, member && model.defaults.get(member)))
      failCheck(`the default of ${where} is not the planned one`, source);
    if (initialValue && !sameValue(initialValue, member?.initialValue))
      failCheck(`the initial value of ${where} is not the planned one`, source);
  }
}

function isSameMember(member: Member, wanted: NonNullable<EditedDeclaration['member']>): boolean {
  return member.name === wanted.name && member.descriptor === wanted.descriptor && member.kind === wanted.kind;
}

/** The order is ignored, because a class file sorts a declaration's annotations into up to six attributes. */
function areSame(planned: readonly StoredAnnotation[], stored: readonly StoredAnnotation[]): boolean {
  const unmatched = [...stored];
  for (const wanted of planned) {
    const index = unmatched.findIndex(
      (each) =>
        each.visible === wanted.visible &&
        standAlike(each, wanted) &&
        sameAnnotation(each.annotation, wanted.annotation),
    );
    if (index < 0) return false;
    unmatched.splice(index, 1);
  }
  return unmatched.length === 0;
}

/** Offsets in code are not compared, because `initFields` shifts them when it inserts a prologue. */
function standAlike(stored: StoredAnnotation, wanted: StoredAnnotation): boolean {
  const { position } = stored;
  const numbers = position?.storage?.inCode ? wanted.position?.numbers : undefined;
  return sameWithinMember(position && numbers ? { ...stored, position: { ...position, numbers } } : stored, wanted);
}
