// A Java properties file that is changed line by line, so that all other lines keep their bytes.
import { unicodeEscapes } from '../../../language/syntax/string-literal.js';
import { parseProperties, type PropertiesLine } from '../../../storage/files/properties.js';

/** New values by key; undefined deletes the key. */
export type PropertyChanges = ReadonlyMap<string, string | undefined>;

export function readProperties(content: Buffer): Map<string, string> {
  return new Map(linesOf(content).flatMap(({ key, value = '' }) => (key === undefined ? [] : [[key, value]])));
}

/** A new key is inserted before the first key that sorts after it, so a sorted file stays sorted. */
export function withProperties(content: Buffer, changes: PropertyChanges): Buffer {
  const lineBreak = content.includes('\r\n') ? '\r\n' : '\n';
  const lines = linesOf(content).filter(({ key }) => key === undefined || !changes.has(key));
  for (const [key, value] of changes) {
    if (value === undefined) continue;
    const next = lines.findIndex((line) => line.key !== undefined && line.key > key);
    lines.splice(next < 0 ? lines.length : next, 0, { key, text: printProperty(key, value) + lineBreak });
  }
  return Buffer.from(lines.map(({ text }) => (/[\r\n]$/.test(text) ? text : text + lineBreak)).join(''), 'latin1');
}

export function printProperty(key: string, value: string): string {
  return `${key.replace(/[^!-~]|[\\=:#!]/g, unicodeEscapes)}=${value.replace(/[^!-~]|\\/g, unicodeEscapes)}`;
}

/** Spring reads these files with `Properties.load(InputStream)`, which takes them as ISO 8859-1. */
function linesOf(content: Buffer): PropertiesLine[] {
  return [...parseProperties(content.toString('latin1'))];
}
