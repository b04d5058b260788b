// Reads the types and annotations of an index, which refer to each other.
import type { Element, Value } from '../../../../model/annotation.js';
import { limits } from '../../../../model/limits.js';
import { isOnType, numbersOfTarget, valueKinds } from '../model.js';
import {
  arrayOf,
  childrenOf,
  erasureOf,
  newType,
  primitives,
  typeKinds,
  voidType,
  type Instance,
  type Type,
} from '../types.js';
import { checkLimit, damaged, type Input } from './input.js';

/** The size of a type or annotation, with each shared part counted at every use. */
interface Extent {
  readonly depth: number;
  readonly parts: number;
}

export class TypeReader {
  private readonly instances = new Map<number, Instance>();
  private readonly extents = new Map<object, Extent>();

  constructor(private readonly input: Input) {}

  readTables(): void {
    const { input } = this;
    const [typeCount, listCount] = [input.number(), input.number(), input.number()];
    input.spend(listCount);
    input.lists.entries = new Array<undefined>(listCount);
    input.list(() => input.types.entries.push(this.type()), typeCount);
    for (let at = 0; at < listCount; at++) input.lists.entries[at] ??= input.list(() => input.types.next());
    const isSound = (type: Type | undefined): boolean => !type?.follow || type.follow()?.kind === 'variable';
    if (!input.types.entries.every(isSound)) damaged('a reference does not lead to a type variable');
  }

  annotations(): Instance[] {
    return this.input.list(() => this.instance(0));
  }

  element(depth = 0): Element {
    checkLimit(depth, limits.valueNesting, 'levels in a value');
    const name = this.input.strings.next();
    const value = this.value(depth);
    if (value.kind === 'array') this.measure(value, value.items);
    if (value.kind === 'annotation') this.measure(value, [value.annotation]);
    return { name, value };
  }

  private type(): Type {
    const type = { ...this.bareType(), annotations: this.annotations() };
    this.measure(type, childrenOf(type));
    return type;
  }

  private bareType(): Type {
    const { input } = this;
    const { types } = input;
    const kind = typeKinds[input.byte()] ?? damaged('a type is of an unknown kind');
    switch (kind) {
      case 'class':
        return newType(kind, input.names.next());
      case 'array': {
        const dimensions = input.number();
        if (dimensions < 1 || dimensions > 255) damaged(`an array has ${dimensions} dimensions`);
        return arrayOf(types.next(), dimensions);
      }
      case 'primitive':
        return newType(kind, primitives[input.byte()] ?? damaged('a primitive type is unknown'));
      case 'void':
        return voidType;
      case 'variable':
        return newType(kind, input.strings.next(), this.inlineList());
      case 'unresolved':
        return newType(kind, input.strings.next());
      case 'wildcard': {
        const [relation, bound] = [input.number() === 1 ? 'extends' : 'super', types.optional()];
        return newType(kind, relation, bound ? [bound] : []);
      }
      case 'parameterized': {
        const [name, owner] = [input.names.next(), types.optional()];
        return { ...newType(kind, name, this.inlineList()), owner };
      }
      case 'reference': {
        if (!input.has('references')) damaged('a type is of an unknown kind');
        const [name, number] = [input.strings.next(), input.number()];
        const className = input.has('referenceOwners') ? input.names.optional() : undefined;
        return { ...newType(kind, name), className, follow: () => types.entries[number - 1] };
      }
    }
  }

  /** The file has a list's content where a type first uses the list, and after that only the list's number. */
  private inlineList(): Type[] {
    const { input } = this;
    const at = input.number() - 1;
    if (at < 0 || at >= input.lists.entries.length) damaged('a list of types is missing');
    return (input.lists.entries[at] ??= input.list(() => input.types.next()));
  }

  /** The file has an annotation's content at its first use, and after that only the annotation's number. */
  private instance(depth: number): Instance {
    const number = this.input.number();
    const instance = this.instances.get(number) ?? this.newInstance(depth);
    this.instances.set(number, instance);
    this.input.spend(this.extents.get(instance.annotation)?.parts ?? 0);
    return instance;
  }

  private newInstance(depth: number): Instance {
    const { input } = this;
    const [name, target] = [input.names.next(), input.byte()];
    const count = numbersOfTarget[target] ?? damaged(`an annotation has the unknown target ${target}`);
    const type = isOnType({ target }) ? input.types.optional() : undefined;
    const numbers = input.list(() => input.number(), count);
    const annotation = { type: name, elements: input.list(() => this.element(depth)) };
    const values = annotation.elements.map(({ value }) => value);
    this.measure(annotation, values);
    return { annotation, target, type, numbers, visible: !input.has('invisibleAnnotations') || input.byte() > 0 };
  }

  private value(depth: number): Value {
    const { input } = this;
    const kind = valueKinds[input.byte() - 1] ?? damaged('a value is of an unknown kind');
    switch (kind) {
      case 'byte':
        return { kind, value: input.take(1).readInt8() };
      case 'short':
        return { kind, value: (input.number() << 16) >> 16 };
      case 'int':
        return { kind, value: input.number() | 0 };
      case 'char':
        return { kind, value: String.fromCharCode(input.number()) };
      case 'float':
        return { kind, value: input.take(4).readFloatBE() };
      case 'double':
        return { kind, value: input.take(8).readDoubleBE() };
      case 'long':
        return { kind, value: input.take(8).readBigInt64BE() };
      case 'boolean':
        return { kind, value: input.byte() > 0 };
      case 'string':
        return { kind, value: input.strings.next() };
      case 'class':
        return { kind, type: erasureOf(input.types.next()) };
      case 'enum':
        return { kind, type: input.names.next(), name: input.strings.next() };
      case 'array':
        return { kind, items: input.list(() => this.element(depth + 1).value) };
      case 'annotation':
        return { kind, annotation: this.instance(depth + 1).annotation };
    }
  }

  private measure(whole: object, children: readonly object[]): void {
    let [depth, parts] = [1, 1];
    for (const child of children) {
      const extent = this.extents.get(child) ?? { depth: 1, parts: 1 };
      depth = Math.max(depth, extent.depth + 1);
      parts += extent.parts;
    }
    checkLimit(depth, 4 * limits.valueNesting, 'levels in a type or value');
    this.input.spend(parts);
    this.extents.set(whole, { depth, parts });
  }
}
