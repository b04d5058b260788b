// Writes the types and annotations of an index, which refer to each other.
import type { Value } from '../../../../model/annotation.js';
import { cached } from '../../../../model/collections.js';
import { keyOf } from '../annotation-key.js';
import { isOnType, Since, Target, valueKinds } from '../model.js';
import { plainType, primitives, typeKinds, type Instance, type Type } from '../types.js';
import { counted, type Pending, type Piece, type TextTables } from './output.js';

export class TypeWriter {
  private readonly types: Piece[] = [];
  private readonly numbersByType = new Map<Type, number>();
  private readonly numbersByKey = new Map<string | Type, number>();
  private readonly references = new Map<Pending, Type>();
  private readonly lists: Piece[] = [];
  private readonly listNumbers = new Map<string, number>();
  private readonly instanceNumbers = new Map<Instance, number>();
  private listCount = 0;
  private instanceCount = 0;

  constructor(private readonly texts: TextTables) {}

  /** Gives the type's number. A type comes after its parts in the table, which Jandex reads in one pass. */
  type(type: Type | undefined): number {
    if (!type) return 0;
    return cached(this.numbersByType, type, () => {
      const [owner, parts] = [this.type(type.owner), type.parts.map((part) => this.type(part))];
      const annotations = this.kept(type.annotations);
      const marks = annotations.map(({ annotation, visible }) => `${visible}${keyOf(annotation)}`);
      const key = this.isReference(type)
        ? type
        : JSON.stringify([type.kind, type.name, type.dimensions, owner, parts, marks]);
      return cached(this.numbersByKey, key, () =>
        this.types.push([this.bareType(type, owner, parts), counted(annotations, (each) => this.unshared(each))]),
      );
    });
  }

  list(types: readonly Type[]): number {
    const numbers = types.map((type) => this.type(type));
    return cached(this.listNumbers, numbers.join(), () => {
      this.lists.push([numbers.length, numbers]);
      return ++this.listCount;
    });
  }

  kept(instances: readonly Instance[]): readonly Instance[] {
    return this.texts.version >= Since.invisibleAnnotations ? instances : instances.filter(({ visible }) => visible);
  }

  /** An annotation is written in full only at its first use, so call this for a class's members before the class. */
  annotations(instances: readonly Instance[]): Piece {
    return counted(this.kept(instances), (instance) => {
      const known = this.instanceNumbers.get(instance);
      if (known) return known;
      this.instanceNumbers.set(instance, this.instanceCount + 1);
      return this.unshared(instance);
    });
  }

  element(name: string, value: Value): Piece {
    return [this.texts.string(name), valueKinds.indexOf(value.kind) + 1, this.value(value)];
  }

  finish(): Piece {
    // Adding a type variable can add more references, which this loop then visits too.
    for (const [pending, reference] of this.references) pending.number = this.type(reference.follow?.());
    return [this.types.length, this.listCount, this.instanceCount, this.types, this.lists];
  }

  private isReference(type: Type): boolean {
    return this.texts.version >= Since.references && type.follow?.() !== undefined;
  }

  private bareType(type: Type, owner: number, parts: readonly number[]): Piece {
    const { texts } = this;
    const tag = typeKinds.indexOf(type.kind);
    const inlineList = (): Piece => [++this.listCount, parts.length, parts];
    switch (type.kind) {
      case 'class':
        return [tag, texts.name(type.name)];
      case 'array':
        return [tag, type.dimensions ?? 1, parts];
      case 'primitive':
        return [tag, primitives.indexOf(type.name)];
      case 'void':
        return tag;
      case 'variable':
        return [tag, texts.string(type.name), inlineList()];
      case 'wildcard':
        return [tag, Number(type.name === 'extends'), parts[0] ?? 0];
      case 'parameterized':
        return [tag, texts.name(type.name), owner, inlineList()];
      default: {
        if (!this.isReference(type)) return [typeKinds.indexOf('unresolved'), texts.string(type.name)];
        const variable = { number: 0 };
        this.references.set(variable, type);
        const className = texts.version >= Since.referenceOwners ? texts.name(type.className) : [];
        return [tag, texts.string(type.name), variable, className];
      }
    }
  }

  private unshared(instance: Instance): Piece {
    const { annotation, target, numbers, visible } = instance;
    return [
      ++this.instanceCount,
      this.texts.name(annotation.type),
      [target, isOnType(instance) ? this.type(instance.type) : [], numbers],
      counted(annotation.elements, ({ name, value }) => this.element(name, value)),
      this.texts.version >= Since.invisibleAnnotations ? Number(visible) : [],
    ];
  }

  private value(value: Value): Piece {
    switch (value.kind) {
      case 'byte':
        return Buffer.of(value.value & 0xff);
      case 'short':
        return value.value & 0xffff;
      case 'int':
      case 'boolean':
        return Number(value.value);
      case 'char':
        return value.value.charCodeAt(0);
      case 'float':
        return filled(4, (bytes) => bytes.writeFloatBE(value.value));
      case 'double':
        return filled(8, (bytes) => bytes.writeDoubleBE(value.value));
      case 'long':
        return filled(8, (bytes) => bytes.writeBigInt64BE(value.value));
      case 'string':
        return this.texts.string(value.value);
      case 'class':
        return this.type(plainType(value.type));
      case 'enum':
        return [this.texts.name(value.type), this.texts.string(value.name)];
      case 'array':
        return counted(value.items, (item) => this.element('', item));
      case 'annotation':
        return this.unshared({ annotation: value.annotation, visible: true, target: Target.none, numbers: [] });
    }
  }
}

function filled(length: number, fill: (bytes: Buffer) => void): Buffer {
  const bytes = Buffer.alloc(length);
  fill(bytes);
  return bytes;
}
