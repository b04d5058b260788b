// Encodes annotations as the protocol buffer messages of Kotlin's metadata.
import type { Annotation, Value } from '../../../../model/annotation.js';
import { baseTypeOf, descriptorOfType, dimensionsOf, isPrimitive } from '../../../../model/descriptor.js';
import { builtInNameOf } from './jvm-types.js';
import { Message } from './message.js';
import type { StringTable } from './string-table.js';

const AnnotationField = { type: 1, arguments: 2 } as const;
const ArgumentField = { name: 1, value: 2 } as const;
const ValueField = {
  kind: 1,
  integer: 2,
  float: 3,
  double: 4,
  string: 5,
  class: 6,
  enumEntry: 7,
  annotation: 8,
  items: 9,
  isUnsigned: 10,
  dimensions: 11,
} as const;

/** The order is part of the format. */
const valueKinds: readonly Value['kind'][] = [
  ...(['byte', 'char', 'short', 'int', 'long', 'float', 'double', 'boolean'] as const),
  ...(['string', 'class', 'enum', 'annotation', 'array'] as const),
];

export class AnnotationMessages {
  /** The class file has a `UInt` as an `int`, so `isUnsigned` has to ask the annotation's declaration. */
  constructor(
    private readonly strings: StringTable,
    private readonly isUnsigned: (type: string, element: string) => boolean,
  ) {}

  /** The binary name of a stored annotation's type. */
  typeOf(message: Message): string {
    return this.strings.get(message.int(AnnotationField.type)).replaceAll('.', '$').replaceAll('/', '.');
  }

  encode({ type, elements }: Annotation): Message {
    const message = new Message().setInt(AnnotationField.type, this.strings.indexOfClass(classNameOf(type)));
    const encoded = elements.map(({ name, value }) =>
      new Message()
        .setInt(ArgumentField.name, this.strings.indexOf(name))
        .setMessages(ArgumentField.value, [this.value(value, this.isUnsigned(type, name))]),
    );
    return message.setMessages(AnnotationField.arguments, encoded);
  }

  private value(value: Value, isUnsigned: boolean): Message {
    const message = new Message().setInt(ValueField.kind, valueKinds.indexOf(value.kind));
    switch (value.kind) {
      case 'float':
        return message.setFloat(ValueField.float, value.value);
      case 'double':
        return message.setDouble(ValueField.double, value.value);
      case 'char':
        return message.setSignedLong(ValueField.integer, BigInt(value.value.charCodeAt(0)));
      case 'string':
        return message.setInt(ValueField.string, this.strings.indexOfValue(value));
      case 'class':
        return this.classLiteral(message, value.type);
      case 'enum':
        return message
          .setInt(ValueField.class, this.strings.indexOfClass(classNameOf(value.type)))
          .setInt(ValueField.enumEntry, this.strings.indexOf(value.name));
      case 'annotation':
        return message.setMessages(ValueField.annotation, [this.encode(value.annotation)]);
      case 'array':
        return message.setMessages(
          ValueField.items,
          value.items.map((item) => this.value(item, isUnsigned)),
        );
      default:
        return message
          .setSignedLong(ValueField.integer, BigInt(value.value))
          .setInt(ValueField.isUnsigned, Number(isUnsigned), 0);
    }
  }

  /** Kotlin stores `int[][]` as the class `IntArray` with one array dimension. */
  private classLiteral(message: Message, type: string): Message {
    const base = baseTypeOf(type);
    const element = isPrimitive(base) && base !== type ? `${base}[]` : base;
    const name = builtInNameOf(descriptorOfType(element)) ?? classNameOf(element);
    return message
      .setInt(ValueField.class, this.strings.indexOfClass(name))
      .setInt(ValueField.dimensions, dimensionsOf(type) - dimensionsOf(element), 0);
  }
}

/** `a.Outer$Inner` gives `a/Outer.Inner`. */
function classNameOf(binaryName: string): string {
  return binaryName.replaceAll('.', '/').replace(/(?<=[^/$])\$(?=[^$\d])/g, '.');
}
