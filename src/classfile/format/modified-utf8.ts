// The text encoding of class files (JVMS 4.4.7) and of `java.io.DataOutput`.
import { MUtf8Decoder, MUtf8Encoder } from 'mutf-8';

const decoder = new MUtf8Decoder('mutf-8', { fatal: true, ignoreBOM: true });
const encoder = new MUtf8Encoder();

/** Undefined if the bytes are not in this encoding. */
export function decodeModifiedUtf8(bytes: Buffer): string | undefined {
  if (bytes.every((byte) => byte < 0x80)) return bytes.toString('latin1');
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function encodeModifiedUtf8(text: string): Buffer {
  return /^[ -~]*$/.test(text) ? Buffer.from(text, 'latin1') : Buffer.from(encoder.encode(text));
}
