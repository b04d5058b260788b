// Reads and writes the structures `annotation` and `element_value` (JVMS 4.7.16).
import type { Annotation, ConstantKind, Value } from '../../model/annotation.js';
import {
  baseTypeOf,
  descriptorOfClass,
  descriptorOfLiteral,
  isPrimitive,
  typeOfDescriptor,
} from '../../model/descriptor.js';
import { fail } from '../../model/diagnostic.js';
import { limits } from '../../model/limits.js';
import type { ByteReader, ByteWriter } from '../format/bytes.js';
import type { ConstantPool, PoolAppender } from '../format/constant-pool.js';

export const valueTags: Readonly<Record<Value['kind'], string>> = {
  byte: 'B',
  char: 'C',
  double: 'D',
  float: 'F',
  int: 'I',
  long: 'J',
  short: 'S',
  boolean: 'Z',
  string: 's',
  enum: 'e',
  class: 'c',
  annotation: '@',
  array: '[',
};
const kindsByTag = new Map(Object.entries(valueTags).map(([kind, tag]) => [tag.charCodeAt(0), kind as Value['kind']]));

export function readAnnotation(reader: ByteReader, pool: ConstantPool, depth = 0): Annotation {
  const type = pool.type(reader.u2());
  const elements = [];
  for (let left = reader.u2(); left > 0; left--)
    elements.push({ name: pool.utf8(reader.u2()), value: readValue(reader, pool, depth) });
  return { type, elements };
}

export function readValue(reader: ByteReader, pool: ConstantPool, depth = 0): Value {
  checkDepth(depth);
  const tag = reader.u1();
  const kind = kindsByTag.get(tag);
  switch (kind) {
    case undefined:
      return fail('damaged-class', `an annotation value has the unknown tag ${tag}`);
    case 'enum':
      return { kind, type: pool.type(reader.u2()), name: pool.utf8(reader.u2()) };
    case 'class': {
      const descriptor = pool.utf8(reader.u2());
      const type = typeOfDescriptor(descriptor);
      return descriptor.endsWith(';') && isPrimitive(baseTypeOf(type))
        ? { kind, type, namesClass: true }
        : { kind, type };
    }
    case 'annotation':
      return { kind, annotation: readAnnotation(reader, pool, depth + 1) };
    case 'array':
      return { kind, items: reader.table(() => readValue(reader, pool, depth + 1)) };
    default:
      return pool.constant(reader.u2(), kind satisfies ConstantKind);
  }
}

export interface Encoding {
  readonly pool: PoolAppender;
  /** The bytes that an annotation or value was read from. Undefined if an edit has made or changed it. */
  readonly originalOf: (part: Annotation | Value) => Buffer | undefined;
}

export function writeAnnotation(writer: ByteWriter, encoding: Encoding, annotation: Annotation, depth = 0): ByteWriter {
  const { pool, originalOf } = encoding;
  const original = originalOf(annotation);
  if (original) return writer.bytes(original);
  return writer
    .u2(pool.utf8(descriptorOfClass(annotation.type)))
    .table(annotation.elements, 'elements', ({ name, value }) =>
      writeValue(writer.u2(pool.utf8(name)), encoding, value, depth),
    );
}

export function writeValue(writer: ByteWriter, encoding: Encoding, value: Value, depth = 0): ByteWriter {
  checkDepth(depth);
  const { pool, originalOf } = encoding;
  const original = originalOf(value);
  if (original) return writer.bytes(original);
  writer.u1(valueTags[value.kind].charCodeAt(0));
  switch (value.kind) {
    case 'enum':
      return writer.u2(pool.utf8(descriptorOfClass(value.type))).u2(pool.utf8(value.name));
    case 'class':
      return writer.u2(pool.utf8(descriptorOfLiteral(value)));
    case 'annotation':
      return writeAnnotation(writer, encoding, value.annotation, depth + 1);
    case 'array':
      return writer.table(value.items, 'array items', (item) => writeValue(writer, encoding, item, depth + 1));
    default:
      return writer.u2(pool.constant(value));
  }
}

function checkDepth(depth: number): void {
  if (depth > limits.valueNesting) {
    fail('limit-exceeded', `an annotation value is nested deeper than the limit of ${limits.valueNesting}`);
  }
}
