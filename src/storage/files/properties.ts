// Parses a Java properties file as `java.util.Properties.load` does.

/** A logical line: a property with its continuation lines, a comment, or a blank line. */
export interface PropertiesLine {
  /** As it is written, with the line breaks. The texts of all lines add up to the file. */
  readonly text: string;
  /** Absent for comments and blank lines. */
  readonly key?: string;
  readonly value?: string;
}

/** A `\u` without four hexadecimal digits, on which Java throws, is read as `u`. */
export function* parseProperties(file: string): Generator<PropertiesLine> {
  let [text, joined] = ['', ''];
  for (const { 0: physical, index } of file.matchAll(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g)) {
    const part = physical.replace(/^[ \t\f]+|[\r\n]/g, '');
    text += physical;
    if (joined === '' && /^(?:[#!]|$)/.test(part)) yield { text };
    else {
      const isContinued = part.replaceAll('\\\\', '').endsWith('\\');
      joined += isContinued ? part.slice(0, -1) : part;
      if (isContinued && index + physical.length < file.length) continue;
      const keyEnd = joined.replace(/\\[^]/g, '__').search(/[=: \t\f]|$/);
      const value = joined.slice(keyEnd).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '');
      yield { text, key: unescaped(joined.slice(0, keyEnd)), value: unescaped(value) };
    }
    [text, joined] = ['', ''];
  }
}

const controlCharacters: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|[^])/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (controlCharacters[code] ?? code),
  );
}
