// Writes an index file in the format version that it was read in.
import { ByteWriter } from '../../../../classfile/format/bytes.js';
import { Access } from '../../../../model/class-model.js';
import { cached, groupBy } from '../../../../model/collections.js';
import {
  magic,
  Since,
  type Index,
  type IndexedClass,
  type IndexedMember,
  type IndexedModule,
  type MemberKind,
  type Nesting,
  type Requirement,
} from '../model.js';
import { counted, serialize, TextTables, type Piece } from './output.js';
import { TypeWriter } from './write-types.js';

export function writeIndex(index: Index): Buffer {
  return serialize(new IndexWriter(index.version).index(index), new ByteWriter().u4(magic).u1(index.version)).finish();
}

class IndexWriter {
  private readonly texts: TextTables;
  private readonly writer: TypeWriter;
  private readonly tables: Record<MemberKind, Piece[]> = { methods: [], fields: [], components: [] };
  private readonly memberNumbers = new Map<IndexedMember, number>();

  constructor(private readonly version: number) {
    this.texts = new TextTables(version);
    this.writer = new TypeWriter(this.texts);
  }

  index(index: Index): Piece {
    const { texts, tables } = this;
    const classes = counted([...index.classes.values()], (each) => this.class(each));
    const modules = this.since('modules', () => counted(index.modules, (each) => this.module(each)));
    const users = this.since('users', () =>
      [...index.users].map(([used, by]) => [texts.name(used), this.names([...by])]),
    );
    const types = this.writer.finish();
    const table = (kind: MemberKind): Piece => [tables[kind].length, tables[kind]];
    const members = [table('methods'), table('fields'), this.since('records', () => table('components'))];
    return [this.sizes(index), texts.finish(), types, users, members, classes, modules];
  }

  private since(feature: keyof typeof Since, piece: () => Piece): Piece {
    return this.version >= Since[feature] ? piece() : [];
  }

  /** How many keys each of Jandex's maps will have. Jandex's reader allocates the maps by these sizes. */
  private sizes(index: Index): Piece {
    const classes = [...index.classes.values()];
    const distinct = (names: (each: IndexedClass) => string[]): number => new Set(classes.flatMap(names)).size;
    const interfaces = (each: IndexedClass): string[] => each.interfaces.map(({ name }) => name);
    return [
      distinct(({ annotations }) => annotations.map(({ annotation }) => annotation.type)),
      distinct(interfaces),
      this.since('subinterfaces', () => distinct((each) => (each.flags & Access.interface ? interfaces(each) : []))),
      distinct(({ superType }) => (superType ? [superType.name] : [])),
      this.since('users', () => index.users.size),
    ];
  }

  private names(names: readonly string[]): Piece {
    return counted(names, (name) => this.texts.name(name));
  }

  private class(indexed: IndexedClass): Piece {
    const { writer } = this;
    const byType = [...groupBy(writer.kept(indexed.annotations), ({ annotation }) => annotation.type).values()];
    return [
      [this.texts.name(indexed.name), indexed.flags],
      this.since('noArgsFlag', () => Number(indexed.hasNoArgsConstructor)),
      [writer.type(indexed.superType), writer.list(indexed.typeParameters), writer.list(indexed.interfaces)],
      this.nesting(indexed.nesting),
      this.since('memberClasses', () => this.names(indexed.memberClasses)),
      this.since('permittedSubclasses', () => this.names(indexed.permittedSubclasses)),
      byType.length,
      this.members(indexed, 'fields'),
      this.members(indexed, 'methods'),
      this.since('records', () => this.members(indexed, 'components')),
      byType.map((instances) => writer.annotations(instances)),
    ];
  }

  private nesting(nesting: Nesting | undefined): Piece {
    const { texts, writer } = this;
    const hasMask = this.version >= Since.nestingMask;
    if (hasMask && !nesting) return 0;
    const method = nesting?.method;
    return [
      hasMask ? (method ? 3 : 1) : [],
      [texts.name(nesting?.enclosingClass), texts.string(nesting?.simpleName)],
      this.since('initializerClass', () => texts.name(nesting?.initializerClass)),
      hasMask ? [] : Number(method !== undefined),
      method
        ? [
            texts.string(method.name),
            texts.name(method.owner),
            writer.type(method.returnType),
            writer.list(method.parameters),
          ]
        : [],
    ];
  }

  private members(indexed: IndexedClass, kind: MemberKind): Piece {
    const { sorted, positions } = indexed[kind];
    const numberOf = (member: IndexedMember): number =>
      cached(this.memberNumbers, member, () => this.tables[kind].push(this.member(member, kind)));
    return [counted(sorted, numberOf), this.since('positions', () => this.texts.bytes(positions))];
  }

  private member(member: IndexedMember, kind: MemberKind): Piece {
    return [
      this.texts.memberName(member.name),
      kind === 'components' ? [] : member.flags,
      kind === 'methods' ? this.method(member) : this.writer.type(member.type),
      this.writer.annotations(member.annotations),
    ];
  }

  private method(method: IndexedMember): Piece {
    const { texts, writer } = this;
    return [
      [writer.list(method.typeParameters), writer.type(method.receiver), writer.type(method.type)],
      writer.list(method.parameters),
      this.since('descriptorParameters', () => writer.list(method.descriptorParameters)),
      writer.list(method.exceptions),
      this.since('defaults', () => (method.defaultValue ? [1, writer.element(method.name, method.defaultValue)] : 0)),
      this.since('parameterNames', () => counted(method.parameterNames, (name) => texts.memberName(name))),
    ];
  }

  private module(module: IndexedModule): Piece {
    const { texts } = this;
    const named = ({ name, flags, version }: Requirement): Piece => [texts.name(name), flags, texts.string(version)];
    return [
      this.class(module.moduleInfo),
      named(module),
      texts.name(module.mainClass),
      counted(module.requires, named),
      module.rest.map((part) => (typeof part === 'string' ? texts.name(part) : part)),
    ];
  }
}
