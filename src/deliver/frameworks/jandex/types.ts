// Types and annotations as Jandex models them. A type holds its type annotations, and each use of a type variable holds
// a copy of the variable's bounds.
import type { Annotation } from '../../../model/annotation.js';
import { cached } from '../../../model/collections.js';
import { baseTypeOf, descriptorOfType, dimensionsOf, isPrimitive } from '../../../model/descriptor.js';

/** In the order of their tags in the file. */
export const typeKinds = [
  'class',
  'array',
  'primitive',
  'void',
  'variable',
  'unresolved',
  'wildcard',
  'parameterized',
  'reference',
] as const;
export const primitives = ['byte', 'char', 'double', 'float', 'int', 'long', 'short', 'boolean'];

/** One use of an annotation: Jandex's `AnnotationInstance`. */
export interface Instance {
  /** Its elements are sorted by name. */
  readonly annotation: Annotation;
  readonly visible: boolean;
  /** A tag of `Target`. `numbers` then says which parameter, bound or supertype is meant. */
  readonly target: number;
  readonly numbers: readonly number[];
  /** The type that a type annotation stands on. */
  type?: Type | undefined;
}

export interface Type {
  readonly kind: (typeof typeKinds)[number];
  /** The name of a class, primitive or type variable. For a wildcard, `extends` or `super`. */
  readonly name: string;
  /** An array's component, a variable's or wildcard's bounds, or type arguments. */
  readonly parts: readonly Type[];
  readonly annotations: readonly Instance[];
  readonly dimensions?: number;
  /** The `Outer<T>` of `Outer<T>.Inner`. */
  readonly owner?: Type | undefined;
  /** Whether a type variable has only interfaces as bounds. A class file then numbers the bounds from 1, not 0. */
  readonly lacksClassBound?: boolean;
  /** In `T extends Comparable<T>`, the second `T` is a reference, which ends the recursion. This gives its variable. */
  readonly follow?: () => Type | undefined;
  /** The class that a reference was found in. */
  readonly className?: string | undefined;
}

export function newType(kind: Type['kind'], name: string, parts: readonly Type[] = []): Type {
  return { kind, name, parts, annotations: [] };
}

export const objectType = newType('class', 'java.lang.Object');
export const voidType = newType('void', 'void');

export function arrayOf(component: Type, dimensions: number): Type {
  return dimensions ? { ...newType('array', '', [component]), dimensions } : component;
}

/** The type for a name that is written as in a class literal, such as `int[]`. */
export function plainType(name: string): Type {
  const base = baseTypeOf(name);
  if (base === 'void') return voidType;
  return arrayOf(newType(isPrimitive(base) ? 'primitive' : 'class', base), dimensionsOf(name));
}

/** The name of the erased type, written as in a class literal. */
export function erasureOf(type: Type): string {
  const first = type.parts[0] ?? objectType;
  switch (type.kind) {
    case 'array':
      return erasureOf(first) + '[]'.repeat(type.dimensions ?? 0);
    case 'variable':
    case 'wildcard':
      return erasureOf(first);
    case 'unresolved':
    case 'reference':
      return objectType.name;
    default:
      return type.name;
  }
}

export function erasuresOf(types: readonly Type[]): string {
  return types.map(erasureOf).join();
}

/** The erasure as `Class.getName()` gives it, by which Jandex orders overloaded methods. */
export function runtimeNameOf(type: Type): string {
  return type.kind === 'array' ? descriptorOfType(erasureOf(type)).replaceAll('/', '.') : erasureOf(type);
}

export function childrenOf(type: Type): readonly Type[] {
  return type.owner ? [type.owner, ...type.parts] : type.parts;
}

export function mapChildren(type: Type, change: (child: Type) => Type): Type {
  return childrenOf(type).length
    ? { ...type, owner: type.owner && change(type.owner), parts: type.parts.map(change) }
    : type;
}

const annotated = new WeakMap<Type, boolean>();

export function hasAnnotationsWithin(type: Type): boolean {
  return cached(annotated, type, () => type.annotations.length > 0 || childrenOf(type).some(hasAnnotationsWithin));
}
