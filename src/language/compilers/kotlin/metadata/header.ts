// The elements of `@kotlin.Metadata`, and the messages that `d1` and `d2` hold.
import {
  elementValue,
  itemsOf,
  withElement,
  type Annotation,
  type Element,
  type Value,
} from '../../../../model/annotation.js';
import type { ClassModel } from '../../../../model/class-model.js';
import { Message } from './message.js';
import { StringTable } from './string-table.js';

export const metadataType = 'kotlin.Metadata';

const kinds = [undefined, 'class', 'file-facade', 'synthetic', 'multi-file-facade', 'multi-file-part'] as const;
export type MetadataKind = NonNullable<(typeof kinds)[number]>;

export const newestKnownVersion = [2, 4] as const;

/** The first character of `d1`. It says that each of the other characters is one byte. */
const bytesMarker = '\0';
const longestConstant = 0xffff;

export interface Payload {
  readonly strings: StringTable;
  /** A `Class`, a `Package`, or the `Function` of a lambda. */
  readonly root: Message;
}

export function metadataAnnotationOf(model: ClassModel): Annotation | undefined {
  return model.annotations.get(undefined)?.find(({ annotation }) => annotation.type === metadataType)?.annotation;
}

export function kindOf(metadata: Annotation): MetadataKind | undefined {
  return kinds[numbersOf(metadata, 'k')[0] ?? 1];
}

export function versionOf(metadata: Annotation): number[] {
  return numbersOf(metadata, 'mv');
}

export function isAtLeast(version: readonly number[], wantedMajor: number, wantedMinor: number): boolean {
  const [major = 0, minor = 0] = version;
  return major > wantedMajor || (major === wantedMajor && minor >= wantedMinor);
}

export function isKnownVersion(version: readonly number[]): boolean {
  return isAtLeast(version, 1, 1) && !isAtLeast(version, newestKnownVersion[0], newestKnownVersion[1] + 1);
}

export function stringsOf(metadata: Annotation, name: string): string[] {
  return itemsOf(elementValue(metadata, name)).flatMap((item) => (item.kind === 'string' ? item.value : []));
}

/** Throws if the metadata is damaged. Each call returns new messages, which the caller may change. */
export function decodePayload(metadata: Annotation): Payload {
  const text = stringsOf(metadata, 'd1').join('');
  if (!text.startsWith(bytesMarker) || /[\u0100-\uffff]/.test(text)) throw new Error('d1 does not hold bytes');
  const [table, root] = Message.decodePair(Buffer.from(text.slice(1), 'latin1'));
  return { strings: new StringTable(table, stringsOf(metadata, 'd2')), root };
}

export function withPayload(metadata: Annotation, { strings, root }: Payload): Annotation {
  const text = bytesMarker + Buffer.from(Message.encodePair(strings.message, root)).toString('latin1');
  const d1 = constantsOf(text).map((value): Value => ({ kind: 'string', value }));
  const withD1 = withElement(metadata, 'd1', { kind: 'array', items: d1 });
  return withElement(withD1, 'd2', { kind: 'array', items: strings.values() });
}

/** The metadata for a public synthetic class, such as `DefaultImpls`, of the class whose metadata is `beside`. */
export function syntheticClassMetadata(beside: Annotation): Annotation {
  const [flags = 0] = numbersOf(beside, 'xi');
  // From 2.4 on, these bits hold the visibility of such a class.
  const visibility = isAtLeast(versionOf(beside), 2, 4) ? 3 << 8 : 0;
  const int = (name: string, value: number): Element => ({ name, value: { kind: 'int', value } });
  const version = beside.elements.filter(({ name }) => name === 'mv');
  const elements = [...version, int('k', kinds.indexOf('synthetic')), int('xi', flags | visibility)];
  return { type: metadataType, elements };
}

/** Splits where kotlinc does: as soon as another character of two bytes might not fit in a constant (JVMS 4.4.7). */
function constantsOf(text: string): string[] {
  const constants = [];
  let [start, size] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    size += code > 0 && code < 0x80 ? 1 : 2;
    if (size < longestConstant - 1 && at < text.length - 1) continue;
    constants.push(text.slice(start, at + 1));
    [start, size] = [at + 1, 0];
  }
  return constants;
}

function numbersOf(metadata: Annotation, name: string): number[] {
  return itemsOf(elementValue(metadata, name)).flatMap((item) => (item.kind === 'int' ? item.value : []));
}
