// A Java properties file that is changed line by line, so that all other lines keep their bytes.

/** New values by key; undefined deletes the key. */
export type PropertyChanges = ReadonlyMap<string, string | undefined>;

interface Line {
  /** With its continuations and its line break. */
  readonly text: string;
  /** Absent for comments and blank lines. */
  readonly key?: string;
  readonly value?: string;
}

export function readProperties(content: Buffer): Map<string, string> {
  return new Map(linesOf(content).flatMap(({ key, value = '' }) => (key === undefined ? [] : [[key, value]])));
}

/** A new key goes before the first greater one, which keeps a sorted file sorted. */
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
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${key.replace(/[^!-~]|[\\=:#!]/g, escape)}=${value.replace(/[^!-~]|\\/g, escape)}`;
}

/** Follows `java.util.Properties.load(InputStream)`. */
function linesOf(content: Buffer): Line[] {
  const lines: Line[] = [];
  let [text, joined] = ['', ''];
  const physicalLines = content.toString('latin1').match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  for (const [index, physical] of physicalLines.entries()) {
    const part = physical.replace(/^[ \t\f]+|[\r\n]/g, '');
    if (text === '' && /^(?:[#!]|$)/.test(part)) {
      lines.push({ text: physical });
      continue;
    }
    const isContinued = part.replaceAll('\\\\', '').endsWith('\\');
    text += physical;
    joined += isContinued ? part.slice(0, -1) : part;
    if (isContinued && index < physicalLines.length - 1) continue;
    const keyEnd = joined.replace(/\\[^]/g, '__').search(/[=: \t\f]|$/);
    const value = joined.slice(keyEnd).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '');
    lines.push({ text, key: unescaped(joined.slice(0, keyEnd)), value: unescaped(value) });
    [text, joined] = ['', ''];
  }
  return lines;
}

const controlCharacters: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|[^])/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (controlCharacters[code] ?? code),
  );
}
