// Code that an edit leaves behind, in the edited class or in a derived one.
import type { StringConstant } from '../../classfile/constants/string-constants.js';
import type { ClassModel } from '../../model/class-model.js';
import type { Located } from '../../storage/archive/archive.js';
import type { AnnotationEdit } from './annotation-edits.js';

export interface CodeHolder {
  readonly file: Located;
  readonly model: ClassModel;
  readonly strings: () => readonly StringConstant[];
}

export interface CodeTrace {
  readonly holder: CodeHolder;
  readonly edit: AnnotationEdit;
  /** The old strings that the code has. Empty if only the signs of a generator speak for the trace. */
  readonly held: readonly string[];
  /** Those of `held` that are whole constants and mean nothing else there, so that `--constants` may change them. */
  readonly replaceable: readonly string[];
  /** Set if the code depends on the edit in another way too: by a number, say, or by a string within a longer one. */
  readonly hasMore: boolean;
}

/** Whether `--constants` would remove the whole trace. */
export function isCurable({ held, replaceable, hasMore }: CodeTrace): boolean {
  return held.length > 0 && replaceable.length === held.length && !hasMore;
}

/** What stays of a trace once these strings are replaced. */
export function remainderOf(trace: CodeTrace, replaced: ReadonlySet<string>): CodeTrace[] {
  const gone = trace.replaceable.filter((text) => replaced.has(text));
  if (gone.length === 0) return [trace];
  const held = trace.held.filter((text) => !gone.includes(text) || hasAsPart(trace.holder, text));
  return held.length > 0 || trace.hasMore ? [{ ...trace, held, replaceable: [] }] : [];
}

/** A string of ten characters that is no identifier, such as a URL, is not in one class twice by chance. */
export function isDistinctive(text: string): boolean {
  return text.length >= 10 && !isIdentifier(text);
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Continue}$]+$/u.test(text);
}

/** A shorter string is often in other strings, and in other classes, by chance. */
export const shortestTelling = 4;

export function hasWhole({ strings }: CodeHolder, text: string): boolean {
  return strings().some(({ value }) => value === text);
}

/** Whether a longer string has `text`, and not just within a longer word. */
export function hasAsPart({ strings }: CodeHolder, text: string): boolean {
  return text.length >= shortestTelling && strings().some(({ value }) => value !== text && hasWord(value, text));
}

function hasWord(text: string, part: string): boolean {
  const isInWord = (border: number): boolean => border > 0 && /^[\w$]{2}$/.test(text.slice(border - 1, border + 1));
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1))
    if (!isInWord(at) && !isInWord(at + part.length)) return true;
  return false;
}
