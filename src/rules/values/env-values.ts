// The values of a `.env` file. The format has no specification, so a line that tools read differently is refused.
import { failAt, type SourceText } from '../../language/syntax/source-text.js';

const blankOrComment = /\s+|#[^\n]*/y;
const assignment = /(?:export[ \t]+)?([\w.-]+)[ \t]*=([ \t]*)("[^"]*"|'[^']*'|`[^`]*`|[^\n#]*)([^\n]*)/y;

export function readEnvValues(source: SourceText): Map<string, string> {
  const values = new Map<string, string>();
  for (let start = 0; start < source.text.length;) {
    blankOrComment.lastIndex = assignment.lastIndex = start;
    if (blankOrComment.test(source.text)) {
      start = blankOrComment.lastIndex;
      continue;
    }
    const [whole, name = '', gap = '', value = '', rest = ''] = assignment.exec(source.text) ?? [];
    const doubt = whole === undefined ? 'expected NAME=value or a # comment' : doubtAbout(gap, value, rest);
    if (doubt) failAt({ source, start, end: start + (whole?.length ?? 1) }, 'syntax', doubt);
    values.set(name, unquoted(value));
    start = assignment.lastIndex;
  }
  return values;
}

function unquoted(value: string): string {
  if (value.startsWith('"')) return value.slice(1, -1).replaceAll('\\n', '\n');
  return /^['`]/.test(value) ? value.slice(1, -1) : value.trimEnd();
}

/** Why an assignment is refused, if it is. `gap` is the white space before the value, and `rest` the line after it. */
function doubtAbout(gap: string, value: string, rest: string): string | undefined {
  const quote = /^["'`]/.exec(value)?.[0];
  if (quote === undefined) {
    const touchesHash = rest !== '' && !/[ \t]$/.test(gap + value);
    return touchesHash ? 'this # could begin a comment; put the value in quotes, or a space before the #' : undefined;
  }
  if (value.length === 1 || !value.endsWith(quote)) return `the quote ${quote} is not closed`;
  if (quote === '"' && /\\[^n]/.test(value))
    return 'in double quotes, the only escape is \\n; in single quotes, " and \\ stay as they are';
  return /^[ \t]*(?:#|$)/.test(rest) ? undefined : 'only a # comment can follow the closing quote';
}
