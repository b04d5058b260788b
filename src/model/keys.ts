// How the keys of a rule or of an options object are described. Validation, the JSON Schema and the command line are
// all derived from these descriptions.
import type { ModifierTest } from './modifiers.js';
import type { OneOrMore } from './rule.js';
import type { TargetKind } from './site.js';

export type Shape =
  | 'text'
  | 'texts'
  | 'paths'
  | 'flag'
  | 'count'
  | 'kinds'
  | 'modifiers'
  | 'codes'
  | 'renames'
  | 'generation'
  | 'function'
  | 'other';

export interface Key<S extends Shape = Shape> {
  readonly shape: S;
  /** One sentence, for the schema and for `--help`. */
  readonly description: string;
  readonly required?: boolean;
  /** What `--help` calls the value, such as `<regex>`. */
  readonly placeholder?: string;
  /** Such as `-o`. */
  readonly shortFlag?: string;
  /** Set where the command takes the value as an argument, and not as an option. It is the argument's help. */
  readonly operand?: string;
}

export type Keys = Readonly<Record<string, Key>>;

/** The shapes that can describe a value of this TypeScript type. */
type ShapeOf<T> = [T] extends [boolean]
  ? 'flag'
  : [T] extends [number]
    ? 'count'
    : [T] extends [string]
      ? 'text'
      : [T] extends [OneOrMore<TargetKind>]
        ? 'kinds'
        : [T] extends [OneOrMore<ModifierTest>]
          ? 'modifiers'
          : [T] extends [OneOrMore<string>]
            ? 'texts' | 'paths' | 'codes'
            : [T] extends [(...args: never[]) => unknown]
              ? 'function'
              : 'renames' | 'generation' | 'other';

/** A description of each property of `T`. One that is missing, or that disagrees with its type, does not compile. */
export type KeysOf<T> = {
  readonly [Name in keyof Required<T>]: Key<ShapeOf<NonNullable<T[Name]>>> &
    (undefined extends T[Name] ? { readonly required?: false } : { readonly required: true });
};

export function key<S extends Shape>(
  shape: S,
  description = '',
  placeholder = '<value>',
): Key<S> & { readonly required?: false } {
  return { shape, description, placeholder };
}

export function requiredKey<S extends Shape>(
  shape: S,
  description: string,
  placeholder = '<value>',
): Key<S> & { readonly required: true } {
  return { shape, description, placeholder, required: true };
}

/** A required key that the command takes as an argument. */
export function operandKey<S extends Shape>(
  shape: S,
  description: string,
  placeholder: string,
  help: string,
): Key<S> & { readonly required: true } {
  return { ...requiredKey(shape, description, placeholder), operand: help };
}

/** `initFields` is `init-fields` on the command line. */
export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function flagOf(name: string): string {
  return `--${kebabCase(name)}`;
}
