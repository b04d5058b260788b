// The `Code` attribute (JVMS 4.7.3) and a walk over its instructions.
import { fail } from '../../model/diagnostic.js';
import { ByteReader, ByteWriter } from './bytes.js';
import { readAttributes, readerOf, writeAttributes, type RawAttribute } from './structure.js';

export interface Code {
  readonly maxStack: number;
  readonly maxLocals: number;
  readonly instructions: Buffer;
  /** Rows of `start_pc`, `end_pc`, `handler_pc` and `catch_type`. */
  readonly exceptionTable: readonly (readonly number[])[];
  readonly attributes: readonly RawAttribute[];
}

export const Opcode = {
  nop: 0x00,
  ldcW: 0x13,
  ldc2W: 0x14,
  aload0: 0x2a,
  iinc: 0x84,
  tableswitch: 0xaa,
  lookupswitch: 0xab,
  getfield: 0xb4,
  putstatic: 0xb3,
  putfield: 0xb5,
  invokevirtual: 0xb6,
  invokespecial: 0xb7,
  invokestatic: 0xb8,
  invokeinterface: 0xb9,
  invokedynamic: 0xba,
  new: 0xbb,
  wide: 0xc4,
} as const;

/** The opcodes that have operands (JVMS 6.5). Each row is a range: first opcode, last opcode, bytes of operands. */
const operandRuns = [
  [0x10, 0x10, 1],
  [0x11, 0x11, 2],
  [0x12, 0x12, 1],
  [0x13, 0x14, 2],
  [0x15, 0x19, 1],
  [0x36, 0x3a, 1],
  [0x84, 0x84, 2],
  [0x99, 0xa8, 2],
  [0xa9, 0xa9, 1],
  [0xb2, 0xb8, 2],
  [0xb9, 0xba, 4],
  [0xbb, 0xbb, 2],
  [0xbc, 0xbc, 1],
  [0xbd, 0xbd, 2],
  [0xc0, 0xc1, 2],
  [0xc5, 0xc5, 3],
  [0xc6, 0xc7, 2],
  [0xc8, 0xc9, 4],
] as const;
const lastOpcode = 0xc9;
const operandBytes = new Uint8Array(lastOpcode + 1);
for (const [first, last, size] of operandRuns) operandBytes.fill(size, first, last + 1);

export interface Instruction {
  readonly offset: number;
  readonly opcode: number;
  /** The first two operand bytes: the constant pool index, for the instructions that have one. */
  readonly index: number;
}

export function readCode(attribute: RawAttribute): Code {
  const reader = readerOf(attribute);
  return {
    maxStack: reader.u2(),
    maxLocals: reader.u2(),
    instructions: reader.slice(reader.u4()),
    exceptionTable: reader.table(() => [reader.u2(), reader.u2(), reader.u2(), reader.u2()]),
    attributes: readAttributes(reader, attribute.bytes),
  };
}

const [stackAndLocalsBytes, handlerBytes] = [4, 8];

/** The `attributes` of `readCode`, at a fraction of the cost. */
export function attributesInCode(attribute: RawAttribute): RawAttribute[] {
  const reader = readerOf(attribute);
  reader.skip(stackAndLocalsBytes);
  reader.skip(reader.u4());
  reader.skip(handlerBytes * reader.u2());
  return readAttributes(reader, attribute.bytes);
}

export function writeCode(code: Code): Buffer {
  const writer = new ByteWriter().u2(code.maxStack).u2(code.maxLocals).u4(code.instructions.length);
  writer.bytes(code.instructions).rows(code.exceptionTable, 'handlers');
  return writeAttributes(writer, code.attributes).finish();
}

export function instructionsOf({ instructions }: Code): Instruction[] {
  const found = [];
  const reader = new ByteReader(instructions);
  while (!reader.atEnd) {
    const { offset } = reader;
    const opcode = reader.u1();
    if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
      const paddingAndDefault = 3 - (offset % 4) + 4;
      reader.skip(paddingAndDefault);
      const first = reader.u4() | 0;
      reader.skip(opcode === Opcode.lookupswitch ? 8 * first : 4 * ((reader.u4() | 0) - first + 1));
    } else if (opcode === Opcode.wide) {
      reader.skip(reader.u1() === Opcode.iinc ? 4 : 2);
    } else {
      reader.skip(operandBytes[opcode] ?? fail('damaged-class', `the code has the unknown opcode ${opcode}`));
    }
    found.push({ offset, opcode, index: ((instructions[offset + 1] ?? 0) << 8) | (instructions[offset + 2] ?? 0) });
  }
  return found;
}

/** The cases of all `switch` instructions. */
export function switchKeysOf(code: Code): number[] {
  return instructionsOf(code).flatMap(({ opcode, offset }) => {
    // The operands start at the next multiple of four, with the default's target.
    const operand = (number: number): number => code.instructions.readInt32BE((offset | 3) + 1 + 4 * number);
    if (opcode === Opcode.lookupswitch) return Array.from({ length: operand(1) }, (_, row) => operand(2 + 2 * row));
    return opcode === Opcode.tableswitch
      ? Array.from({ length: operand(2) - operand(1) + 1 }, (_, row) => operand(1) + row)
      : [];
  });
}
