// What compilers have in common when they write a method that only calls another.
import type { ClassModel, Member } from '../../model/class-model.js';
import type { Site } from '../../model/site.js';
import type { Original } from './compiler.js';

/** Which of its original's annotations a copy gets. */
export const Carries = {
  nothing: (): boolean => false,
  parameters: ({ parameter }: Site): boolean => parameter !== undefined,
  allButParameters: ({ parameter }: Site): boolean => parameter === undefined,
} as const;

/** The method of this name and descriptor in the first of the classes that has one. */
export function methodIn(
  owners: readonly ClassModel[],
  { name, descriptor }: Pick<Member, 'name' | 'descriptor'>,
): (Original & { readonly member: Member }) | undefined {
  for (const owner of owners) {
    const member = owner.members.find((each) => each.name === name && each.descriptor === descriptor);
    if (member) return { owner, member };
  }
  return undefined;
}

/** `Original.parameters` for a copy that takes the receiver as its first parameter. */
export function afterReceiver(copy: Member): (number | undefined)[] {
  return (copy.parameters?.types ?? []).map((_, index) => (index === 0 ? undefined : index - 1));
}
