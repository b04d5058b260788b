// Annotations (JLS 9.7) and the constant expressions in them (JLS 15.29).
import { constantKindOf, type Constant, type TextPart } from '../../model/annotation.js';
import { lazyRegExp } from '../../model/collections.js';
import { stringOfParts } from '../../model/deferred.js';
import { limits } from '../../model/limits.js';
import {
  isReference,
  type AnnotationSyntax,
  type ElementSyntax,
  type Expression,
  type NameSyntax,
} from './expression.js';
import { readNumber } from './number-literal.js';
import { failAt, type SourceText } from './source-text.js';
import { strippedQuotesHint, Tokens, translateEscapes, type Token } from './tokens.js';
import type { Variables } from './variables.js';

/** The binary operators, from the lowest precedence to the highest. */
const binaryOperators = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >> >>>', '+ -', '* / %'];
const precedences = new Map(
  binaryOperators.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])),
);
/** Expressions are evaluated recursively, so this limit keeps a huge one from overflowing the stack. */
const mostOperators = 500;
const typePattern = lazyRegExp(String.raw`(?:[\p{L}\p{N}\p{Sc}\p{Pc}\p{M}.*]|\\u+[0-9a-fA-F]{4})+`, 'uy');

function patternAt(text: string, start: number): string {
  typePattern().lastIndex = start;
  return typePattern().exec(text)?.[0] ?? '';
}

/** One annotation. Its `@` may be left out, and its type may be a pattern or have a `+` after it. */
export function parseAnnotation(source: SourceText, variables?: Variables): AnnotationSyntax {
  const tokens = new Tokens(source, variables);
  const start = tokens.current;
  tokens.take('@');
  const written = source.text.includes('*') ? patternAt(source.text, tokens.current.start) : '';
  const parser = new ValueParser(tokens);
  let type: NameSyntax;
  if (written.includes('*')) {
    const first = tokens.current;
    tokens.skipTo(first.start + written.length);
    type = { name: translateEscapes(written), span: tokens.spanFrom(first) };
  } else type = tokens.qualifiedName('the name of an annotation type');
  const orMeta = tokens.take('+');
  const annotation = parser.annotationAfterType(start, type, 0);
  tokens.expectEnd();
  return { ...annotation, orMeta };
}

/** Any number of annotations, one after the other. */
export function parseAnnotations(source: SourceText): AnnotationSyntax[] {
  const tokens = new Tokens(source);
  const annotations = [];
  while (tokens.current.kind !== 'end') annotations.push(new ValueParser(tokens).annotation());
  return annotations;
}

export class ValueParser {
  private operators = 0;

  constructor(private readonly tokens: Tokens) {}

  annotation(depth = 0): AnnotationSyntax {
    const start = this.tokens.current;
    this.tokens.expect('@', 'an annotation, beginning with `@`');
    return this.annotationAfterType(start, this.tokens.qualifiedName('the name of an annotation type'), depth);
  }

  annotationAfterType(start: Token, type: NameSyntax, depth: number): AnnotationSyntax {
    const { tokens } = this;
    const elements: ElementSyntax[] = [];
    if (tokens.take('(') && !tokens.take(')')) {
      if (tokens.current.kind === 'name' && tokens.is('=', tokens.peek())) {
        do elements.push(this.element(elements, depth));
        while (tokens.take(','));
        tokens.expect(')', '`,` or `)`');
      } else {
        const value = this.value(depth);
        elements.push({ name: 'value', span: value.span, value });
        tokens.expect(')', tokens.is(',') ? '`)` (several elements each need a name; an array needs braces)' : '`)`');
      }
    }
    return { type, elements, span: tokens.spanFrom(start) };
  }

  value(depth = 0): Expression {
    const { tokens } = this;
    const start = tokens.current;
    if (depth > limits.valueNesting) {
      failAt(start, 'limit-exceeded', `this value is nested deeper than the limit of ${limits.valueNesting}`);
    }
    if (tokens.is('@'))
      return { kind: 'annotation', annotation: this.annotation(depth + 1), span: tokens.spanFrom(start) };
    if (!tokens.take('{')) {
      this.operators = 0;
      return this.conditional();
    }
    const items = [];
    if (!tokens.take(',')) {
      while (!tokens.is('}')) {
        items.push(this.value(depth + 1));
        if (!tokens.take(',')) break;
      }
    }
    tokens.expect('}', '`,` or `}`');
    return { kind: 'array', items, span: tokens.spanFrom(start) };
  }

  private element(earlier: readonly ElementSyntax[], depth: number): ElementSyntax {
    const span = this.tokens.name('the name of an element');
    if (earlier.some(({ name }) => name === span.text))
      failAt(span, 'duplicate', `the element \`${span.text}\` is given twice`);
    this.tokens.expect('=');
    return { name: span.text, span, value: this.value(depth) };
  }

  private conditional(): Expression {
    const { tokens } = this;
    const test = this.binary(0);
    if (!tokens.is('?')) return test;
    this.takeOperator();
    const ifTrue = this.conditional();
    tokens.expect(':');
    return { kind: 'conditional', test, ifTrue, ifFalse: this.conditional(), span: tokens.spanFrom(test.span) };
  }

  private binary(loosest: number): Expression {
    const { tokens } = this;
    let left = this.unary(false);
    for (;;) {
      const precedence = tokens.current.kind === 'symbol' ? precedences.get(tokens.current.text) : undefined;
      if (precedence === undefined || precedence < loosest) return left;
      const operator = this.takeOperator().text;
      left = { kind: 'binary', operator, left, right: this.binary(precedence + 1), span: tokens.spanFrom(left.span) };
    }
  }

  private unary(negated: boolean): Expression {
    const { tokens } = this;
    const start = tokens.current;
    if (['+', '-', '~', '!'].some((operator) => tokens.is(operator))) {
      const operator = this.takeOperator().text;
      return { kind: 'unary', operator, operand: this.unary(operator === '-'), span: tokens.spanFrom(start) };
    }
    if (!tokens.is('(')) return this.primary(negated);
    this.takeOperator();
    const inner = this.conditional();
    tokens.expect(')');
    const to = inner.kind === 'name' && constantKindOf(inner.name === 'String' ? 'java.lang.String' : inner.name);
    if (!to) return { ...inner, span: tokens.spanFrom(start) };
    return { kind: 'cast', to, operand: this.unary(false), span: tokens.spanFrom(start) };
  }

  private primary(negated: boolean): Expression {
    const { tokens } = this;
    const span = tokens.current;
    const literal = (constant: Constant): Expression => ({ kind: 'literal', constant, span: tokens.next() });
    const { value, parts = [] } = span;
    if (value && isReference(value)) return { kind: 'reference', reference: value, span: tokens.next() };
    if (value) return { kind: 'variable', variable: value, span: tokens.next() };
    switch (span.kind) {
      case 'string':
        return parts.every((part): part is TextPart => !isReference(part))
          ? literal(stringOfParts(parts))
          : { kind: 'template', parts, span: tokens.next() };
      case 'char':
        if (span.text.length !== 1)
          failAt(span, 'syntax', 'single quotes hold one character; a string needs double quotes');
        return literal({ kind: 'char', value: span.text });
      case 'number': {
        const number = readNumber(span.text, negated);
        if (number.kind === 'out-of-range') failAt(span, 'out-of-range', number.why);
        if (number.kind === 'malformed') {
          failAt(span, 'syntax', `\`${span.text}\` is not a number${strippedQuotesHint(span.source, span.start)}`);
        }
        return literal(number);
      }
      default:
        if (tokens.is('true') || tokens.is('false')) return literal({ kind: 'boolean', value: span.text === 'true' });
        if (tokens.is('null')) failAt(span, 'wrong-type', 'an element cannot be null; `unset` brings back its default');
        return this.nameOrClass();
    }
  }

  private nameOrClass(): Expression {
    const { tokens } = this;
    const { name, span } = tokens.qualifiedName('a value');
    let dimensions = 0;
    for (; tokens.take('['); dimensions++) tokens.expect(']');
    if (dimensions === 0 && !tokens.is('.')) return { kind: 'name', name, span };
    tokens.expect('.', '`.class`');
    tokens.expect('class', 'a name or `class`');
    if (dimensions > (name === 'void' ? 0 : 255)) failAt(span, 'wrong-type', 'there is no such array type');
    return { kind: 'class', name, dimensions, span: tokens.spanFrom(span) };
  }

  private takeOperator(): Token {
    const token = this.tokens.next();
    if (++this.operators > mostOperators)
      failAt(token, 'limit-exceeded', `an expression has at most ${mostOperators} operators`);
    return token;
  }
}
