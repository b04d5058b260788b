// What a Jandex index holds. The file does not store Jandex's maps of annotations, subclasses and implementors:
// Jandex's reader builds those from the classes.
import type { Value } from '../../../model/annotation.js';
import type { Instance, Type } from './types.js';

export const magic = 0xbabe1f15;

/** The first format version that has each feature. */
export const Since = {
  oldest: 6,
  defaults: 7,
  parameterNames: 8,
  nestingMask: 9,
  users: 10,
  records: 10,
  modules: 10,
  positions: 10,
  invisibleAnnotations: 11,
  descriptorParameters: 11,
  memberClasses: 11,
  namePrefixes: 11,
  subinterfaces: 11,
  noArgsFlag: 11,
  references: 11,
  referenceOwners: 12,
  permittedSubclasses: 12,
  initializerClass: 13,
  newest: 13,
} as const;

/** The tags by which the file says what an annotation stands on. */
export const Target = {
  none: 0,
  field: 1,
  method: 2,
  parameter: 3,
  class: 4,
  /** The type of a field or a return type, if the annotation's number is 0. A receiver type, if it is 1. */
  plainType: 5,
  supertype: 6,
  typeParameter: 7,
  bound: 8,
  parameterType: 9,
  thrownType: 10,
  recordComponent: 11,
} as const;

/** For each `Target` tag, how many numbers follow it to say which parameter, bound or supertype is meant. */
export const numbersOfTarget = [0, 0, 0, 1, 0, 1, 1, 1, 2, 1, 1, 0];

/** The kinds of element value, in the order of their tags in the file, which start at 1. */
export const valueKinds: readonly Value['kind'][] = [
  'byte',
  'short',
  'int',
  'char',
  'float',
  'double',
  'long',
  'boolean',
  'string',
  'class',
  'enum',
  'array',
  'annotation',
];

/** A field, record component or method. `typeParameters` and the properties after it are used only for methods. */
export interface IndexedMember {
  readonly name: string;
  readonly flags: number;
  /** For a method, the return type. */
  type: Type;
  /** Sorted by type name. Includes the annotations on the member's parameters and types. */
  annotations: readonly Instance[];
  typeParameters: Type[];
  receiver?: Type | undefined;
  parameters: Type[];
  descriptorParameters: readonly Type[];
  exceptions: Type[];
  parameterNames: readonly string[];
  defaultValue?: Value | undefined;
}

export interface Members {
  /** Sorted by name and parameter types, because Jandex finds a member by binary search. */
  readonly sorted: readonly IndexedMember[];
  /** For each member in the order of the class file, its index in `sorted`. Empty for one member, or over 256. */
  readonly positions: Buffer;
}

export const memberKinds = ['fields', 'methods', 'components'] as const;
export type MemberKind = (typeof memberKinds)[number];

export interface Nesting {
  enclosingClass?: string | undefined;
  simpleName?: string | undefined;
  initializerClass?: string | undefined;
  method?: { name: string; owner: string; returnType: Type; parameters: readonly Type[] } | undefined;
}

export interface IndexedClass extends Record<MemberKind, Members> {
  readonly name: string;
  readonly flags: number;
  readonly hasNoArgsConstructor: boolean;
  superType: Type | undefined;
  typeParameters: Type[];
  interfaces: Type[];
  readonly nesting: Nesting | undefined;
  readonly memberClasses: readonly string[];
  readonly permittedSubclasses: readonly string[];
  /** The annotations of the class and of its members. The latter are the very objects that the members hold. */
  readonly annotations: readonly Instance[];
}

export interface Requirement {
  readonly name: string;
  readonly flags: number;
  readonly version: string | undefined;
}

export interface IndexedModule extends Requirement {
  moduleInfo: IndexedClass;
  readonly mainClass: string | undefined;
  requires: readonly Requirement[];
  /** The names and numbers of its exports, uses, opens, provides and packages, in the file's order. */
  readonly rest: readonly (string | number)[];
}

export interface Index {
  readonly version: number;
  readonly classes: Map<string, IndexedClass>;
  readonly modules: readonly IndexedModule[];
  /** For each class, the indexed classes that mention it. */
  readonly users: Map<string, Set<string>>;
}

export function newMember(name: string, flags: number, type: Type): IndexedMember {
  const lists = { typeParameters: [], parameters: [], descriptorParameters: [], exceptions: [], parameterNames: [] };
  return { name, flags, type, annotations: [], ...lists };
}

export function isOnType({ target }: Pick<Instance, 'target'>): boolean {
  return target >= Target.plainType && target <= Target.thrownType;
}

export function membersOf(indexed: IndexedClass): IndexedMember[] {
  return memberKinds.flatMap((kind) => indexed[kind].sorted);
}

/** The annotations of the class itself and of the types in its header. */
export function ownAnnotations(indexed: IndexedClass): Instance[] {
  const ofMembers = new Set(membersOf(indexed).flatMap(({ annotations }) => annotations));
  return indexed.annotations.filter((instance) => !ofMembers.has(instance));
}

/** Before format version 10, Jandex 3 lists the annotations of record components although it leaves out the components. */
export function isOfComponent({ target }: Instance): boolean {
  return target === Target.recordComponent || target === Target.plainType;
}

export function enclosingClassOf({ nesting }: IndexedClass): string | undefined {
  return nesting?.enclosingClass ?? nesting?.method?.owner;
}

/** As Java's `String.compareTo` orders them. */
export function compareNames(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function sortedByName(instances: readonly Instance[]): Instance[] {
  return instances.toSorted((a, b) => compareNames(a.annotation.type, b.annotation.type));
}
