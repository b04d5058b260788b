import { memoized } from './collections.js';
import { fail } from './diagnostic.js';

/** JVMS 4.3.2 */
export const primitiveNames: Readonly<Record<string, string>> = {
  B: 'byte',
  C: 'char',
  D: 'double',
  F: 'float',
  I: 'int',
  J: 'long',
  S: 'short',
  Z: 'boolean',
  V: 'void',
};
const primitiveLetters = new Map(Object.entries(primitiveNames).map(([letter, name]) => [name, letter]));

export function isPrimitive(type: string): boolean {
  return primitiveLetters.has(type);
}

/** `[Ljava/lang/String;` gives `java.lang.String[]`. */
export const typeOfDescriptor = memoized((descriptor): string => {
  let dimensions = 0;
  while (descriptor[dimensions] === '[') dimensions++;
  const rest = descriptor.length - dimensions;
  const letter = descriptor.charAt(dimensions);
  const base =
    rest > 2 && letter === 'L' && descriptor.endsWith(';')
      ? descriptor.slice(dimensions + 1, -1).replaceAll('/', '.')
      : rest === 1 && primitiveNames[letter];
  if (!base) fail('damaged-class', `${JSON.stringify(descriptor)} is not a type descriptor`);
  return dimensions ? base + '[]'.repeat(dimensions) : base;
});

export function descriptorOfType(type: string): string {
  const letter = primitiveLetters.get(baseTypeOf(type));
  return letter ? '['.repeat(dimensionsOf(type)) + letter : descriptorOfClass(type);
}

/** For a name that is known to mean a class, or an array of one. An obfuscator may have named that class `int`. */
export const descriptorOfClass = memoized(
  (type) => `${'['.repeat(dimensionsOf(type))}L${baseTypeOf(type).replaceAll('.', '/')};`,
);

export function descriptorOfLiteral({ type, namesClass }: { type: string; namesClass?: boolean }): string {
  return namesClass ? descriptorOfClass(type) : descriptorOfType(type);
}

export function dimensionsOf(type: string): number {
  let dimensions = 0;
  while (type.endsWith('[]', type.length - 2 * dimensions)) dimensions++;
  return dimensions;
}

export function baseTypeOf(type: string): string {
  return type.slice(0, type.length - 2 * dimensionsOf(type));
}

/** The type of a field, or the return type of a method. */
export function resultTypeOf(descriptor: string): string {
  return typeOfDescriptor(descriptor.startsWith('(') ? descriptor.slice(readParameters(descriptor).end) : descriptor);
}

/** `(IJ)` for `(IJ)V`. Empty for a field's descriptor. */
export function withoutResult(descriptor: string): string {
  return descriptor.slice(0, descriptor.indexOf(')') + 1);
}

export function parameterTypesOf(descriptor: string): readonly string[] {
  return readParameters(descriptor).types;
}

const readParameters = memoized((descriptor): { readonly types: readonly string[]; readonly end: number } => {
  const types = [];
  let start = 1;
  while (descriptor[start] !== ')') {
    let end = start;
    while (descriptor[end] === '[') end++;
    if (descriptor[end] === 'L') end = descriptor.indexOf(';', end);
    if (end < 0 || end >= descriptor.length) {
      fail('damaged-class', `${JSON.stringify(descriptor)} is not a method descriptor`);
    }
    types.push(typeOfDescriptor(descriptor.slice(start, end + 1)));
    start = end + 1;
  }
  return { types, end: start + 1 };
});
