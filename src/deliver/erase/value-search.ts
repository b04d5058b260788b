// Looks for many old values at once. All strings here have one character for each byte.
import { addTo } from '../../model/collections.js';
import { keyOf, type OldValue } from './old-values.js';

/** A shorter string, such as `id`, is often part of others by chance, so only an exact match counts for it. */
export const shortestPart = 6;

const filterSize = 1 << 16;

export class ValueSearch {
  private readonly byKey = new Map<string, OldValue>();
  private readonly byStart = new Map<string, { value: OldValue; spelling: string }[]>();
  /** Marks the hash of each value's start, so that most positions are ruled out without allocating a string. */
  private readonly filter = new Uint8Array(filterSize);

  constructor(readonly values: readonly OldValue[]) {
    for (const value of values) {
      this.byKey.set(keyOf(value), value);
      if (!isLongText(value)) continue;
      for (const spelling of new Set([value.stored, inUtf8(value.stored), inXml(inUtf8(value.stored))])) {
        addTo(this.byStart, spelling.slice(0, shortestPart), { value, spelling });
        this.filter[hashAt(spelling, 0)] = 1;
      }
    }
  }

  equalTo(constant: Pick<OldValue, 'isText' | 'stored'>): OldValue | undefined {
    return this.byKey.get(keyOf(constant));
  }

  /** The old strings of at least `shortestPart` bytes that occur anywhere in `content`. */
  partsOf(content: string): Set<OldValue> {
    const found = new Set<OldValue>();
    for (let at = 0; this.byStart.size > 0 && at + shortestPart <= content.length; at++) {
      if (!this.filter[hashAt(content, at)]) continue;
      for (const { value, spelling } of this.byStart.get(content.slice(at, at + shortestPart)) ?? []) {
        if (content.startsWith(spelling, at)) found.add(value);
      }
    }
    return found;
  }

  /**
   * The old strings in data that we do not parse. A short one counts only after its length, or delimited as a value in
   * XML or a properties file is.
   */
  inData(content: string): OldValue[] {
    const standsWhole = ({ stored }: OldValue): boolean => {
      const [length, tastyLength] = [String.fromCharCode(stored.length), String.fromCharCode(0x80 | stored.length)];
      // As written by `writeUTF`, in Scala 2's signature, and in Scala 3's TASTy.
      const binary = [`\0${length}`, `\x01${length}`, `\x01${tastyLength}`].map((prefix) => prefix + stored);
      return [...binary, `"${stored}"`, `>${stored}<`, `=${stored}\n`].some((form) => content.includes(form));
    };
    return [
      ...this.partsOf(content),
      ...this.values.filter((each) => each.isText && !isLongText(each) && standsWhole(each)),
    ];
  }
}

export function isLongText({ isText, stored }: OldValue): boolean {
  return isText && stored.length >= shortestPart;
}

function hashAt(text: string, start: number): number {
  let hash = 0;
  for (let at = start; at < start + shortestPart; at++) hash = (hash * 31 + text.charCodeAt(at)) | 0;
  return hash & (filterSize - 1);
}

/** Converts modified UTF-8, which stores a character above U+FFFF as two surrogates of three bytes each, to UTF-8. */
function inUtf8(stored: string): string {
  const unitOf = (bytes: string): string =>
    String.fromCharCode(0xd000 | ((bytes.charCodeAt(1) & 0x3f) << 6) | (bytes.charCodeAt(2) & 0x3f));
  return stored.replace(/(\xed[\xa0-\xaf].)(\xed[\xb0-\xbf].)/gs, (_, high: string, low: string) =>
    Buffer.from(unitOf(high) + unitOf(low)).toString('latin1'),
  );
}

function inXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
