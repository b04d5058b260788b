// Writes parts of a class file from the model alone, with no old bytes to copy.
import type { Member, NestedClass } from '../../model/class-model.js';
import { parameterTypesOf } from '../../model/descriptor.js';
import { ByteWriter } from './bytes.js';
import { writeCode } from './code.js';
import type { PoolAppender } from './constant-pool.js';
import { newAttribute, type RawMember } from './structure.js';

const returnOpcode = 0xb1;

/** An empty static method, such as kotlinc writes to hold a property's annotations. Like kotlinc, we deprecate it. */
export function emptyMethod({ access, name, descriptor }: Member, pool: PoolAppender): RawMember {
  const maxLocals = parameterTypesOf(descriptor).reduce(
    (sum, type) => sum + (['long', 'double'].includes(type) ? 2 : 1),
    0,
  );
  const code = { maxStack: 0, maxLocals, instructions: Buffer.of(returnOpcode), exceptionTable: [], attributes: [] };
  return {
    access_flags: access,
    name_index: pool.utf8(name),
    descriptor_index: pool.utf8(descriptor),
    attributes: [
      newAttribute(pool.utf8('Code'), writeCode(code)),
      newAttribute(pool.utf8('Deprecated'), Buffer.alloc(0)),
    ],
  };
}

/** The content of an `InnerClasses` attribute (JVMS 4.7.6). */
export function writeInnerClasses(nested: readonly NestedClass[], pool: PoolAppender): Buffer {
  const writer = new ByteWriter();
  writer.table(nested, 'nested classes', ({ name, outer, simpleName, access }) => {
    writer.u2(pool.className(name)).u2(outer ? pool.className(outer) : 0);
    writer.u2(simpleName ? pool.utf8(simpleName) : 0).u2(access);
  });
  return writer.finish();
}
