import { descriptorOfLiteral } from './descriptor.js';

/** One use of an annotation. Type names are binary names, as `Class.getName()` gives them. */
export interface Annotation {
  readonly type: string;
  /** The elements that are stored, in their order. One that is absent takes its default. */
  readonly elements: readonly Element[];
}

export interface Element {
  readonly name: string;
  readonly value: Value;
}

/** A `{{name}}` that an agent fills in when its JVM starts. */
export interface DeferredVariable {
  readonly name: string;
  readonly fallback?: string | undefined;
}

export type TextPart = string | DeferredVariable;

/** How to make a value that is not known yet. `name` and `fallback` are those of its first variable. */
export interface Deferred extends DeferredVariable {
  /** These are joined, and the text is read as the kind of the value. Only a string has several parts. */
  readonly parts: readonly TextPart[];
  /** For an enum constant: the constants that the enum has. */
  readonly constants?: readonly string[] | undefined;
}

/** A value with `deferred` is only a stand-in, which has the right kind but not the content to come. */
interface MaybeDeferred {
  readonly deferred?: Deferred;
}

/** What a constant expression can be (JLS 15.29). */
export type Constant = MaybeDeferred &
  (
    | { readonly kind: 'boolean'; readonly value: boolean }
    | { readonly kind: 'byte' | 'short' | 'int'; readonly value: number }
    | { readonly kind: 'long'; readonly value: bigint }
    | {
        readonly kind: 'float' | 'double';
        readonly value: number;
        /** The bits of a NaN other than the one that javac writes, which a JavaScript number cannot hold. */
        readonly nanBits?: bigint;
      }
    | { readonly kind: 'char' | 'string'; readonly value: string }
  );

/** An element's value (JVMS 4.7.16.1). */
export type Value = MaybeDeferred &
  (
    | Constant
    | { readonly kind: 'enum'; readonly type: string; readonly name: string }
    | {
        readonly kind: 'class';
        /** Written as in a class literal: `int`, `void`, `java.lang.String[]`. */
        readonly type: string;
        /** Set where `type` reads like a primitive type, but is a class that an obfuscator has given that name. */
        readonly namesClass?: boolean;
      }
    | { readonly kind: 'annotation'; readonly annotation: Annotation }
    | { readonly kind: 'array'; readonly items: readonly Value[] }
  );

export type ConstantKind = Constant['kind'];

export const integerRanges = {
  byte: [-128, 127],
  short: [-32768, 32767],
  char: [0, 65535],
  int: [-2147483648, 2147483647],
} as const;

export function isConstant(value: Value): value is Constant {
  return 'value' in value;
}

/** The kind of constant that a variable of this type holds, if it can hold one. */
export function constantKindOf(type: string): ConstantKind | undefined {
  if (type === 'java.lang.String') return 'string';
  return /^(boolean|byte|short|int|long|float|double|char)$/.test(type) ? (type as ConstantKind) : undefined;
}

export function elementValue(annotation: Annotation, name: string): Value | undefined {
  // Of two elements with one name, reflection keeps the last.
  return annotation.elements.findLast((element) => element.name === name)?.value;
}

/** The items of an array, or a single value as a list. */
export function itemsOf(value: Value | undefined): readonly Value[] {
  if (!value) return [];
  return value.kind === 'array' ? value.items : [value];
}

/** The order of elements means nothing. An explicit value differs from an absent one, even if it is the default. */
export function sameAnnotation(a: Annotation, b: Annotation): boolean {
  if (a === b) return true;
  return a.type === b.type && a.elements.length === b.elements.length && hasAllOf(a, b) && hasAllOf(b, a);
}

function hasAllOf(annotation: Annotation, { elements }: Annotation): boolean {
  for (const element of elements) if (!hasElement(annotation, element)) return false;
  return true;
}

function hasElement({ elements }: Annotation, { name, value }: Element): boolean {
  for (const own of elements) if (own.name === name && sameValue(own.value, value)) return true;
  return false;
}

/** Numbers are compared by their bits: NaN equals NaN, and -0.0 differs from 0.0. */
export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || !sameDeferred(a.deferred, b.deferred)) return false;
  switch (a.kind) {
    case 'enum':
      return b.kind === 'enum' && a.type === b.type && a.name === b.name;
    case 'class':
      return b.kind === 'class' && descriptorOfLiteral(a) === descriptorOfLiteral(b);
    case 'annotation':
      return b.kind === 'annotation' && sameAnnotation(a.annotation, b.annotation);
    case 'array':
      return (
        b.kind === 'array' &&
        a.items.length === b.items.length &&
        a.items.every((item, index) => sameValue(item, b.items[index]))
      );
    case 'float':
    case 'double':
      return b.kind === a.kind && Object.is(a.value, b.value) && a.nanBits === b.nanBits;
    default:
      return b.kind === a.kind && a.value === b.value;
  }
}

function sameDeferred(a: Deferred | undefined, b: Deferred | undefined): boolean {
  return a === b || JSON.stringify(a?.parts) === JSON.stringify(b?.parts);
}

/** If an annotation has the shape of a container (JLS 9.6.3), the annotations in its `value` array. */
export function containedIn(container: Annotation): readonly Annotation[] {
  const value = elementValue(container, 'value');
  if (value?.kind !== 'array' || value.items[0]?.kind !== 'annotation') return [];
  const { type } = value.items[0].annotation;
  const contained = [];
  for (const item of value.items) {
    if (item.kind !== 'annotation' || item.annotation.type !== type) return [];
    contained.push(item.annotation);
  }
  return contained;
}

export function withElement(annotation: Annotation, name: string, value: Value): Annotation {
  const present = annotation.elements.some((element) => element.name === name);
  const elements = present
    ? annotation.elements.map((element) => (element.name === name ? { name, value } : element))
    : [...annotation.elements, { name, value }];
  return { type: annotation.type, elements };
}
