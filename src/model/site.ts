import type { Annotation } from './annotation.js';
import { Access, hasAccess, lastNameOf, type ClassModel, type Member, type StoredAnnotation } from './class-model.js';
import { samePosition, type TypePosition } from './type-position.js';

/**
 * One spot in a class file where annotations can stand: the class itself, a member, a parameter, or a position in one
 * of their types. For the `@A` in `void run(List<@A String> names)`, the member is `run`, the parameter is 0, and the
 * position is the first type argument.
 */
export interface Site {
  readonly owner: ClassModel;
  readonly member?: Member | undefined;
  readonly parameter?: number | undefined;
  readonly position?: TypePosition | undefined;
}

export const targetKinds = [
  'class',
  'field',
  'method',
  'constructor',
  'parameter',
  'record-component',
  'package',
  'module',
  'type-use',
] as const;

export type TargetKind = (typeof targetKinds)[number];

export function kindOf({ owner, member, parameter, position }: Site): TargetKind {
  if (position) return 'type-use';
  if (parameter !== undefined) return 'parameter';
  if (member) return member.kind;
  if (hasAccess(owner, Access.module)) return 'module';
  return owner.name.endsWith('package-info') && lastNameOf(owner.name) === 'package-info' ? 'package' : 'class';
}

export function siteOf(owner: ClassModel, member: Member | undefined, stored: StoredAnnotation): Site {
  return { owner, member, parameter: stored.parameter, position: stored.position };
}

/**
 * Whether two sites or stored annotations have the same parameter and type position. Their members are not compared.
 */
export function sameWithinMember(
  a: Pick<Site, 'parameter' | 'position'>,
  b: Pick<Site, 'parameter' | 'position'>,
): boolean {
  return a.parameter === b.parameter && samePosition(a.position, b.position);
}

export function sameSite(a: Site, b: Site): boolean {
  return a.member === b.member && a.owner.name === b.owner.name && sameWithinMember(a, b);
}

/** Every stored annotation of a class with its site, in the order of the members. */
export function storedAnnotations(model: ClassModel): { site: Site; stored: StoredAnnotation }[] {
  return model.annotations.size === 0 ? [] : storedOn(model.members, model, model);
}

/** The same for the class itself and only these members, and only what passes `test`. The sites are in `owner`. */
export function storedOn(
  members: readonly Member[],
  { annotations }: ClassModel,
  owner: ClassModel,
  test?: (annotation: Annotation) => boolean,
): { site: Site; stored: StoredAnnotation }[] {
  const found = [];
  for (let index = -1; index < members.length; index++) {
    const member = index < 0 ? undefined : members[index];
    const list = annotations.get(member);
    if (!list) continue;
    for (const stored of list)
      if (test?.(stored.annotation) ?? true) found.push({ site: siteOf(owner, member, stored), stored });
  }
  return found;
}
