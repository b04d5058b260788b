// Reads and writes the structures `annotation` and `element_value` (JVMS 4.7.16).
import type { Annotation, ConstantKind, Value } from '../model/annotation.js';
import { descriptorOfType, typeOfDescriptor } from '../model/descriptor.js';
import { fail } from '../model/diagnostic.js';
import { limits } from '../model/limits.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import type { ConstantPool, PoolAppender } from './constant-pool.js';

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
  const type = typeOfDescriptor(pool.utf8(reader.u2()));
  return {
    type,
    elements: reader.table(() => ({ name: pool.utf8(reader.u2()), value: readValue(reader, pool, depth) })),
  };
}

export function readValue(reader: ByteReader, pool: ConstantPool, depth = 0): Value {
  checkDepth(depth);
  const tag = reader.u1();
  const kind = kindsByTag.get(tag);
  switch (kind) {
    case undefined:
      return fail('damaged-class', `an annotation value has the unknown tag ${tag}`);
    case 'enum':
      return { kind, type: typeOfDescriptor(pool.utf8(reader.u2())), name: pool.utf8(reader.u2()) };
    case 'class':
      return { kind, type: typeOfDescriptor(pool.utf8(reader.u2())) };
    case 'annotation':
      return { kind, annotation: readAnnotation(reader, pool, depth + 1) };
    case 'array':
      return { kind, items: reader.table(() => readValue(reader, pool, depth + 1)) };
    default:
      return pool.constant(reader.u2(), kind satisfies ConstantKind);
  }
}

export function writeAnnotation(writer: ByteWriter, pool: PoolAppender, annotation: Annotation, depth = 0): ByteWriter {
  return writer
    .u2(pool.utf8(descriptorOfType(annotation.type)))
    .table(annotation.elements, 'elements', ({ name, value }) =>
      writeValue(writer.u2(pool.utf8(name)), pool, value, depth),
    );
}

export function writeValue(writer: ByteWriter, pool: PoolAppender, value: Value, depth = 0): ByteWriter {
  checkDepth(depth);
  writer.u1(valueTags[value.kind].charCodeAt(0));
  switch (value.kind) {
    case 'enum':
      return writer.u2(pool.utf8(descriptorOfType(value.type))).u2(pool.utf8(value.name));
    case 'class':
      return writer.u2(pool.utf8(descriptorOfType(value.type)));
    case 'annotation':
      return writeAnnotation(writer, pool, value.annotation, depth + 1);
    case 'array':
      return writer.table(value.items, 'array items', (item) => writeValue(writer, pool, item, depth + 1));
    default:
      return writer.u2(pool.constant(value));
  }
}

function checkDepth(depth: number): void {
  if (depth > limits.valueNesting) {
    fail('limit-exceeded', `an annotation value is nested deeper than the limit of ${limits.valueNesting}`);
  }
}
