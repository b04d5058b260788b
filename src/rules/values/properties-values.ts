// The values of a Java properties file, as `java.util.Properties.load` reads them.
import { parseLines } from 'dot-properties';
import { failAt, type SourceText } from '../../language/syntax/source-text.js';

export function readPropertiesValues(source: SourceText): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of logicalLines(source)) {
    for (const escape of line.text.matchAll(/\\(?:u[0-9a-fA-F]{4}|[^])/g)) {
      // `Properties.load` throws on this, and the parser would drop the backslash.
      if (escape[0] !== '\\u') continue;
      const span = { source: line, start: escape.index, end: escape.index + 2 };
      failAt(span, 'syntax', '\\u takes four hexadecimal digits; write \\\\ for a backslash');
    }
    for (const pair of parseLines(line.text)) if (Array.isArray(pair)) values.set(pair[0] ?? '', pair[1] ?? '');
  }
  return values;
}

/** Joins continued lines and leaves out comments. Java does so before it reads escapes, and the parser does not. */
function* logicalLines(source: SourceText): Generator<SourceText> {
  let text = '';
  /** Where each part begins: in `text`, and in the file. */
  let parts: { inLine: number; inFile: number }[] = [];
  for (const { 0: whole, 1: content = '', index } of source.text.matchAll(/[ \t\f]*([^\n]*)\n?/g)) {
    if (text === '' && /^(?:[#!]|$)/.test(content)) continue;
    parts.push({ inLine: text.length, inFile: index + whole.indexOf(content) });
    const isContinued = trailingBackslashes(content) % 2 === 1;
    text += isContinued ? content.slice(0, -1) : content;
    // The last match is the empty one at the end of the file, which ends any continuation.
    if (isContinued) continue;
    const starts = parts;
    const offsetOf = (offset: number): number => {
      const { inLine = 0, inFile = 0 } = starts.findLast((part) => part.inLine <= offset) ?? {};
      return inFile + offset - inLine;
    };
    yield { text, host: { source, offsetOf } };
    [text, parts] = ['', []];
  }
}

function trailingBackslashes(text: string): number {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count;
}
