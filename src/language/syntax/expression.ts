// Annotations as they were written, before any name in them is resolved.
import type { Constant, TextPart } from '../../model/annotation.js';
import type { CaseFilter } from './case-filters.js';
import type { Span } from './source-text.js';

export interface NameSyntax {
  readonly name: string;
  readonly span: Span;
}

export interface AnnotationSyntax {
  readonly type: NameSyntax;
  /** Whether a `+` follows the type, so that a search also takes the annotations that have it as a meta-annotation. */
  readonly orMeta?: boolean;
  readonly elements: readonly ElementSyntax[];
  readonly span: Span;
}

export interface ElementSyntax extends NameSyntax {
  readonly value: Expression;
}

export const declarationNames = ['package', 'class', 'name'] as const;

export type DeclarationName = (typeof declarationNames)[number];

/** `{{.name}}` or `{{@Type.element}}`: a value that differs from one edited declaration to the next. */
export interface DeclarationReference {
  readonly subject: DeclarationName | { readonly annotation: AnnotationSyntax; readonly element: string };
  readonly filters: readonly CaseFilter[];
  /** Taken where the declaration has no such name or annotation. */
  readonly fallback: string | undefined;
  readonly span: Span;
}

/** A part of a string: plain text, or what a `{{...}}` in it stands for. */
export type TemplatePart = TextPart | DeclarationReference;

export function isReference(part: object | string): part is DeclarationReference {
  return typeof part === 'object' && 'subject' in part;
}

/** A variable that stands alone. Its text is read once the element's type is known. */
export interface LoneVariable {
  /** The items, if the variable is given as a list. */
  readonly items: (() => readonly string[]) | undefined;
  /** The variable as one value. A list has none, so this then gives the default or fails. */
  readonly single: () => TextPart;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly constant: Constant }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'class'; readonly name: string; readonly dimensions: number }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'annotation'; readonly annotation: AnnotationSyntax }
  | { readonly kind: 'variable'; readonly variable: LoneVariable }
  | { readonly kind: 'reference'; readonly reference: DeclarationReference }
  /** A string with references in it. */
  | { readonly kind: 'template'; readonly parts: readonly TemplatePart[] }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    }
  | { readonly kind: 'cast'; readonly to: Constant['kind']; readonly operand: Expression }
);
