import { memoized } from '../../model/collections.js';
import { baseTypeOf, dimensionsOf, isPrimitive, primitiveNames } from '../../model/descriptor.js';
import { limits } from '../../model/limits.js';

/** A type with its type arguments (JVMS 4.7.9.1). */
export type GenericType =
  | { readonly kind: 'primitive' | 'variable'; readonly name: string }
  | { readonly kind: 'array'; readonly element: GenericType }
  | { readonly kind: 'wildcard'; readonly relation?: 'extends' | 'super'; readonly bound?: GenericType }
  | ClassType;

export interface ClassType {
  readonly kind: 'class';
  readonly name: string;
  readonly arguments: readonly GenericType[];
  /** Present where the signature spells out the enclosing type, as in `Outer<T>.Inner`. */
  readonly outer?: ClassType | undefined;
}

export interface TypeParameter {
  readonly name: string;
  /** The class bound, which may be absent, and then the interface bounds. */
  readonly bounds: readonly (GenericType | undefined)[];
}

/** A class, field or method signature. */
export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly GenericType[];
  /** A class's supertypes; a field's type; a method's return type and then what it throws. */
  readonly types: readonly GenericType[];
}

/** Gives undefined for a malformed signature, and does not fail, because the JVM loads such a class all the same. */
export function parseSignature(text: string | undefined): Signature | undefined {
  if (text === undefined) return undefined;
  try {
    return new SignatureParser(text).signature();
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The generic form of a type that has no type arguments. */
export const rawType = memoized((type): GenericType => {
  const name = baseTypeOf(type);
  let result: GenericType = isPrimitive(name) ? { kind: 'primitive', name } : { kind: 'class', name, arguments: [] };
  for (let left = Math.min(dimensionsOf(type), 255); left > 0; left--) result = { kind: 'array', element: result };
  return result;
});

const [upToColon, upToSemicolon, upToClassEnd] = [/[^:]+(?=:)/y, /[^;]+(?=;)/y, /[^<;.]+(?=[<;.])/y];
const withDots = memoized((name) => name.replaceAll('/', '.'));

class SignatureParser {
  private offset = 0;

  constructor(private readonly text: string) {}

  signature(): Signature {
    const typeParameters = this.take('<') ? this.until('>', () => this.typeParameter()) : [];
    const parameters = this.take('(') ? this.until(')', () => this.type(0)) : [];
    const types = [];
    do {
      this.take('^');
      types.push(this.type(0));
    } while (this.offset < this.text.length);
    return { typeParameters, parameters, types };
  }

  private typeParameter(): TypeParameter {
    const name = this.name(upToColon);
    const bounds = [];
    while (this.take(':')) bounds.push(this.text[this.offset] === ':' ? undefined : this.type(0));
    return { name, bounds };
  }

  private type(depth: number): GenericType {
    if (depth > 4 * limits.valueNesting) throw new SyntaxError();
    const letter = this.text.charAt(this.offset++);
    switch (letter) {
      case '[':
        return { kind: 'array', element: this.type(depth + 1) };
      case '*':
        return { kind: 'wildcard' };
      case '+':
      case '-':
        return { kind: 'wildcard', relation: letter === '+' ? 'extends' : 'super', bound: this.type(depth + 1) };
      case 'T': {
        const name = this.name(upToSemicolon);
        this.offset++;
        return { kind: 'variable', name };
      }
      case 'L':
        return this.classType(undefined, depth);
    }
    const name = primitiveNames[letter];
    if (!name) throw new SyntaxError();
    return { kind: 'primitive', name };
  }

  private classType(outer: ClassType | undefined, depth: number): ClassType {
    if (depth > 4 * limits.valueNesting) throw new SyntaxError();
    const part = withDots(this.name(upToClassEnd));
    const typeArguments = this.take('<') ? this.until('>', () => this.type(depth + 1)) : [];
    const type: ClassType = {
      kind: 'class',
      name: outer ? `${outer.name}$${part}` : part,
      arguments: typeArguments,
      outer,
    };
    if (this.take('.')) return this.classType(type, depth + 1);
    if (!this.take(';')) throw new SyntaxError();
    return type;
  }

  private name(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.offset);
    if (!pattern.test(this.text)) throw new SyntaxError();
    this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  private until<T>(end: string, item: () => T): T[] {
    const items = [];
    while (!this.take(end)) items.push(item());
    return items;
  }

  private take(character: string): boolean {
    if (this.text[this.offset] !== character) return false;
    this.offset++;
    return true;
  }
}
