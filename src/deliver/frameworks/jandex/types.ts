// Types as Jandex has them: with their type annotations, and each type variable with a copy of its bounds.
import { cached } from '../../../model/collections.js';
import { baseTypeOf, descriptorOfType, dimensionsOf, isPrimitive } from '../../../model/descriptor.js';
import type { Instance } from './model.js';

/** By their numbers in the file. */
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

export interface Type {
  readonly kind: (typeof typeKinds)[number];
  /** Of a class, primitive or variable. For a wildcard, `extends` or `super`. */
  readonly name: string;
  /** An array's component, a variable's or wildcard's bounds, or type arguments. */
  readonly parts: readonly Type[];
  readonly annotations: readonly Instance[];
  readonly dimensions?: number;
  /** The `Outer<T>` of `Outer<T>.Inner`. */
  readonly owner?: Type | undefined;
  /** Whether a variable has only interfaces as bounds, which a class file then counts from 1. */
  readonly lacksClassBound?: boolean;
  /** A reference ends the recursion in `T extends Comparable<T>`. This gives the variable that it stands for. */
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

/** From a name as in a class literal, such as `int[]`. */
export function plainType(name: string): Type {
  const base = baseTypeOf(name);
  if (base === 'void') return voidType;
  return arrayOf(newType(isPrimitive(base) ? 'primitive' : 'class', base), dimensionsOf(name));
}

/** The name as in a class literal. */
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
