// Releases of Jandex differ in how they spell types, implicit parameters and parameter names. An edit keeps the
// spelling of the release that wrote the index wherever no type annotation is involved.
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
import { erasureOf, hasAnnotationsWithin, type Type } from './types.js';

export function merged(old: IndexedClass, fresh: IndexedClass, version: number): IndexedClass {
  const result = { ...fresh, nesting: old.nesting };
  if (isPlain(headerTypesOf(old)) && isPlain(headerTypesOf(fresh)) && old.superType?.name === fresh.superType?.name) {
    const sameInterfaces = erasures(old.interfaces) === erasures(fresh.interfaces);
    if (sameInterfaces)
      Object.assign(result, {
        superType: old.superType,
        typeParameters: old.typeParameters,
        interfaces: old.interfaces,
      });
  }
  for (const kind of memberKinds) result[kind] = mergedMembers(old[kind], fresh[kind]);
  if (version >= Since.records || ownAnnotations(old).some(isOfComponent)) return result;
  // A release from before records refuses an index with an annotation on a component.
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

/** Jandex 2 does not know the bounds of an enclosing class's variable, so variables are compared by name. */
function fits(old: readonly Type[], fresh: readonly Type[]): boolean {
  return old.map(outlineOf).join() === fresh.map(outlineOf).join();
}

function outlineOf({ name, dimensions, parts: [component] }: Type): string {
  return dimensions && component ? outlineOf(component) + '[]'.repeat(dimensions) : name;
}

function erasures(types: readonly Type[]): string {
  return types.map(erasureOf).join();
}

function isPlain(types: readonly Type[]): boolean {
  return !types.some(hasAnnotationsWithin);
}
