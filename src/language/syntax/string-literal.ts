// Character, string and text block literals (JLS 3.10.4 to 3.10.7).
import { lazyRegExp, memoized } from '../../model/collections.js';
import type { TemplatePart } from './expression.js';
import { failAt, type SourceText } from './source-text.js';
import { literalBraces, readInText, startsVariable, type Variables } from './variables.js';

const escapes: Readonly<Record<string, string>> = {
  b: '\b',
  s: ' ',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  '"': '"',
  "'": "'",
  '\\': '\\',
};
const unicodeEscape = /\\u+([0-9a-fA-F]{4})/y;

/**
 * A part of a literal. `raw` is a character as written. `cooked` is the result of an escape or variable, which is never
 * stripped as a text block's indentation.
 */
type Piece = { readonly raw: string } | { readonly cooked: TemplatePart };

/** The character at `offset` and the offset after it, with a Unicode escape translated (JLS 3.3). */
export function characterAt(text: string, offset: number): [character: string, end: number] {
  unicodeEscape.lastIndex = offset;
  const [whole, code] = (text[offset] === '\\' && unicodeEscape.exec(text)) || [];
  return whole
    ? [String.fromCharCode(parseInt(code ?? '', 16)), offset + whole.length]
    : [text.charAt(offset), offset + 1];
}

export function readQuoted(
  source: SourceText,
  start: number,
  variables?: Variables,
): { parts: TemplatePart[]; end: number } {
  const { text } = source;
  const isBlock = text.startsWith('"""', start);
  const quote = isBlock ? '"""' : text.charAt(start);
  const opening = isBlock ? /^"""[ \t\f]*(?:\r\n?|\n)/.exec(text.slice(start))?.[0] : quote;
  if (!opening) failAt({ source, start, end: start + 3 }, 'syntax', 'a text block begins with """ and a line break');

  const pieces: Piece[] = [];
  let offset = start + opening.length;
  while (!text.startsWith(quote, offset)) {
    const [character, next] = characterAt(text, offset);
    if (!character || (!isBlock && /[\r\n]/.test(character))) {
      failAt({ source, start, end: offset }, 'syntax', `this ${quote} is not closed on its line`);
    }
    if (character === quote) {
      failAt({ source, start: offset, end: next }, 'syntax', `Java reads this as a closing quote; write \\${quote}`);
    }
    if (variables && text.startsWith(literalBraces, offset)) {
      pieces.push({ cooked: '{{' });
      offset += literalBraces.length;
    } else if (variables && startsVariable(text, offset)) {
      const { part, end } = readInText(source, offset, variables);
      pieces.push({ cooked: part });
      offset = end;
    } else if (character === '\\') {
      const [cooked, end] = readEscape(source, offset, next, isBlock);
      pieces.push(cooked === undefined ? { raw: lineJoin } : { cooked });
      offset = end;
    } else {
      if (character !== '\r' || text[next] !== '\n') pieces.push({ raw: character === '\r' ? '\n' : character });
      offset = next;
    }
  }
  return { parts: isBlock ? stripIndent(pieces) : pieces.map(partOf), end: offset + quote.length };
}

/** A backslash at the end of a text block's line. */
const lineJoin = '\\\n';

function readEscape(source: SourceText, start: number, offset: number, isBlock: boolean): [string | undefined, number] {
  const { text } = source;
  // A backslash that follows a backslash begins no Unicode escape.
  const [letter, end] = text[offset] === '\\' && offset === start + 1 ? ['\\', offset + 1] : characterAt(text, offset);
  const octal = /^(?:[0-3][0-7]{0,2}|[4-7][0-7]?)/.exec(text.slice(offset, offset + 3))?.[0];
  if (octal) return [String.fromCharCode(parseInt(octal, 8)), offset + octal.length];
  if (isBlock && /[\r\n]/.test(letter)) return [undefined, text.startsWith('\r\n', offset) ? end + 1 : end];
  const advice = letter === 'u' ? '\\u takes four hexadecimal digits' : 'write \\\\ for a backslash';
  const message = `\\${letter} is not an escape in Java; ${advice}`;
  return [escapes[letter] ?? failAt({ source, start, end }, 'syntax', message), end];
}

function partOf(piece: Piece): TemplatePart {
  return 'raw' in piece ? piece.raw : piece.cooked;
}

/** JLS 3.10.6 */
function stripIndent(pieces: readonly Piece[]): TemplatePart[] {
  const lines: { pieces: Piece[]; ending: string }[] = [{ pieces: [], ending: '' }];
  for (const piece of pieces) {
    const line = lines.at(-1) ?? { pieces: [], ending: '' };
    if ('raw' in piece && piece.raw.endsWith('\n')) {
      if (piece.raw === lineJoin) line.pieces.push({ cooked: '' });
      else line.ending = '\n';
      lines.push({ pieces: [], ending: '' });
    } else line.pieces.push(piece);
  }
  const isContent = (piece: Piece): boolean => !('raw' in piece) || !/^[^\S\u00a0\u2007\u202f\ufeff]$/.test(piece.raw);
  const indent = lines.reduce((least, line, index) => {
    const first = line.pieces.findIndex(isContent);
    return Math.min(least, first >= 0 ? first : index === lines.length - 1 ? line.pieces.length : Infinity);
  }, Infinity);
  return lines.flatMap((line) => [
    ...line.pieces.slice(indent, line.pieces.findLastIndex(isContent) + 1).map(partOf),
    line.ending,
  ]);
}

const printedEscapes = new Map(Object.entries(escapes).map(([letter, character]) => [character, `\\${letter}`]));
/**
 * What is printed as an escape: quotes, backslashes, control and format characters (such as those that reverse text),
 * lone surrogates, and white space that could be mistaken for a plain space.
 */
const unprintable = lazyRegExp(String.raw`[\p{C}\p{Zl}\p{Zp}"'\\]|[^\S ]`, 'gu');

export function printQuoted(value: string, quote: '"' | "'"): string {
  if (/^[ !#-&(-[\]-~]*$/.test(value)) return quote + value + quote;
  const escaped = value.replace(unprintable(), (character) =>
    (character === '"' || character === "'") && character !== quote
      ? character
      : (printedEscapes.get(character) ?? unicodeEscapes(character)),
  );
  return quote + escaped + quote;
}

export const unicodeEscapes = memoized((text) =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
);
