// Finds where a text stops being JSON (RFC 8259). The errors of `JSON.parse` vary by runtime, and may lack an offset.
import type { SourceText, Span } from './source-text.js';

/** What may come next. */
type Expected = 'value' | 'item or ]' | 'item' | 'name or }' | 'name' | 'colon' | 'comma or end';

interface JsonFault {
  readonly span: Span;
  /** The message never quotes the text, which may hold secrets. */
  readonly message: string;
}

const space = /[ \t\n\r]*/y;
const plainValue = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
// eslint-disable-next-line no-control-regex -- JSON forbids just these in a string
const stringPart = /[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4}/y;

/** A name that stands twice in one object counts as a fault, since readers disagree on which value wins. */
export function jsonFaultIn(source: SourceText): JsonFault | undefined {
  const { text } = source;
  /** For each open object its names so far, and `undefined` for each open array. */
  const open: (Set<string> | undefined)[] = [];
  let [at, expected] = [0, 'value' as Expected];
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const isThere = pattern.test(text);
    if (isThere) at = pattern.lastIndex;
    return isThere;
  };
  const faultAt = (start: number, reason: string): JsonFault => ({
    span: { source, start, end: start + 1 },
    message: `this is not JSON: ${reason}`,
  });

  for (;;) {
    const previousEnd = at;
    skip(space);
    const [start, next, names] = [at, text.charAt(at), open.at(-1)];
    const closer = names ? '}' : ']';
    const wantsName = expected === 'name' || expected === 'name or }';
    const wantsValue = expected === 'value' || expected === 'item' || expected === 'item or ]';
    if (expected === 'comma or end' && open.length === 0)
      return next ? faultAt(at, adviceOn(next) ?? 'more text follows the value') : undefined;

    if (next === '"' && (wantsName || wantsValue)) {
      for (at++; skip(stringPart););
      if (text[at] !== '"') return faultAt(at, faultInString(text.charAt(at)));
      const name = wantsName ? (JSON.parse(text.slice(start, at + 1)) as string) : undefined;
      if (name !== undefined && names?.has(name))
        return { ...faultAt(start, ''), message: 'this name stands twice in one JSON object' };
      if (name !== undefined) names?.add(name);
      expected = wantsName ? 'colon' : 'comma or end';
    } else if (wantsValue && skip(plainValue)) {
      expected = 'comma or end';
      continue;
    } else if (wantsValue && (next === '{' || next === '[')) {
      open.push(next === '{' ? new Set() : undefined);
      expected = next === '{' ? 'name or }' : 'item or ]';
    } else if (next === ':' && expected === 'colon') expected = 'value';
    else if (next === ',' && expected === 'comma or end') expected = names ? 'name' : 'item';
    else if (next === closer && (expected === 'comma or end' || expected.endsWith(closer))) {
      open.pop();
      expected = 'comma or end';
    } else if (next === closer && (expected === 'name' || expected === 'item'))
      return faultAt(previousEnd - 1, `a comma cannot stand before ${closer}`);
    else if (!next) return faultAt(previousEnd, `the text ends before ${describe(expected, closer)}`);
    else return faultAt(at, adviceOn(next) ?? `expected ${describe(expected, closer)}`);
    // Past the punctuation, or the closing quote.
    at++;
  }
}

function describe(expected: Expected, closer: string): string {
  if (expected === 'comma or end') return `a comma or ${closer}`;
  if (expected === 'colon') return 'a colon';
  if (expected.startsWith('name')) return 'a name in double quotes';
  return 'a value: text in double quotes, a number, true, false, null, an object or an array';
}

function faultInString(character: string): string {
  if (character === '\\') return 'there is no such escape; write \\\\ for a backslash';
  return /^[\n\r]?$/.test(character)
    ? 'the string is not closed on its line'
    : 'a tab or other control character in a string must be escaped';
}

function adviceOn(character: string): string | undefined {
  if ('/#'.includes(character)) return 'JSON has no comments';
  if (`'“”„‘’`.includes(character)) return 'JSON takes only straight double quotes';
  return character === '\u00a0' ? 'this is a no-break space (U+00A0); JSON needs plain spaces' : undefined;
}
