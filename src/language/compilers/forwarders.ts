// What compilers have in common when they write a method that only calls another.
import { declarationAnnotations, type ClassModel, type Member } from '../../model/class-model.js';
import { descriptorOfType } from '../../model/descriptor.js';
import type { Site } from '../../model/site.js';
import type { Original } from './compiler.js';

/** The name and descriptor of a method or field. */
export type JvmSignature = Pick<Member, 'name' | 'descriptor'>;

/** Which of its original's annotations a copy gets. */
export const Carries = {
  nothing: (): boolean => false,
  parameters: ({ parameter }: Site): boolean => parameter !== undefined,
  allButParameters: ({ parameter }: Site): boolean => parameter === undefined,
} as const;

/** The method of this name and descriptor in the first of the classes that has one. */
export function methodIn(
  owners: readonly ClassModel[],
  { name, descriptor }: JvmSignature,
): (Original & { readonly member: Member }) | undefined {
  for (const owner of owners) {
    const member = owner.members.find((each) => each.name === name && each.descriptor === descriptor);
    if (member) return { owner, member };
  }
  return undefined;
}

/** For `static f(Face self, int x)`, the instance method `f(int x)`. A value class's receiver can be of any type. */
export function withoutReceiver({ name, descriptor }: JvmSignature): JvmSignature {
  return { name, descriptor: descriptor.replace(/^\(\[*(?:L[^;]+;|[^)])/, '(') };
}

/** The reverse of `withoutReceiver`. */
export function withReceiver(className: string, { name, descriptor }: JvmSignature): JvmSignature {
  return { name, descriptor: `(${descriptorOfType(className)}${descriptor.slice(1)}` };
}

/** The original of a copy that takes the receiver as an extra first parameter. */
export function afterReceiver(original: Original | undefined): Original | undefined {
  return original && { ...original, parameters: [undefined, ...(original.member?.parameters?.types.keys() ?? [])] };
}

/** The original of a copy that gets only some of its annotations. */
export function carrying(original: Original | undefined, carries: Original['carries']): Original | undefined {
  return original && { ...original, carries };
}

export function isAnnotated(model: ClassModel, member: Member | undefined, type: string): boolean {
  return declarationAnnotations(model, member).some((annotation) => annotation.type === type);
}
