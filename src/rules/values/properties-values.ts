// The values of a Java properties file.
import { failAt, locate, type SourceText } from '../../language/syntax/source-text.js';
import type { Notices } from '../../model/diagnostic.js';
import { parseProperties } from '../../storage/files/properties.js';
import { valueSetOf, type ValueSet } from './value-set.js';

/** One escape. A line can be continued between the digits of a `\uXXXX`. */
const escape = /\\(?:u(?:(?:\\\n[ \t\f]*)*[0-9a-fA-F]){4}|[^])/g;

/** Spring Boot begins a new document at such a line, unless a comment stands beside it. To Java it is only a comment. */
const separator = /^[#!]---[ \t\f]*\n?$/;

/** `hasSeparator` is also set where comments have kept all separators from counting. */
export function readPropertiesValues(
  source: SourceText,
  notices: Notices,
): { documents: ValueSet[]; hasSeparator: boolean } {
  const earlier: Map<string, string>[] = [];
  let values = new Map<string, string>();
  let lineStart = 0;
  /** The `#` or `!` that the line before begins with, if that is a comment. */
  let commentMark: string | undefined;
  /** Where the last separator is, and the document that was being read there. */
  let last: { start: number; before: Map<string, string> | undefined } | undefined;
  for (const { text, key, value = '' } of parseProperties(source.text)) {
    if (separator.test(text)) last = { start: lineStart, before: values.size > 0 ? values : earlier.at(-1) };
    const isSeparator = separator.test(text) && text[0] !== commentMark;
    commentMark = key === undefined && !isSeparator ? /\S/.exec(text)?.[0] : undefined;
    if (key !== undefined) {
      assertEscapes(text, lineStart, source);
      values.set(key, value);
      if (last?.before === values && key.startsWith('spring.config.activate.')) {
        const message =
          'Spring Boot ignores this line because of the comment next to it, so the condition below also holds for the values above';
        notices.warn('unverified', message, { location: locate({ source, start: last.start, end: last.start + 4 }) });
      }
    } else if (isSeparator && values.size > 0) {
      earlier.push(values);
      values = new Map();
    } else if (commentMark && values.size === 0) {
      // A comment before the first property of a document joins that document to the one before.
      values = earlier.pop() ?? values;
    }
    lineStart += text.length;
  }
  const documents = [...earlier, values].filter(({ size }) => size > 0).map((each) => valueSetOf(each));
  return { documents, hasSeparator: last !== undefined };
}

function assertEscapes(line: string, lineStart: number, source: SourceText): void {
  for (const { 0: found, index } of line.matchAll(escape)) {
    if (found !== '\\u') continue;
    const span = { source, start: lineStart + index, end: lineStart + index + 2 };
    failAt(span, 'syntax', '\\u takes four hexadecimal digits; write \\\\ for a backslash');
  }
}
