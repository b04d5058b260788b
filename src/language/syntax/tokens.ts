// Java's tokens (JLS 3), read one at a time.
import { lazyRegExp } from '../../model/collections.js';
import { describeCount, limits } from '../../model/limits.js';
import type { DeclarationReference, LoneVariable, TemplatePart } from './expression.js';
import { removedByShell } from './shell-quotes.js';
import { failAt, type SourceText, type Span } from './source-text.js';
import { characterAt, readQuoted } from './string-literal.js';
import { readAlone, startsVariable, textOfTemplatePart, type Variables } from './variables.js';

export interface Token extends Span {
  readonly kind: 'name' | 'number' | 'string' | 'char' | 'variable' | 'symbol' | 'end';
  /** With escapes translated. */
  readonly text: string;
  /** The content of a string or character. */
  readonly parts?: readonly TemplatePart[];
  /** What a token of the kind `variable` stands for. */
  readonly value?: LoneVariable | DeclarationReference;
}

/** Marks where `inspect` has shortened a long value. */
export const shorteningMark = '…';

const blank = /[ \t\f\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
/** Nearly every name. It spares most runs the two patterns below. */
const asciiName = /[A-Za-z_$][\w$]*(?![\w$\\\x80-\uffff])/y;
const name = lazyRegExp(
  String.raw`(?:[\p{L}\p{Nl}\p{Sc}\p{Pc}]|\\u+[0-9a-fA-F]{4})[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}]*`,
  'uy',
);
const nameTail = lazyRegExp(String.raw`[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}]+|\\u+[0-9a-fA-F]{4}`, 'uy');
const number = /0[xX](?:[pP][+-]|[\w.])*|\.?\d(?:[eE][+-]|[\w.])*/y;
const symbol = />>>|<<|>>|<=|>=|==|!=|&&|\|\||\+\+|--|[@(){}[\],.;=<>!~?:+\-*/%&|^]/y;

export class Tokens {
  current: Token;
  /** Where the token before `current` ends. */
  private previousEnd = 0;
  private count = 0;

  constructor(
    readonly source: SourceText,
    private readonly variables?: Variables,
  ) {
    this.current = this.scan(0);
  }

  peek(): Token {
    return this.scan(this.current.end);
  }

  next(): Token {
    const token = this.current;
    this.skipTo(token.end);
    return token;
  }

  skipTo(offset: number): void {
    if (++this.count > limits.tokens) {
      const message = `the text has more than the limit of ${describeCount(limits.tokens)} tokens`;
      failAt(this.current, 'limit-exceeded', message);
    }
    this.previousEnd = offset;
    this.current = this.scan(offset);
  }

  /** Whether the token is this symbol or keyword. */
  is(text: string, token = this.current): boolean {
    return token.text === text && token.end - token.start === text.length && ['symbol', 'name'].includes(token.kind);
  }

  take(text: string): boolean {
    if (!this.is(text)) return false;
    this.next();
    return true;
  }

  expect(text: string, wanted = `\`${text}\``): void {
    if (!this.take(text)) this.unexpected(wanted);
  }

  expectEnd(): void {
    if (this.current.kind !== 'end') this.unexpected('the end');
  }

  name(wanted: string): Token {
    return this.current.kind === 'name' ? this.next() : this.unexpected(wanted);
  }

  /** Stops before `.class` and `.*`. */
  qualifiedName(wanted: string): { name: string; span: Span } {
    const first = this.name(wanted);
    let joined = first.text;
    while (this.is('.') && this.peek().kind === 'name' && !this.is('class', this.peek())) {
      this.next();
      joined += `.${this.next().text}`;
    }
    return { name: joined, span: this.spanFrom(first) };
  }

  spanFrom({ start }: Span): Span {
    return { source: this.source, start, end: this.previousEnd };
  }

  unexpected(wanted: string): never {
    const { kind, start, end } = this.current;
    const written = this.source.text.slice(start, end);
    const found = kind === 'end' ? 'the text ends' : `found \`${written.slice(0, 40)}\``;
    const hint = kind === 'end' ? '' : strippedQuotesHint(this.source, start);
    return failAt(this.current, 'syntax', `expected ${wanted}, but ${found}${hint}`);
  }

  private scan(from: number): Token {
    const { source, variables } = this;
    const { text } = source;
    let start = from;
    for (let skipped; (skipped = matchAt(blank, text, start));) start += skipped.length;
    const token = (kind: Token['kind'], value: string, end = start + value.length): Token => ({
      kind,
      text: value,
      source,
      start,
      end,
    });

    if (start >= text.length) return token('end', '');
    if (text.startsWith('/*', start)) failAt(token('symbol', '/*'), 'syntax', 'this comment is not closed');
    if (variables && startsVariable(text, start)) {
      const { value, end } = readAlone(source, start, variables);
      return { ...token('variable', text.slice(start, end)), value };
    }
    if (text[start] === '"' || text[start] === "'") {
      const { parts, end } = readQuoted(source, start, variables);
      return { ...token(text[start] === '"' ? 'string' : 'char', parts.map(textOfTemplatePart).join(''), end), parts };
    }
    const digits = matchAt(number, text, start);
    if (digits) return token('number', digits);
    const sign = matchAt(symbol, text, start);
    if (sign) return token('symbol', sign);
    const word = matchAt(asciiName, text, start) ?? nameAt(text, start) ?? strayCharacter(source, start);
    return token('name', translateEscapes(word), start + word.length);
  }
}

function nameAt(text: string, start: number): string | undefined {
  let word = matchAt(name(), text, start);
  for (let more; word && (more = matchAt(nameTail(), text, start + word.length));) word += more;
  return word;
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** Unlike in Java, any escaped character is part of the name: other JVM languages have names with spaces in them. */
export function translateEscapes(written: string): string {
  return written.replace(/\\u+[0-9a-fA-F]{4}/g, (escape) => characterAt(escape, 0)[0]);
}

function strayCharacter(source: SourceText, start: number): never {
  const character = String.fromCodePoint(source.text.codePointAt(start) ?? 0);
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const message = /[“”„‘’]/.test(character)
    ? `${character} is a curly quote; Java needs the straight ${/[‘’]/.test(character) ? "'" : '"'}`
    : character === shorteningMark
      ? 'this value was shortened for reading; `inspect --full` prints all of it'
      : /\s/.test(character)
        ? `${code} looks like a space but is none; type a plain space`
        : `the character ${character} (${code}) cannot stand here${strippedQuotesHint(source, start)}`;
  return failAt({ source, start, end: start + character.length }, 'syntax', message);
}

/** A hint for text such as `@A(text)`, whose double quotes the shell has probably removed. Otherwise empty. */
export function strippedQuotesHint({ text, host, file }: SourceText, offset: number): string {
  if (text.includes('"') || !text.slice(0, offset).includes('(')) return '';
  const shell = host || file ? '' : `, ${removedByShell}`;
  return `; a string needs double quotes${shell}`;
}
