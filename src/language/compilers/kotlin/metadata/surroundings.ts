// The edited class, as the update of its metadata sees it.
import type { Annotation } from '../../../../model/annotation.js';
import type { ClassModel } from '../../../../model/class-model.js';
import type { Transition } from '../../../../model/plan.js';
import type { Holder } from './annotation-lists.js';
import type { JvmSignature, KotlinProperty } from './members.js';

/** What the update needs to know of the class and of those around it. */
export interface Surroundings {
  readonly edit: Transition<ClassModel>;
  readonly methodOf: (method: JvmSignature | undefined) => Holder | undefined;
  readonly fieldOf: (property: KotlinProperty) => Holder | undefined;
  /** The `$annotations` method, also if the edit creates or drops it. */
  readonly annotationsMethodOf: (property: KotlinProperty) => Holder | undefined;
  readonly repetitionsOf: (annotation: Annotation) => readonly Annotation[];
  readonly isUnsigned: (type: string, element: string) => boolean;
}

export function holderIn(
  edit: Transition<ClassModel> | undefined,
  wanted: JvmSignature | undefined,
): Holder | undefined {
  const member = edit?.after.members.find(
    ({ name, descriptor, kind }) =>
      name === wanted?.name && descriptor === wanted.descriptor && kind !== 'record-component',
  );
  return edit && member && { edit, member };
}

export function parameterCountOf(holder: Holder | undefined): number {
  return holder?.member?.parameters?.types.length ?? 0;
}
