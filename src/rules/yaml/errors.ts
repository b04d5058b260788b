// The syntax errors of a YAML document, in words that say how to fix them.
import { isNode, type Document, type YAMLError } from 'yaml';
import { locate, type SourceText, type Span } from '../../language/syntax/source-text.js';

/** The one character that an error points at. `at` is an offset in the text, or a node. */
export function spanAt(source: SourceText, at: unknown): Span {
  const start = typeof at === 'number' ? at : isNode(at) ? (at.range?.[0] ?? 0) : 0;
  return { source, start, end: start + 1 };
}

/** An unknown tag counts as an error, because `!text` would otherwise be dropped from the value. */
export function errorsOf({ errors, warnings }: Document): YAMLError[] {
  return [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
}

export function adviceFor({ code, message, pos: [start] }: YAMLError, source: SourceText): string {
  const { lineText } = locate({ source, start, end: start });
  if (code === 'TAB_AS_INDENT' || /^[ -]*\t/.test(lineText))
    return 'this line is indented with a tab; YAML needs spaces';
  if (code === 'BAD_SCALAR_START' && source.text[start] === '@') {
    return 'YAML does not let a value begin with @; put it in single quotes, as in \'@Name("text")\'';
  }
  if (lineText.includes('\u00a0')) return 'this line has a no-break space (U+00A0); YAML needs plain spaces';
  if (/[“”‘’]/.test(lineText)) return `this line has curly quotes; use the straight ' and " (${message})`;
  return code === 'BAD_DQ_ESCAPE' ? `${message}; in single quotes, a backslash stays a backslash` : message;
}
