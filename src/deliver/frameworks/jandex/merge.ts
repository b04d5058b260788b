// Merges the new entry of an edited class with its old one. Releases of Jandex differ in how they record types,
// implicit parameters and parameter names, so the old form of those is kept wherever no type annotation is involved.
import { groupBy } from '../../../model/collections.js';
import { headerTypesOf, typesOf } from './indexer/index-class.js';
import {
  isOfComponent,
  isOnType,
  memberKinds,
  ownAnnotations,
  Since,
  type IndexedClass,
  type IndexedMember,
  type Members,
} from './model.js';
import { erasuresOf, hasAnnotationsWithin, type Type } from './types.js';

export function merged(old: IndexedClass, fresh: IndexedClass, version: number): IndexedClass {
  const { superType, typeParameters, interfaces } = hasSamePlainHeader(old, fresh) ? old : fresh;
  const result = { ...fresh, superType, typeParameters, interfaces, nesting: old.nesting };
  for (const kind of memberKinds) result[kind] = mergedMembers(old[kind], fresh[kind]);
  if (version >= Since.records || ownAnnotations(old).some(isOfComponent)) return result;
  // A Jandex release that does not know records refuses an index that has an annotation on a record component.
  const unknown = new Set(fresh.components.sorted.flatMap(({ annotations }) => annotations));
  return { ...result, annotations: result.annotations.filter((instance) => !unknown.has(instance)) };
}

function mergedMembers(old: Members, fresh: Members): Members {
  const unmatched = groupBy(old.sorted, ({ name }) => name);
  const successors = new Map<IndexedMember, IndexedMember>();
  const sorted = fresh.sorted.map((member) => {
    const candidates = unmatched.get(member.name) ?? [];
    const at = candidates.findIndex((candidate) => isSameMember(candidate, member));
    const [match] = at < 0 ? [] : candidates.splice(at, 1);
    if (!match) return member;
    const { annotations, defaultValue } = member;
    const keepsTypes = [match, member].every((each) => isPlain(typesOf(each)) && !each.annotations.some(isOnType));
    const successor = keepsTypes
      ? { ...match, annotations, defaultValue }
      : { ...member, parameterNames: match.parameterNames };
    successors.set(match, successor);
    return successor;
  });
  const inOldOrder = old.sorted.flatMap((member) => successors.get(member) ?? []);
  const hasSameMembers = inOldOrder.length === old.sorted.length && inOldOrder.length === sorted.length;
  return hasSameMembers ? { ...old, sorted: inOldOrder } : { ...fresh, sorted };
}

function isSameMember(old: IndexedMember, fresh: IndexedMember): boolean {
  return (
    old.flags === fresh.flags &&
    fits([old.type], [fresh.type]) &&
    (fits(old.descriptorParameters, fresh.descriptorParameters) || fits(old.parameters, fresh.parameters))
  );
}

/** Jandex 2 does not know the bounds of an enclosing class's type variable, so type variables are compared by name. */
function fits(old: readonly Type[], fresh: readonly Type[]): boolean {
  return old.map(outlineOf).join() === fresh.map(outlineOf).join();
}

function outlineOf({ name, dimensions, parts: [component] }: Type): string {
  return dimensions && component ? outlineOf(component) + '[]'.repeat(dimensions) : name;
}

function hasSamePlainHeader(old: IndexedClass, fresh: IndexedClass): boolean {
  const isSame =
    old.superType?.name === fresh.superType?.name && erasuresOf(old.interfaces) === erasuresOf(fresh.interfaces);
  return isSame && isPlain(headerTypesOf(old)) && isPlain(headerTypesOf(fresh));
}

function isPlain(types: readonly Type[]): boolean {
  return !types.some(hasAnnotationsWithin);
}
