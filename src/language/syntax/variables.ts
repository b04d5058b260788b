// `{{name}}` and `{{name:default}}` in rules.
import type { TextPart } from '../../model/annotation.js';
import { cached, lazyRegExp, once } from '../../model/collections.js';
import { textOfPart } from '../../model/deferred.js';
import { failIfAny, fault, type Fault } from '../../model/diagnostic.js';
import { describeCount, limits } from '../../model/limits.js';
import { otherSpellingOf } from '../../model/property-names.js';
import { nearest } from '../../model/suggest.js';
import { defaultAndEnd, readDeclarationReference, startsDeclarationReference } from './declaration-reference.js';
import { isReference, type DeclarationReference, type LoneVariable, type TemplatePart } from './expression.js';
import { failAt, locate, textOf, type SourceText, type Span } from './source-text.js';

export interface Variables {
  /** Each value is a function, because one from a folder is read only if a rule asks for it. */
  readonly values: ReadonlyMap<string, () => string>;
  /** For each list, the names in `values` of its items. A gap is an item that is missing, or is a map or a list. */
  readonly lists: ReadonlyMap<string, readonly (string | undefined)[]>;
  /** The names that the rules have asked for so far, defined or not. */
  readonly asked: Set<string>;
  /** Those of `asked` that were needed as one value, and have none. */
  readonly unanswered: Set<string>;
  /** The variables that get their values only when a JVM starts with the agent. */
  readonly deferred: ReadonlySet<string>;
  /** The total length of the values that have been filled in so far. */
  readonly filled: { characters: number };
  /** As on Windows, where `{{env.PATH}}` finds `Path`. */
  readonly environmentIgnoresCase?: boolean;
  /** If this is given, undefined variables are collected here by offset instead of being thrown at once. */
  readonly undefinedAt?: Map<number, Fault> | undefined;
  /**
   * Given while reading text with new values, and collects its references to the declaration by offset. Only such text
   * may have those, or deferred variables.
   */
  readonly referencesAt?: Map<number, DeclarationReference> | undefined;
}

/** The escape for a literal `{{` that does not begin a variable. */
export const literalBraces = '\\{{';

/** Matches `{{name}}` and `{{name:default}}`. */
export const variablePattern = lazyRegExp(
  String.raw`\{\{ *([\p{L}\p{N}_][\p{L}\p{N}_.\-[\]]*) *${defaultAndEnd}`,
  'uy',
);

/** The names of the variables that a text refers to. */
export function variableNamesIn(text: string): string[] {
  // In a Java string, the second backslash of a pair does not escape the braces after it.
  const uses = text.replace(/\\(?:\\|\{\{)/g, '').matchAll(new RegExp(variablePattern().source, 'gu'));
  return Array.from(uses, ([, name = '']) => name);
}

interface VariableUse {
  readonly name: string;
  readonly fallback: string | undefined;
  readonly span: Span;
}

/** What the `{{...}}` at `offset` stands for within a text, and where it ends. */
export function readInText(
  source: SourceText,
  offset: number,
  variables: Variables,
): { part: TemplatePart; end: number } {
  const use = readBraces(source, offset, variables);
  return { part: isReference(use) ? use : singleValueOf(use, variables), end: use.span.end };
}

/** The same for a `{{...}}` that stands alone as a value, where a variable can also be a list. */
export function readAlone(
  source: SourceText,
  offset: number,
  variables: Variables,
): { value: LoneVariable | DeclarationReference; end: number } {
  const use = readBraces(source, offset, variables);
  const { end } = use.span;
  if (isReference(use)) return { value: use, end };
  const itemNames = variables.deferred.has(use.name) ? undefined : variables.lists.get(use.name);
  if (!itemNames) {
    const single = singleValueOf(use, variables);
    return { value: { items: undefined, single: () => single }, end };
  }
  // Only the element's type tells which of the two is needed, so neither may fail before it is asked for.
  const items = once(() => itemNames.map((name, index) => itemOf(use, name, index, variables)));
  const single = once(() => singleValueOf(use, { ...variables, undefinedAt: undefined }));
  return { value: { items, single }, end };
}

function readBraces(source: SourceText, start: number, variables: Variables): VariableUse | DeclarationReference {
  if (startsDeclarationReference(source.text, start)) {
    const { referencesAt } = variables;
    const reference = readDeclarationReference(source, start);
    if (referencesAt) return cached(referencesAt, start, () => reference);
    const message = `${textOf(reference.span)} can stand only in a new value of \`set\`, \`add\`, \`replace\` or \`substitute\``;
    failAt(reference.span, 'syntax', message);
  }
  variablePattern().lastIndex = start;
  const [whole, name = '', fallback] = variablePattern().exec(source.text) ?? [];
  if (whole === undefined) {
    const advice = `write {{name}} or {{name:default}}, or ${literalBraces} for two braces`;
    const hasFilter = /^[^}]*\|/.test(source.text.slice(start));
    const message = `this is not a variable: ${advice}${hasFilter ? '; only {{.name}} and {{@Type.element}} take filters' : ''}`;
    failAt({ source, start, end: start + 2 }, 'syntax', message);
  }
  variables.asked.add(name);
  return { name, fallback, span: { source, start, end: start + whole.length } };
}

function singleValueOf(use: VariableUse, variables: Variables): TextPart {
  const { name, fallback, span } = use;
  const given = valueOf(name, variables);
  if (given === undefined) variables.unanswered.add(name);
  const value = given ?? fallback;
  countCharacters(value ?? '', span, variables);
  if (variables.deferred.has(name)) {
    if (variables.referencesAt) return { name, fallback: value };
    const message = `{{${name}}} is deferred, so it can stand only in a new value; all else is decided when the agent is made`;
    failAt(span, 'unsupported', message);
  }
  if (value !== undefined) return value;
  const missing = fault('undefined-variable', undefinedMessage(name, variables), { location: locate(span) });
  if (!variables.undefinedAt) failIfAny([missing]);
  variables.undefinedAt?.set(span.start, missing);
  return '';
}

function itemOf(
  { name, span }: VariableUse,
  itemName: string | undefined,
  index: number,
  variables: Variables,
): string {
  const value = itemName === undefined ? undefined : variables.values.get(itemName)?.();
  if (itemName === undefined || value === undefined)
    failAt(
      span,
      'wrong-type',
      `the list \`${name}\` cannot fill an array, since \`${name}[${index}]\` is missing, or is not one value`,
    );
  variables.asked.add(itemName);
  countCharacters(value, span, variables);
  return value;
}

function countCharacters(value: string, span: Span, { filled }: Variables): void {
  if ((filled.characters += value.length) <= limits.expandedCharacters) return;
  const message = `variables fill in more than the limit of ${describeCount(limits.expandedCharacters)} characters`;
  failAt(span, 'limit-exceeded', message);
}

function undefinedMessage(name: string, { values, lists, deferred }: Variables): string {
  if (lists.has(name))
    return `the variable \`${name}\` is a list, which can only stand alone for an array; did you mean \`${name}[0]\`?`;
  if (deferred.has(name.replace(/^env\./, '')))
    return `the variable \`${name}\` is not defined; to leave it open, write --defer ${name}`;
  const names = [...values.keys(), ...lists.keys()];
  const near = otherSpellingOf(name, names) ?? nearest(name, names);
  const define = name.startsWith('env.')
    ? `set ${name.slice(4)} in the environment`
    : `pass -D ${name}=VALUE or --properties to \`apply\``;
  const advice = near ? `did you mean \`${near}\`?` : `${define}, or give a default: {{${name}:DEFAULT}}`;
  return `the variable \`${name}\` is not defined; ${advice}`;
}

function valueOf(name: string, { values, environmentIgnoresCase }: Variables): string | undefined {
  if (!environmentIgnoresCase || !name.startsWith('env.')) return values.get(name)?.();
  // The last one, because given values are added after the environment's and win over them.
  return [...values].findLast(([each]) => each.toUpperCase() === name.toUpperCase())?.[1]();
}

/** Of three or more braces in a row, the last two begin the variable: `{{{a}}, "b"}` is an array. */
export function startsVariable(text: string, offset: number): boolean {
  return text.startsWith('{{', offset) && text[offset + 2] !== '{';
}

/** A stretch of text as it was written, which begins at `start` in the source; or what a `{{...}}` stands for. */
export type TextPiece = { readonly text: string; readonly start: number } | { readonly value: TemplatePart };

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
    const { part: value, end } = isEscape
      ? { part: '{{', end: offset + literalBraces.length }
      : readInText(source, offset, variables);
    pieces.push({ text: text.slice(start, offset), start }, { value });
    start = offset = end;
  }
  return [...pieces, { text: text.slice(start), start }];
}

/** Fills in the variables of text that is not Java. `quote` keeps a value from being read as that text's syntax. */
export function fillVariables(source: SourceText, variables?: Variables, quote = (value: string) => value): string {
  return piecesOf(source, variables)
    .map((piece) => ('text' in piece ? piece.text : quote(textOfTemplatePart(piece.value))))
    .join('');
}

/** What is not known yet reads as the user wrote it. */
export function textOfTemplatePart(part: TemplatePart): string {
  return isReference(part) ? textOf(part.span) : textOfPart(part);
}
