// The values of a Java properties file.
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import { parseProperties } from '../../storage/files/properties.js';
import { valueSetOf, type ValueSet } from './value-set.js';

/** One escape. A line can be continued between the digits of a `\uXXXX`. */
const escape = /\\(?:u(?:(?:\\\n[ \t\f]*)*[0-9a-fA-F]){4}|[^])/g;

/** Spring Boot begins a new document at such a line, unless a comment stands beside it. To Java it is only a comment. */
const separator = /^[#!]---[ \t\f]*\n?$/;

export function readPropertiesValues(source: SourceText): ValueSet[] {
  const earlier: Map<string, string>[] = [];
  let values = new Map<string, string>();
  let lineStart = 0;
  /** The `#` or `!` that the line before begins with, if that is a comment. */
  let commentMark: string | undefined;
  for (const { text, key, value = '' } of parseProperties(source.text)) {
    const isSeparator = separator.test(text) && text[0] !== commentMark;
    commentMark = key === undefined && !isSeparator ? /\S/.exec(text)?.[0] : undefined;
    if (key !== undefined) {
      assertEscapes(text, lineStart, source);
      values.set(key, value);
    } else if (isSeparator && values.size > 0) {
      earlier.push(values);
      values = new Map();
    } else if (commentMark && values.size === 0) {
      // A comment before the first property of a document joins that document to the one before.
      values = earlier.pop() ?? values;
    }
    lineStart += text.length;
  }
  return [...earlier, values].filter(({ size }) => size > 0).map((each) => valueSetOf(each));
}

function assertEscapes(line: string, lineStart: number, source: SourceText): void {
  for (const { 0: found, index } of line.matchAll(escape)) {
    if (found !== '\\u') continue;
    const span = { source, start: lineStart + index, end: lineStart + index + 2 };
    failAt(span, 'syntax', '\\u takes four hexadecimal digits; write \\\\ for a backslash');
  }
}
