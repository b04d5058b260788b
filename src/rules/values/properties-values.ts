// The values of a Java properties file.
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import { parseProperties } from '../../storage/files/properties.js';

/** One escape. A line can be continued between the digits of a `\uXXXX`. */
const escape = /\\(?:u(?:(?:\\\n[ \t\f]*)*[0-9a-fA-F]){4}|[^])/g;

export function readPropertiesValues(source: SourceText): Map<string, string> {
  const values = new Map<string, string>();
  let lineStart = 0;
  for (const { text, key, value = '' } of parseProperties(source.text)) {
    if (key !== undefined) {
      for (const { 0: found, index } of text.matchAll(escape)) {
        if (found !== '\\u') continue;
        const span = { source, start: lineStart + index, end: lineStart + index + 2 };
        failAt(span, 'syntax', '\\u takes four hexadecimal digits; write \\\\ for a backslash');
      }
      values.set(key, value);
    }
    lineStart += text.length;
  }
  return values;
}
