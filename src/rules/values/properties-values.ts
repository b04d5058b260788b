// The values of a Java properties file.
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import { parseProperties } from '../../storage/files/properties.js';
import { valueSetOf, type ValueSet } from './value-set.js';

/** One escape. A line can be continued between the digits of a `\uXXXX`. */
const escape = /\\(?:u(?:(?:\\\n[ \t\f]*)*[0-9a-fA-F]){4}|[^])/g;

/**
 * Spring Boot begins a new document at a line `#---` or `!---`, unless that continues a comment with the same first
 * character. To Java, such a line is only a comment.
 */
export function readPropertiesValues(source: SourceText): ValueSet[] {
  const documents = [new Map<string, string>()];
  let lineStart = 0;
  /** The `#` or `!` of the last comment, if no property has come since. */
  let commentMark: string | undefined;
  for (const { text, key, value = '' } of parseProperties(source.text)) {
    if (key !== undefined) {
      for (const { 0: found, index } of text.matchAll(escape)) {
        if (found !== '\\u') continue;
        const span = { source, start: lineStart + index, end: lineStart + index + 2 };
        failAt(span, 'syntax', '\\u takes four hexadecimal digits; write \\\\ for a backslash');
      }
      documents.at(-1)?.set(key, value);
      commentMark = undefined;
    } else if (/^[#!]---[ \t\f]*\n?$/.test(text) && text[0] !== commentMark) documents.push(new Map());
    else commentMark = /\S/.exec(text)?.[0] ?? commentMark;
    lineStart += text.length;
  }
  return documents.filter(({ size }) => size > 0).map((values) => valueSetOf(values));
}
