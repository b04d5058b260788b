// Writes data for `java.io.DataInputStream`, which encodes strings and numbers as a class file does.
import { fail } from '../../model/diagnostic.js';
import { ByteWriter } from './bytes.js';
import { encodeModifiedUtf8 } from './modified-utf8.js';

export class DataWriter {
  private readonly writer = new ByteWriter();

  byte(value: number): this {
    this.writer.u1(value);
    return this;
  }

  boolean(value: boolean): this {
    return this.byte(Number(value));
  }

  int(value: number): this {
    this.writer.u4(value >>> 0);
    return this;
  }

  long(value: bigint): this {
    const bits = BigInt.asUintN(64, value);
    return this.int(Number(bits >> 32n)).int(Number(bits & 0xffffffffn));
  }

  text(value: string): this {
    const encoded = encodeModifiedUtf8(value);
    if (encoded.length > 0xffff)
      fail('class-file-limit', 'a string is over the class file limit of 65535 encoded bytes');
    this.writer.u2(encoded.length).bytes(encoded);
    return this;
  }

  optionalText(value: string | undefined): this {
    return value === undefined ? this.boolean(false) : this.boolean(true).text(value);
  }

  bytes(value: Uint8Array): this {
    return this.int(value.length).raw(value);
  }

  raw(value: Uint8Array): this {
    this.writer.bytes(value);
    return this;
  }

  list<T>(items: readonly T[], write: (item: T) => unknown): this {
    this.int(items.length);
    for (const item of items) write(item);
    return this;
  }

  finish(): Buffer {
    return this.writer.finish();
  }
}
