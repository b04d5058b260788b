// The strings that a class's code and constant fields load, and how to give one another text.
import { switchKeysOf } from '../format/code.js';
import { PoolAppender, Tag } from '../format/constant-pool.js';
import { writeStructure } from '../format/structure.js';
import type { ClassFile } from '../read-class.js';
import { ConstantUses } from './constant-uses.js';

/** A `CONSTANT_String` entry that is in use. All its uses share it, so they can only change together. */
export interface StringConstant {
  readonly index: number;
  readonly value: string;
  /** The names of the methods that load it. */
  readonly methods: readonly string[];
  /** How many instructions load it. */
  readonly loads: number;
  /** Whether it is the value of a constant field. */
  readonly isInField: boolean;
  /** Whether it is an argument of `invokedynamic`, where compilers put strings of their own making. */
  readonly isForBootstrap: boolean;
}

export function stringConstantsOf(bytes: Buffer): StringConstant[] {
  const uses = new ConstantUses(bytes);
  const { pool } = uses;
  return [...uses.entries].flatMap(([index, entry]) => {
    const users =
      entry[0] === Tag.string ? uses.of(index).filter(({ role }) => role === 'code' || role === 'constant-field') : [];
    if (users.length === 0) return [];
    const inCode = users.filter(({ role }) => role === 'code');
    return {
      index,
      value: pool.utf8(entry.readUInt16BE(1)),
      methods: [...new Set(inCode.flatMap(({ member }) => pool.optionalUtf8(member ?? 0) ?? []))],
      loads: inCode.length,
      isInField: inCode.length < users.length,
      isForBootstrap: inCode.some(({ member }) => member === undefined),
    };
  });
}

/** Whether a `switch` on strings has this one as a case. Compilers branch on `hashCode` first, and store that number. */
export function isHashedBySwitch({ members }: ClassFile, { value, methods }: StringConstant): boolean {
  let hash = 0;
  for (let at = 0; at < value.length; at++) hash = (Math.imul(hash, 31) + value.charCodeAt(at)) | 0;
  return members.some((member) => {
    const code = methods.includes(member.name) ? member.code : undefined;
    return code && switchKeysOf(code).includes(hash) && member.calls.some(({ name }) => name === 'hashCode');
  });
}

/** Points `CONSTANT_String` entries to new texts, by their indexes. Nothing after the constant pool changes. */
export function withStrings({ raw }: ClassFile, texts: ReadonlyMap<number, string>): Buffer {
  const appender = new PoolAppender(raw.constant_pool);
  for (const text of texts.values()) appender.utf8(text);
  const constants = appender.finish();
  for (const [index, text] of texts)
    constants.writeUInt16BE(appender.utf8(text), raw.constant_pool.offsetOf(index) + 1);
  return writeStructure(raw, { count: appender.count, finish: () => constants });
}
