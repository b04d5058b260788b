// Reads and writes the structure `type_annotation` (JVMS 4.7.20): an annotation on a use of a type, as in
// `List<@NonNull String>`.
import type { StoredAnnotation } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import { typeTargets, type TypePosition, type TypeTarget } from '../../model/type-position.js';
import type { ByteReader, ByteWriter } from '../format/bytes.js';
import type { ConstantPool } from '../format/constant-pool.js';
import { readAnnotation } from './annotation-codec.js';

const targetsByType = new Map<number, TypeTarget>([
  [0x00, 'type-parameter'],
  [0x01, 'type-parameter'],
  [0x10, 'implements'],
  [0x11, 'bound'],
  [0x12, 'bound'],
  [0x13, 'type'],
  [0x14, 'return'],
  [0x15, 'receiver'],
  [0x16, 'type'],
  [0x17, 'throws'],
  [0x40, 'local'],
  [0x41, 'resource'],
  [0x42, 'catch'],
  [0x43, 'instanceof'],
  [0x44, 'new'],
  [0x45, 'new-ref'],
  [0x46, 'method-ref'],
  [0x47, 'cast'],
  [0x48, 'new-argument'],
  [0x49, 'call-argument'],
  [0x4a, 'new-ref-argument'],
  [0x4b, 'method-ref-argument'],
]);
const supertype = 0x10;
const formalParameter = 0x16;
const firstInCode = 0x40;
/** The `supertype_index` that means the superclass. */
const superclassIndex = 0xffff;

export function readTypeAnnotation(
  reader: ByteReader,
  pool: ConstantPool,
  visible: boolean,
  inCode: boolean,
): StoredAnnotation {
  const { parameter, position } = readTypeTarget(reader, inCode);
  return { annotation: readAnnotation(reader, pool), visible, parameter, position };
}

/** Reads what comes before the annotation: `target_type`, `target_info` and `type_path`. */
export function readTypeTarget(
  reader: ByteReader,
  inCode = false,
): { parameter: number | undefined; position: TypePosition } {
  const targetType = reader.u1();
  let target = targetsByType.get(targetType);
  if (!target) fail('damaged-class', `a type annotation has the unknown target ${targetType}`);
  const parameter = targetType === formalParameter ? reader.u1() : undefined;
  const widths = typeTargets[target];
  let numbers =
    widths === 'ranges' ? reader.rows(3).flat() : widths.map((width) => (width === 1 ? reader.u1() : reader.u2()));
  if (targetType === supertype && numbers[0] === superclassIndex) [target, numbers] = ['extends', []];
  const path = [];
  for (let left = reader.u1(); left > 0; left--) path.push({ kind: reader.u1(), index: reader.u1() });
  return { parameter, position: { target, numbers, path, storage: { targetType, inCode } } };
}

/** Writes the parts that `readTypeTarget` reads. */
export function writeTypeTarget(
  writer: ByteWriter,
  parameter: number | undefined,
  position: TypePosition,
  onMember: boolean,
): ByteWriter {
  const { target, numbers, path } = position;
  writer.u1(position.storage?.targetType ?? targetTypeOf(target, parameter, onMember));
  if (parameter !== undefined) writer.u1(parameter);
  if (target === 'extends') writer.u2(superclassIndex);
  const widths = typeTargets[target];
  if (widths === 'ranges') writer.u2(numbers.length / 3);
  numbers.forEach((number, index) => (widths[index] === 1 ? writer.u1(number) : writer.u2(number)));
  writer.u1(path.length);
  for (const step of path) writer.u1(step.kind).u1(step.index);
  return writer;
}

export function belongsInCode({ storage, target }: TypePosition): boolean {
  return storage ? storage.inCode : targetTypeOf(target, undefined, true) >= firstInCode;
}

function targetTypeOf(target: TypeTarget, parameter: number | undefined, onMember: boolean): number {
  if (parameter !== undefined) return formalParameter;
  // Type parameters and bounds have two target types each: the first is for a class (0x00, 0x11), and the next number
  // is for a method (0x01, 0x12).
  const [first = supertype] = [...targetsByType].find(([, name]) => name === target) ?? [];
  return first + (onMember && (target === 'type-parameter' || target === 'bound') ? 1 : 0);
}
