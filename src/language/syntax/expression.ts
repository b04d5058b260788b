// Annotations as they were written, before any name in them is resolved.
import type { Constant, TextPart } from '../../model/annotation.js';
import type { Span } from './source-text.js';

export interface NameSyntax {
  readonly name: string;
  readonly span: Span;
}

export interface AnnotationSyntax {
  readonly type: NameSyntax;
  readonly elements: readonly ElementSyntax[];
  readonly span: Span;
}

export interface ElementSyntax extends NameSyntax {
  readonly value: Expression;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly constant: Constant }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'class'; readonly name: string; readonly dimensions: number }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'annotation'; readonly annotation: AnnotationSyntax }
  /** A variable that stands alone; its text is read once the element's type is known. */
  | { readonly kind: 'variable'; readonly value: TextPart }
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
