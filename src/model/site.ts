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
  return lastNameOf(owner.name) === 'package-info' ? 'package' : 'class';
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

/** Every stored annotation of a class with its site, in the order of the members. `owner` is the class of those sites. */
export function storedAnnotations(
  model: ClassModel,
  wanted?: (member: Member | undefined) => boolean,
  owner = model,
): { site: Site; stored: StoredAnnotation }[] {
  const found = [];
  if (model.annotations.size === 0) return [];
  for (const member of [undefined, ...model.members]) {
    const list = model.annotations.get(member);
    if (!list || wanted?.(member) === false) continue;
    for (const stored of list) found.push({ site: siteOf(owner, member, stored), stored });
  }
  return found;
}
