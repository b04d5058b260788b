// A prologue is the assignments that the `initFields` rule inserts at the start of a constructor:
//
//     @InitialValue("a") String name;
//     Foo() { this.name = "a"; super(); ... }   // the first statement is the prologue
//
// The JVM lets a class set its own fields before it calls `super(...)` (JVMS 4.10.1.9). Inserting code moves the
// instructions after it, so every table that holds a code offset is shifted too.
import type { Constant } from '../../model/annotation.js';
import { fail } from '../../model/diagnostic.js';
import { typeTargets, type TypePosition } from '../../model/type-position.js';
import { annotationAttributesByName } from '../annotations/annotation-attributes.js';
import { readAnnotation } from '../annotations/annotation-codec.js';
import { readTypeTarget, writeTypeTarget } from '../annotations/type-annotation-codec.js';
import { ByteWriter } from '../format/bytes.js';
import { instructionsOf, Opcode, type Code, type Instruction } from '../format/code.js';
import type { ConstantPool, MemberReference, PoolAppender } from '../format/constant-pool.js';
import { shiftStackMap } from '../format/stack-map.js';
import { newAttribute, readerOf, type RawAttribute } from '../format/structure.js';

/**
 * Each assignment is `aload_0; ldc_w; putfield; nop`, with `ldc2_w` for a long or double. The `nop` has two purposes.
 * It makes the length a multiple of four, so the operands of switch instructions stay aligned. And no compiler writes
 * it there, so a later run can recognise the assignment as ours.
 */
const assignmentLength = 8;

export function prologueOf({ instructions }: Code): { constantIndex: number; fieldIndex: number; end: number }[] {
  const assignments = [];
  for (let at = 0; at + assignmentLength <= instructions.length; at += assignmentLength) {
    const loads = instructions[at + 1] === Opcode.ldcW || instructions[at + 1] === Opcode.ldc2W;
    if (instructions[at] !== Opcode.aload0 || !loads) break;
    if (instructions[at + 4] !== Opcode.putfield || instructions[at + 7] !== Opcode.nop) break;
    const [constantIndex, fieldIndex] = [instructions.readUInt16BE(at + 2), instructions.readUInt16BE(at + 5)];
    assignments.push({ constantIndex, fieldIndex, end: at + assignmentLength });
  }
  return assignments;
}

/** The instructions that the compiler wrote. */
export function afterPrologue(code: Code): Instruction[] {
  const prologueEnd = prologueOf(code).at(-1)?.end ?? 0;
  return instructionsOf(code).filter(({ offset }) => offset >= prologueEnd);
}

/** The instructions between the prologue and the call of `this(...)`. Empty if the constructor calls `super(...)`. */
export function beforeDelegation(code: Code, pool: ConstantPool, className: string): Instruction[] {
  const instructions = afterPrologue(code);
  let [unconstructed, end] = [0, 0];
  for (const [at, { opcode, index }] of instructions.entries()) {
    if (opcode === Opcode.new && pool.className(index) === className) unconstructed++;
    const callee = opcode === Opcode.invokespecial ? pool.reference(index) : undefined;
    if (callee?.name !== '<init>' || callee.owner !== className) continue;
    // A constructor call that belongs to an earlier `new` of this class is not the call of `this(...)`.
    if (unconstructed > 0) unconstructed--;
    else end = at;
  }
  return instructions.slice(0, end);
}

/** Assigns each value at the start of `code`. If an earlier run assigned the field, that assignment is updated. */
export function withPrologue(
  code: Code,
  values: readonly { field: MemberReference; value: Constant }[],
  appender: PoolAppender,
): Code {
  const pool = appender.snapshot();
  const instructions = Buffer.from(code.instructions);
  const existing = prologueOf(code);
  const added = new ByteWriter();
  let { maxStack } = code;
  for (const { field, value } of values) {
    const isWide = value.kind === 'long' || value.kind === 'double';
    const [fieldIndex, constantIndex] = [appender.field(field), appender.loadable(value)];
    maxStack = Math.max(maxStack, isWide ? 3 : 2);
    const earlier = existing.find((assignment) => assignment.fieldIndex === fieldIndex);
    if (earlier) instructions.writeUInt16BE(constantIndex, earlier.end - assignmentLength + 2);
    else {
      added
        .u1(Opcode.aload0)
        .u1(isWide ? Opcode.ldc2W : Opcode.ldcW)
        .u2(constantIndex);
      added.u1(Opcode.putfield).u2(fieldIndex).u1(Opcode.nop);
    }
  }
  const prologue = added.finish();
  const length = prologue.length + instructions.length;
  if (length > 0xffff) {
    fail('class-file-limit', `a constructor would grow to ${length} bytes of code, over the class file limit of 65535`);
  }
  const shift = (offset: number): number =>
    offset > instructions.length ? fail('damaged-class', 'a table points past the code') : offset + prologue.length;
  return {
    maxStack,
    maxLocals: code.maxLocals,
    instructions: Buffer.concat([prologue, instructions]),
    exceptionTable: code.exceptionTable.map((row) => row.map((cell, column) => (column < 3 ? shift(cell) : cell))),
    attributes: prologue.length
      ? code.attributes.map((each) => newAttribute(each.nameIndex, shiftAttribute(each, shift, pool)))
      : code.attributes,
  };
}

type Shift = (offset: number) => number;

/** The new content of an attribute of the code. */
function shiftAttribute(attribute: RawAttribute, shift: Shift, pool: ConstantPool): Buffer {
  const name = pool.utf8(attribute.nameIndex);
  if (name === 'StackMapTable') return shiftStackMap(attribute, shift);
  const [reader, writer] = [readerOf(attribute), new ByteWriter()];
  if (name === 'LineNumberTable') {
    writer.rows(reader.rows(2).map(([start = 0, ...rest]) => [start && shift(start), ...rest]));
  } else if (name === 'LocalVariableTable' || name === 'LocalVariableTypeTable') {
    writer.rows(reader.rows(5).map((row) => shiftRange(row, shift)));
  } else if (annotationAttributesByName.get(name)?.form === 'type') {
    const annotations = reader.table(() => {
      const target = readTypeTarget(reader, true);
      const start = reader.offset;
      readAnnotation(reader, pool);
      return { ...target, bytes: attribute.bytes.subarray(start, reader.offset) };
    });
    writer.table(annotations, 'annotations', ({ parameter, position, bytes }) =>
      writeTypeTarget(writer, parameter, shiftPosition(position, shift), true).bytes(bytes),
    );
  } else {
    fail('unsupported', `a constructor's code has the attribute ${name}, whose offsets reannotate cannot shift`);
  }
  return writer.finish();
}

/**
 * Shifts the range of code in which a local variable is in scope. A range that begins at 0, like those of `this` and
 * the parameters, still begins there and grows to cover the prologue.
 */
function shiftRange([start = 0, length = 0, ...rest]: readonly number[], shift: Shift): number[] {
  return start === 0 ? [0, shift(length), ...rest] : [shift(start), length, ...rest];
}

function shiftPosition(position: TypePosition, shift: Shift): TypePosition {
  const { target, numbers, storage } = position;
  if (typeTargets[target] === 'ranges') {
    const ranges = Array.from({ length: numbers.length / 3 }, (_, index) => numbers.slice(3 * index, 3 * index + 3));
    return { ...position, numbers: ranges.flatMap((range) => shiftRange(range, shift)) };
  }
  const firstWithOffset = 0x43;
  if ((storage?.targetType ?? 0) < firstWithOffset) return position;
  return { ...position, numbers: numbers.map((number, index) => (index === 0 ? shift(number) : number)) };
}
