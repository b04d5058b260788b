// The strings that metadata refers to by index: those of `d2`, each with a record that says how to read it.
import { sameValue, type Constant, type Value } from '../../../../model/annotation.js';
import { Message } from './message.js';

const TableField = { records: 1 } as const;
const RecordField = { range: 1, predefined: 2, operation: 3, substring: 4, replacement: 5, string: 6 } as const;
const Operation = { none: 0, fromInternalName: 1, fromDescriptor: 2 } as const;

const primitives = ['Byte', 'Double', 'Float', 'Int', 'Long', 'Short', 'Boolean', 'Char'];
const collections = ['Iterable', 'Collection', 'List', 'Set', 'Map', 'Map.Entry', 'Iterator', 'ListIterator'];

/** The names that a record can give by number. The order is part of the format. */
const predefined = [
  ...['Any', 'Nothing', 'Unit', 'Throwable', 'Number', ...primitives],
  ...['CharSequence', 'String', 'Comparable', 'Enum', 'Array', ...primitives.map((name) => `${name}Array`)],
  ...['Cloneable', 'Annotation'],
  ...collections.flatMap((name) => [`collections/${name}`, `collections/Mutable${name.replace('.', '.Mutable')}`]),
].map((name) => `kotlin/${name}`);

export class StringTable {
  private readonly stored: string[];
  /** The strings with deferred variables, which an agent fills in at run time, by index. */
  private readonly deferred = new Map<number, Value>();
  /** The record of each string. One stored record can cover a range of strings. */
  private readonly records: Message[] = [];

  constructor(
    readonly message: Message,
    stored: readonly string[],
  ) {
    this.stored = [...stored];
    for (const record of message.messages(TableField.records)) {
      const range = record.int(RecordField.range) ?? 1;
      if (range < 0 || this.records.length + range > stored.length) throw new Error('there are too many records');
      for (let count = 0; count < range; count++) this.records.push(record);
    }
  }

  /** A class is named as `kotlin/collections/Map.Entry`. */
  get(index: number | undefined): string {
    const [record, stored] = [this.records[index ?? -1], this.stored[index ?? -1]];
    if (!record || stored === undefined) throw new Error(`there is no string ${String(index)}`);
    let text = record.string(RecordField.string) ?? predefined[record.int(RecordField.predefined) ?? -1] ?? stored;
    const [start, end] = record.ints(RecordField.substring);
    if (end !== undefined) text = text.slice(start, end);
    const [from, to] = record.ints(RecordField.replacement).map((code) => String.fromCharCode(code));
    if (from !== undefined && to !== undefined) text = text.split(from).join(to);
    const operation = record.int(RecordField.operation) ?? Operation.none;
    if (operation === Operation.fromDescriptor) text = text.slice(1, -1);
    return operation === Operation.none ? text : text.replaceAll('$', '.');
  }

  /** Strings are appended and never renumbered, since fields that we do not know may hold their indexes. */
  indexOf(text: string): number {
    return this.find(text, text) ?? this.append(text, new Message());
  }

  indexOfValue(value: Constant): number {
    if (!value.deferred) return this.indexOf(String(value.value));
    const [known] = [...this.deferred].find(([, other]) => sameValue(other, value)) ?? [];
    const index = known ?? this.append(String(value.value), new Message());
    this.deferred.set(index, value);
    return index;
  }

  /** The items of `d2`. */
  values(): Value[] {
    return this.stored.map((value, index) => this.deferred.get(index) ?? { kind: 'string', value });
  }

  /** A class is stored as its descriptor where that is possible, so that tools which relocate packages find it. */
  indexOfClass(name: string): number {
    const number = predefined.indexOf(name);
    if (number >= 0)
      return this.find('', name) ?? this.append('', new Message().setInt(RecordField.predefined, number));
    if (name.includes('$')) return this.indexOf(name);
    const descriptor = `L${name.replaceAll('.', '$')};`;
    const record = new Message().setInt(RecordField.operation, Operation.fromDescriptor);
    return this.find(descriptor, name) ?? this.append(descriptor, record);
  }

  private find(stored: string, meaning: string): number | undefined {
    const index = this.records.findIndex((_, at) => this.stored[at] === stored && this.get(at) === meaning);
    return index < 0 ? undefined : index;
  }

  private append(text: string, record: Message): number {
    if (this.records.length !== this.stored.length) throw new Error('there are too few records');
    this.message.setMessages(TableField.records, [...this.message.messages(TableField.records), record]);
    this.records.push(record);
    return this.stored.push(text) - 1;
  }
}
