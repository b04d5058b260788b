// Writes the packed numbers of an index file, and collects its tables of bytes, strings and names.
import { ByteWriter } from '../../../../classfile/format/bytes.js';
import { encodeModifiedUtf8 } from '../../../../classfile/format/modified-utf8.js';
import { cached } from '../../../../model/collections.js';
import { Since } from '../model.js';
import { checkLimit } from './input.js';

/** The number of an entry, which is known only once its table is complete. */
export interface Pending {
  number: number;
}

/** A number to be packed, bytes to be copied, or several of those. */
export type Piece = number | Pending | Buffer | readonly Piece[];

interface NameNode extends Pending {
  readonly local: number;
  readonly isInner: boolean;
  readonly children: NameNode[];
}

export function counted<T>(items: readonly T[], piece: (item: T) => Piece): Piece {
  return [items.length, items.map((item) => piece(item))];
}

export function serialize(piece: Piece, writer = new ByteWriter()): ByteWriter {
  if (typeof piece === 'number') {
    for (let shift = 28; shift > 0; shift -= 7) if (piece >>> shift) writer.u1(((piece >>> shift) & 0x7f) | 0x80);
    writer.u1(piece & 0x7f);
  } else if (Buffer.isBuffer(piece)) writer.bytes(piece);
  else if ('number' in piece) serialize(piece.number, writer);
  else for (const part of piece) serialize(part, writer);
  return writer;
}

export class TextTables {
  private readonly byteNumbers = new Map<string, number>();
  private readonly stringNumbers = new Map<string, number>();
  private readonly names = new Map<string, NameNode>();
  private readonly topNames: NameNode[] = [];

  constructor(readonly version: number) {}

  bytes(bytes: Buffer): number {
    return cached(this.byteNumbers, bytes.toString('latin1'), () => this.byteNumbers.size + 1);
  }

  memberName(name: string): number {
    return this.bytes(encodeModifiedUtf8(name));
  }

  string(text: string | undefined): number {
    return text === undefined ? 0 : cached(this.stringNumbers, text, () => this.stringNumbers.size + 1);
  }

  name(name: string | undefined): Piece {
    return name === undefined ? 0 : this.nodeOf(name);
  }

  /** Gives the three tables. This also numbers the names, so call it only after every name has been added. */
  finish(): Piece {
    const names: Piece[] = [];
    const add = (node: NameNode, depth: number, prefix?: NameNode): void => {
      node.number = names.length + 1;
      const step = this.version >= Since.namePrefixes && prefix ? node.number - prefix.number : depth;
      names.push([2 * step + Number(node.isInner), node.local]);
      for (const child of node.children) add(child, depth + 1, node);
    };
    for (const node of this.topNames) add(node, 0);
    return [
      counted([...this.byteNumbers.keys()], (bytes) => [bytes.length, Buffer.from(bytes, 'latin1')]),
      counted([...this.stringNumbers.keys()], (text) => {
        const bytes = encodeModifiedUtf8(text);
        checkLimit(bytes.length, 0xffff, 'bytes in a string');
        return [Buffer.of(bytes.length >> 8, bytes.length & 0xff), bytes];
      }),
      [names.length, names],
    ];
  }

  /** A name is split at its last `.` or `$`, unless that would leave a part empty. */
  private nodeOf(name: string): NameNode {
    return cached(this.names, name, () => {
      let at = Math.max(name.lastIndexOf('.', name.length - 2), name.lastIndexOf('$', name.length - 2));
      if (name[at] === '$' && name[at - 1] === '.') at--;
      if (at === 0) at = -1;
      const node = { number: 0, local: this.string(name.slice(at + 1)), isInner: name[at] === '$', children: [] };
      (at < 0 ? this.topNames : this.nodeOf(name.slice(0, at)).children).push(node);
      return node;
    });
  }
}
