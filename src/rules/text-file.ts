// Reads and decodes the text files that a user gives: rules, values and Java source.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { failAt, locate, type SourceText } from '../language/syntax/source-text.js';
import { fail, type Notices } from '../model/diagnostic.js';
import { describeBytes, limits } from '../model/limits.js';
import { reading } from '../storage/files/byte-source.js';

const zipSignature = 'PK\x03\x04';

/**
 * Reads UTF-8 or UTF-16, with or without a byte-order mark, and otherwise ISO 8859-1. Other code pages cannot be told
 * from ISO 8859-1, so that guess is reported. `latin1` makes it a note for properties files, which often use it.
 */
export function readTextFile(file: string, notices: Notices, latin1: 'note' | 'warn' = 'warn'): SourceText {
  const bytes = reading(file, () => readStart(file));
  if (bytes.toString('latin1', 0, zipSignature.length) === zipSignature)
    fail('unreadable-input', 'this is an archive, and not text; are the arguments in the wrong order?', {
      source: file,
    });
  if (bytes.length > limits.textFileBytes) {
    const limit = describeBytes(limits.textFileBytes);
    fail('limit-exceeded', `the file is larger than the limit of ${limit} for text`, { source: file });
  }
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const isUtf16 = isBigEndian || (first === 0xff && second === 0xfe) || second === 0;
  if (isUtf16 && bytes.length % 2 !== 0)
    fail('unreadable-input', 'the file begins like UTF-16 but is cut short', { source: file });
  const encoding = isUtf16 ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = (isBigEndian ? bytes.swap16() : bytes)
    .toString(encoding)
    .replace(/^\ufeff+/, '')
    .replace(/\r\n?/g, '\n');
  if (text.includes('\0'))
    fail('unreadable-input', 'this is not text in UTF-8, UTF-16 or ISO 8859-1', { source: file });

  const source = { text, file };
  if (encoding !== 'latin1') return source;
  const start = text.search(/[\x80-\xff]/);
  const firstNonAscii = { source, start, end: start + 1 };
  // Pairs such as Ã© are UTF-8 (for é), so a file with those and with invalid bytes mixes two encodings.
  if (/[\x80-\x9f]|[\xc2\xc3][\xa0-\xbf]/.test(text) || text.startsWith('\xef\xbb\xbf')) {
    const what = /[\x91-\x94]/.test(text) ? ', such as the curly quotes of Windows-1252' : '';
    const message = `the file has bytes that are neither UTF-8 nor ISO 8859-1${what}; save it as UTF-8`;
    failAt(firstNonAscii, 'unreadable-input', message);
  }
  notices[latin1]('unverified', 'the file is not UTF-8, and was read as ISO 8859-1', {
    location: locate(firstNonAscii),
  });
  return source;
}

/** Stops one byte past the limit, because a pipe or a device has no size that could be checked first. */
function readStart(file: string): Buffer {
  const buffer = Buffer.allocUnsafe(limits.textFileBytes + 1);
  const descriptor = openSync(file, 'r');
  try {
    for (let length = 0; length < buffer.length;) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    return buffer;
  } finally {
    closeSync(descriptor);
  }
}
