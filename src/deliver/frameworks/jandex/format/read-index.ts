// Reads an index file. Its sections are: sizes, strings and names, types, users, members, classes and modules.
import { fail } from '../../../../model/diagnostic.js';
import {
  magic,
  newMember,
  Since,
  type Index,
  type IndexedClass,
  type IndexedMember,
  type IndexedModule,
  type Members,
  type Nesting,
  type Requirement,
} from '../model.js';
import { damaged, Input, Table } from './input.js';
import { TypeReader } from './read-types.js';

export function versionOf(file: Buffer): number | undefined {
  return file.length > 4 && file.readUInt32BE() === magic ? file[4] : undefined;
}

export function readIndex(file: Buffer): Index {
  const version = versionOf(file) ?? damaged('it does not begin like an index');
  if (version < Since.oldest || version > Since.newest) {
    fail('unsupported', `its format version is ${version}, and only ${Since.oldest} to ${Since.newest} are known`);
  }
  return new IndexReader(new Input(file, version)).index();
}

const noPositions = Buffer.alloc(0);

class IndexReader {
  private readonly reader: TypeReader;
  private readonly methods: Table<IndexedMember>;
  private readonly fields: Table<IndexedMember>;
  private readonly components: Table<IndexedMember>;

  constructor(private readonly input: Input) {
    this.reader = new TypeReader(input);
    [this.methods, this.fields, this.components] = [new Table(input), new Table(input), new Table(input)];
  }

  index(): Index {
    const { input } = this;
    // These sizes only let Jandex allocate its maps.
    input.list(() => input.number(), input.has('subinterfaces') ? 4 : 3);
    const usedClasses = input.has('users') ? input.number() : 0;
    input.readTextTables();
    this.reader.readTables();
    const users = new Map(input.list(() => [input.names.next(), new Set(this.names())] as const, usedClasses));
    this.methods.entries = input.list(() => this.method());
    this.fields.entries = input.list(() => this.variable(true));
    if (input.has('records')) this.components.entries = input.list(() => this.variable(false));
    const classes = new Map(input.list(() => this.class()).map((each) => [each.name, each]));
    const modules = input.has('modules') ? input.list(() => this.module()) : [];
    return { version: input.version, classes, modules, users };
  }

  private names(): string[] {
    return this.input.list(() => this.input.names.next());
  }

  private flags(): number {
    return this.input.number() & 0xffff;
  }

  private variable(hasFlags: boolean): IndexedMember {
    const member = newMember(this.input.memberName(), hasFlags ? this.flags() : 0, this.input.types.next());
    member.annotations = this.reader.annotations();
    return member;
  }

  private method(): IndexedMember {
    const { input, reader } = this;
    const [name, flags, typeParameters] = [input.memberName(), this.flags(), input.lists.next()];
    const [receiver, type, parameters] = [input.types.optional(), input.types.next(), input.lists.next()];
    return {
      name,
      flags,
      typeParameters,
      receiver,
      type,
      parameters,
      descriptorParameters: input.has('descriptorParameters') ? input.lists.next() : parameters,
      exceptions: input.lists.next(),
      defaultValue: input.has('defaults') && input.byte() > 0 ? reader.element().value : undefined,
      parameterNames: input.has('parameterNames') ? input.list(() => input.memberName()) : [],
      annotations: reader.annotations(),
    };
  }

  private class(): IndexedClass {
    const { input, reader } = this;
    const header = {
      name: input.names.next(),
      flags: this.flags(),
      hasNoArgsConstructor: input.has('noArgsFlag') && input.byte() > 0,
      superType: input.types.optional(),
      typeParameters: input.lists.next(),
      interfaces: input.lists.next(),
      nesting: this.nesting(),
      memberClasses: input.has('memberClasses') ? this.names() : [],
      permittedSubclasses: input.has('permittedSubclasses') ? this.names() : [],
    };
    const annotationTypes = input.number();
    return {
      ...header,
      fields: this.members(this.fields),
      methods: this.members(this.methods),
      components: input.has('records') ? this.members(this.components) : { sorted: [], positions: noPositions },
      annotations: input.list(() => reader.annotations(), annotationTypes).flat(),
    };
  }

  private members(table: Table<IndexedMember>): Members {
    const sorted = this.input.list(() => table.next());
    for (const { annotations, parameters } of sorted) this.input.spend(annotations.length + parameters.length);
    return { sorted, positions: this.input.has('positions') ? this.input.bytes.next() : noPositions };
  }

  private nesting(): Nesting | undefined {
    const { input } = this;
    const mask = input.has('nestingMask') ? input.byte() : undefined;
    if (mask === 0) return undefined;
    const nesting: Nesting = {
      enclosingClass: input.names.optional(),
      simpleName: input.strings.optional(),
      initializerClass: input.has('initializerClass') ? input.names.optional() : undefined,
    };
    if (mask === undefined ? input.byte() === 1 : mask & 2) {
      const [name, owner] = [input.strings.next(), input.names.next()];
      nesting.method = { name, owner, returnType: input.types.next(), parameters: input.lists.next() };
    }
    return nesting;
  }

  private module(): IndexedModule {
    const { input } = this;
    const named = (): Requirement => ({
      name: input.names.next(),
      flags: this.flags(),
      version: input.strings.optional(),
    });
    const counted = (item: () => (string | number)[]): (string | number)[] => {
      const items = input.list(item);
      return [items.length, ...items.flat()];
    };
    const names = (): (string | number)[] => counted(() => [input.names.next()]);
    const packages = (): (string | number)[] => counted(() => [input.names.next(), this.flags(), ...names()]);
    return {
      moduleInfo: this.class(),
      ...named(),
      mainClass: input.names.optional(),
      requires: input.list(named),
      rest: [packages(), names(), packages(), counted(() => [input.names.next(), ...names()]), names()].flat(),
    };
  }
}
