import { fail, type ErrorCode, type TextLocation } from '../../model/diagnostic.js';

/** Text that a user wrote, and where it came from. */
export interface SourceText {
  readonly text: string;
  readonly file?: string | undefined;
  /** Set for text inside other text, such as a string in a rules file. */
  readonly host?: { readonly source: SourceText; readonly offsetOf: (offset: number) => number } | undefined;
}

export interface Span {
  readonly source: SourceText;
  readonly start: number;
  readonly end: number;
}

export function wholeOf(source: SourceText): Span {
  return { source, start: 0, end: source.text.length };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** The text after its first `count` characters. Errors in it still point into the whole. */
export function withoutStart(source: SourceText, count: number): SourceText {
  return { text: source.text.slice(count), host: { source, offsetOf: (offset) => offset + count } };
}

export function locate({ source, start, end }: Span): TextLocation {
  const { host, text, file } = source;
  if (host) {
    const hostStart = host.offsetOf(start);
    return locate({ source: host.source, start: hostStart, end: end > start ? host.offsetOf(end - 1) + 1 : hostStart });
  }
  const before = text.slice(0, start).split(/\r\n|\r|\n/);
  const head = before.at(-1) ?? '';
  const tail = /^[^\r\n]*/.exec(text.slice(start))?.[0] ?? '';
  const length = Math.max(1, Math.min(end - start, tail.length));
  return { file, line: before.length, column: head.length + 1, length, lineText: head + tail };
}

export function failAt(span: Span, code: ErrorCode, message: string): never {
  return fail(code, message, { location: locate(span) });
}
