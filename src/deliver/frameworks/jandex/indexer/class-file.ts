// The attributes of a class file as Jandex reads them: as they are stored, not as the source had them.
import type { ByteReader } from '../../../../classfile/format/bytes.js';
import { readCode } from '../../../../classfile/format/code.js';
import { Tag, type ConstantPool } from '../../../../classfile/format/constant-pool.js';
import {
  findAttribute,
  readOptional,
  readStructure,
  type RawAttribute,
  type RawClass,
  type RawMember,
} from '../../../../classfile/format/structure.js';
import { readComponents } from '../../../../classfile/members/records.js';
import { readNestedClasses } from '../../../../classfile/read-class.js';
import type { NestedClass } from '../../../../model/class-model.js';
import { parameterTypesOf, resultTypeOf } from '../../../../model/descriptor.js';
import type { Nesting, Requirement } from '../model.js';
import { plainType } from '../types.js';

type Owner = Pick<RawMember, 'attributes'>;

export class ClassFile {
  readonly raw: RawClass;
  readonly pool: ConstantPool;
  readonly name: string;
  readonly superName: string | undefined;
  readonly nestedClasses: ReadonlyMap<string, NestedClass>;

  constructor(bytes: Buffer) {
    this.raw = readStructure(bytes);
    this.pool = this.raw.constant_pool;
    this.name = this.pool.className(this.raw.this_class);
    this.superName = this.raw.super_class ? this.pool.className(this.raw.super_class) : undefined;
    this.nestedClasses = new Map(readNestedClasses(this.raw).map((each) => [each.name, each]));
  }

  attribute<T>(owner: Owner, name: string, read: (reader: ByteReader, attribute: RawAttribute) => T): T | undefined {
    const attribute = findAttribute(this.pool, owner.attributes, name);
    return attribute && readOptional(attribute, (reader) => read(reader, attribute));
  }

  classNames(owner: RawClass | RawMember, attribute: string): string[] {
    return this.table(owner, attribute, (reader) => this.pool.className(reader.u2()));
  }

  signature(owner: RawClass | RawMember): string | undefined {
    return this.attribute(owner, 'Signature', (reader) => this.pool.utf8(reader.u2()));
  }

  components(): RawMember[] {
    return this.attribute(this.raw, 'Record', (_, record) => readComponents(record)) ?? [];
  }

  nesting(): Nesting | undefined {
    const own = this.nestedClasses.get(this.name);
    const around = this.attribute(this.raw, 'EnclosingMethod', (reader): Nesting => {
      const [owner, methodIndex] = [this.pool.className(reader.u2()), reader.u2()];
      if (!methodIndex) return { initializerClass: owner };
      const [name = '', descriptor = ''] = textsAt(this.pool, this.pool.entries().get(methodIndex));
      const parameters = parameterTypesOf(descriptor).map(plainType);
      return { method: { name, owner, parameters, returnType: plainType(resultTypeOf(descriptor)) } };
    });
    return own ? { enclosingClass: own.outer, simpleName: own.simpleName, ...around } : around;
  }

  classesInPool(): string[] {
    return [...this.pool.entries()].flatMap(([index, entry]) =>
      entry[0] === Tag.class ? this.pool.className(index) : [],
    );
  }

  requires(): Requirement[] | undefined {
    const entries = this.pool.entries();
    return this.attribute(this.raw, 'Module', (reader) => {
      reader.skip(6);
      return reader.table(() => ({
        name: textsAt(this.pool, entries.get(reader.u2()))[0] ?? '',
        flags: reader.u2(),
        version: this.pool.optionalUtf8(reader.u2()),
      }));
    });
  }

  /** The names of the local variables that exist from the first instruction on. */
  firstLocals(method: RawMember): string[] {
    const code = this.attribute(method, 'Code', (_, attribute) => readCode(attribute));
    return this.table(code ?? { attributes: [] }, 'LocalVariableTable', (reader) => {
      const [start, , nameIndex] = [reader.u2(), reader.u2(), reader.u2(), reader.u4()];
      return start === 0 ? [this.pool.utf8(nameIndex)] : [];
    }).flat();
  }

  private table<T>(owner: Owner, name: string, item: (reader: ByteReader) => T): T[] {
    return this.attribute(owner, name, (reader) => reader.table(() => item(reader))) ?? [];
  }
}

/** The strings that a `Module` or `NameAndType` constant points to. */
function textsAt(pool: ConstantPool, entry: Buffer | undefined): string[] {
  return [1, 3].flatMap((at) => (entry && at + 2 <= entry.length ? pool.utf8(entry.readUInt16BE(at)) : []));
}
