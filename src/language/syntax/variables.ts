// `{{name}}` and `{{name:default}}` in rules.
import type { TextPart } from '../../model/annotation.js';
import { textOfPart } from '../../model/deferred.js';
import { failIfAny, fault, type Fault } from '../../model/diagnostic.js';
import { describeCount, limits } from '../../model/limits.js';
import { nearest } from '../../model/suggest.js';
import { failAt, locate, type SourceText } from './source-text.js';

export interface Variables {
  readonly values: ReadonlyMap<string, string>;
  /** The names that the rules have asked for so far, defined or not. */
  readonly asked: Set<string>;
  /** The variables that get their values only when a JVM starts with the agent. */
  readonly deferred: ReadonlySet<string>;
  /** Set while reading text that gives new values. Only such text may use deferred variables. */
  readonly mayDefer?: boolean;
  /** The total length of the values that have been filled in so far. */
  readonly filled: { characters: number };
  /** As on Windows, where `{{env.PATH}}` finds `Path`. */
  readonly environmentIgnoresCase?: boolean;
  /** If this is given, undefined variables are collected here by offset instead of being thrown at once. */
  readonly undefinedAt?: Map<number, Fault>;
}

/** The escape for a literal `{{` that does not begin a variable. */
export const literalBraces = '\\{{';

/**
 * Matches `{{name}}` and `{{name:default}}`. A default may contain pairs of braces, as in `{{path:/{id}}}` or
 * `{{a:${x}}}`.
 */
export const reference = /\{\{ *([\p{L}\p{N}_][\p{L}\p{N}_.\-[\]]*) *(?::((?:[^{}\n]|\{[^{}\n]*\})*))?\}\}/uy;

/** The names of the variables that a text refers to. */
export function variableNamesIn(text: string): string[] {
  // In a Java string, the second backslash of a pair does not escape the braces after it.
  const references = text.replace(/\\(?:\\|\{\{)/g, '').matchAll(new RegExp(reference.source, 'gu'));
  return Array.from(references, ([, name = '']) => name);
}

/** The value of the variable at `offset`, and where its reference ends. */
export function readVariable(
  source: SourceText,
  offset: number,
  variables: Variables,
): { value: TextPart; end: number } {
  reference.lastIndex = offset;
  const [whole, name = '', fallback] = reference.exec(source.text) ?? [];
  if (whole === undefined) {
    const advice = `write {{name}} or {{name:default}}, or ${literalBraces} for two braces`;
    failAt({ source, start: offset, end: offset + 2 }, 'syntax', `this is not a variable: ${advice}`);
  }
  const end = offset + whole.length;
  variables.asked.add(name);
  const value = valueOf(name, variables) ?? fallback;
  if ((variables.filled.characters += value?.length ?? 0) > limits.expandedCharacters) {
    const message = `variables fill in more than the limit of ${describeCount(limits.expandedCharacters)} characters`;
    failAt({ source, start: offset, end }, 'limit-exceeded', message);
  }
  if (variables.deferred.has(name)) {
    if (variables.mayDefer) return { value: { name, fallback: value }, end };
    const message = `{{${name}}} is deferred, so it can stand only in a new value; all else is decided when the agent is made`;
    failAt({ source, start: offset, end }, 'unsupported', message);
  }
  if (value !== undefined) return { value, end };
  const near = variables.values.has(`${name}[0]`) ? `${name}[0]` : nearest(name, variables.values.keys());
  const define = name.startsWith('env.')
    ? `set ${name.slice(4)} in the environment`
    : `pass -D ${name}=VALUE or --properties`;
  const advice = near ? `did you mean \`${near}\`?` : `${define}, or give a default: {{${name}:DEFAULT}}`;
  const missing = fault('undefined-variable', `the variable \`${name}\` is not defined; ${advice}`, {
    location: locate({ source, start: offset, end }),
  });
  if (!variables.undefinedAt) failIfAny([missing]);
  variables.undefinedAt?.set(offset, missing);
  return { value: '', end };
}

function valueOf(name: string, { values, environmentIgnoresCase }: Variables): string | undefined {
  if (!environmentIgnoresCase || !name.startsWith('env.')) return values.get(name);
  // The last one, because given values are added after the environment's and win over them.
  return [...values].findLast(([each]) => each.toUpperCase() === name.toUpperCase())?.[1];
}

/** Of three or more braces in a row, the last two begin the variable: `{{{a}}, "b"}` is an array. */
export function startsVariable(text: string, offset: number): boolean {
  return text.startsWith('{{', offset) && text[offset + 2] !== '{';
}

/** A stretch of text as it was written, which begins at `start` in the source; or the value of a variable. */
export type TextPiece = { readonly text: string; readonly start: number } | { readonly value: TextPart };

/** Splits text that is not Java at its variables, and fills those in. Escaped braces count as a value. */
export function piecesOf(source: SourceText, variables: Variables | undefined): TextPiece[] {
  const { text } = source;
  const pieces: TextPiece[] = [];
  let start = 0;
  for (let offset = 0; variables && offset < text.length;) {
    const isEscape = text.startsWith(literalBraces, offset);
    if (!isEscape && !startsVariable(text, offset)) {
      offset++;
      continue;
    }
    const { value, end } = isEscape
      ? { value: '{{', end: offset + literalBraces.length }
      : readVariable(source, offset, variables);
    pieces.push({ text: text.slice(start, offset), start }, { value });
    start = offset = end;
  }
  return [...pieces, { text: text.slice(start), start }];
}

/** Fills in the variables of text that is not Java. `quote` keeps a value from being read as that text's syntax. */
export function fillVariables(source: SourceText, variables?: Variables, quote = (value: string) => value): string {
  return piecesOf(source, variables)
    .map((piece) => ('text' in piece ? piece.text : quote(textOfPart(piece.value))))
    .join('');
}
