// A protocol buffer message without its schema. Fields keep their order, and those that we do not know keep their bytes.
// eslint-disable-next-line no-restricted-imports -- it only loads protobufjs
import { createRequire } from 'node:module';
import type * as Protobuf from 'protobufjs/minimal.js';
import { once } from '../../../../model/collections.js';

const protobuf = once(() => createRequire(import.meta.url)('protobufjs/minimal.js') as typeof Protobuf);

const Wire = { varint: 0, fixed64: 1, delimited: 2, fixed32: 5 } as const;

const wireTypes = Object.values<number>(Wire);

interface Field {
  readonly number: number;
  readonly wireType: number;
  /** Without the tag and the length. It becomes a message when it is first read as one. */
  content: Uint8Array | Message;
}

/** Every method throws a plain `Error` on damaged bytes. */
export class Message {
  private fields: Field[] = [];

  static decode(bytes: Uint8Array): Message {
    const message = new Message();
    const reader = protobuf().Reader.create(bytes);
    while (reader.pos < reader.len) {
      const tag = reader.uint32();
      const [number, wireType, start] = [tag >>> 3, tag & 7, reader.pos];
      if (number === 0 || !wireTypes.includes(wireType)) throw new Error(`${tag} is not a tag`);
      const content =
        wireType === Wire.delimited ? reader.bytes() : bytes.subarray(start, reader.skipType(wireType).pos);
      message.fields.push({ number, wireType, content });
    }
    return message;
  }

  /** A message that starts with its length, and the message that takes the remaining bytes. */
  static decodePair(bytes: Uint8Array): [Message, Message] {
    const reader = protobuf().Reader.create(bytes);
    return [Message.decode(reader.bytes()), Message.decode(bytes.subarray(reader.pos))];
  }

  static encodePair(first: Message, second: Message): Uint8Array {
    return Buffer.concat([written((writer) => writer.bytes(first.encode())), second.encode()]);
  }

  encode(): Uint8Array {
    return Buffer.concat(
      this.fields.flatMap(({ number, wireType, content }) => {
        const bytes = content instanceof Message ? content.encode() : content;
        const head = protobuf()
          .Writer.create()
          .uint32(((number << 3) | wireType) >>> 0);
        return [(wireType === Wire.delimited ? head.uint32(bytes.length) : head).finish(), bytes];
      }),
    );
  }

  has(number: number): boolean {
    return this.fields.some((field) => field.number === number);
  }

  int(number: number): number | undefined {
    const content = this.fields.findLast((field) => field.number === number)?.content;
    // Most numbers are below 128, and are then stored as that one byte.
    const byte = content instanceof Uint8Array && content.length === 1 ? content[0] : undefined;
    return byte !== undefined && byte < 0x80 ? byte : content && this.ints(number).at(-1);
  }

  /** A repeated `int32`, packed or not. */
  ints(number: number): number[] {
    const values = [];
    for (const bytes of this.contents(number)) {
      const reader = protobuf().Reader.create(bytes);
      while (reader.pos < reader.len) values.push(reader.int32());
    }
    return values;
  }

  string(number: number): string | undefined {
    const bytes = this.contents(number).at(-1);
    return bytes && Buffer.from(bytes).toString();
  }

  message(number: number): Message | undefined {
    return this.messages(number).at(-1);
  }

  /** The nested messages are not copies: changing one changes this message. */
  messages(number: number): Message[] {
    return this.fields
      .filter((field) => field.number === number)
      .map((field) => {
        if (field.wireType !== Wire.delimited) throw new Error(`field ${number} is not a message`);
        return (field.content = field.content instanceof Message ? field.content : Message.decode(field.content));
      });
  }

  /** Omits the field if the value is its default, as kotlinc does. */
  setInt(number: number, value: number, byDefault?: number): this {
    return this.set(number, Wire.varint, value === byDefault ? [] : [written((writer) => writer.int32(value))]);
  }

  setSignedLong(number: number, value: bigint): this {
    const halves = { low: Number(BigInt.asIntN(32, value)), high: Number(value >> 32n), unsigned: false };
    return this.set(number, Wire.varint, [written((writer) => writer.sint64(halves))]);
  }

  setFloat(number: number, value: number): this {
    return this.set(number, Wire.fixed32, [written((writer) => writer.float(value))]);
  }

  setDouble(number: number, value: number): this {
    return this.set(number, Wire.fixed64, [written((writer) => writer.double(value))]);
  }

  setMessages(number: number, messages: readonly Message[]): this {
    return this.set(number, Wire.delimited, messages);
  }

  private contents(number: number): Uint8Array[] {
    return this.fields
      .filter((field) => field.number === number)
      .map(({ content }) => (content instanceof Message ? content.encode() : content));
  }

  /** Fields are written in the order of their numbers. */
  private set(number: number, wireType: number, contents: readonly Field['content'][]): this {
    const others = this.fields.filter((field) => field.number !== number);
    const next = others.findIndex((field) => field.number > number);
    const fields = contents.map((content) => ({ number, wireType, content }));
    this.fields = next < 0 ? [...others, ...fields] : [...others.slice(0, next), ...fields, ...others.slice(next)];
    return this;
  }
}

function written(write: (writer: Protobuf.Writer) => Protobuf.Writer): Uint8Array {
  return write(protobuf().Writer.create()).finish();
}
