// Turns annotation text into annotations, with javac's conversions and checks (JLS 9.7.1).
import type { GenericType } from '../../../classfile/format/signature.js';
import {
  constantKindOf,
  elementValue,
  integerRanges,
  itemsOf,
  type Annotation,
  type Constant,
  type Element,
  type Value,
} from '../../../model/annotation.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import { failIfAny, faultsOf, hasCode, type Fault, type Notices } from '../../../model/diagnostic.js';
import { suggest } from '../../../model/suggest.js';
import type { AnnotationSyntax, ElementSyntax, Expression } from '../../syntax/expression.js';
import { isFullName, isShortName } from '../../syntax/name-pattern.js';
import { printValue } from '../../syntax/print-annotation.js';
import { failAt, locate, textOf, type Span } from '../../syntax/source-text.js';
import { Meta } from '../types/builtins.js';
import type { Declarations } from '../types/declarations.js';
import { importedName, splitName, type Scope } from '../types/type-names.js';
import { assign, isNumeric } from './conversions.js';
import { standIn } from './deferred-value.js';
import { evaluate } from './evaluate.js';
import { guessAdvice, Names } from './names.js';
import {
  hasReferences,
  referencedValue,
  singleItemOf,
  textOfValue,
  type DeclarationReader,
} from './referenced-value.js';
import { missingElementsFault, unknownElementMessage } from './validate.js';
import { classBoundFault, describeType, typeOfValue } from './value-types.js';
import { variableAsExpression } from './variable-value.js';

/** The element that a value is for. If its `type` is unknown, a literal keeps its Java type: `5` is an int. */
interface Expected {
  readonly element: string;
  readonly type: string | undefined;
  readonly classArgument?: GenericType | undefined;
  /** The element's current value. It shows the element's type when the `@interface` was not found. */
  readonly stored?: Value | undefined;
}

export class Binder {
  readonly names: Names;

  constructor(
    readonly declarations: Declarations,
    private readonly scope: Scope,
    readonly unchecked: boolean,
    private readonly notices: Notices,
    private readonly declaration?: DeclarationReader,
  ) {
    this.names = new Names(declarations, scope, unchecked, notices);
  }

  /** A binder for one declaration, from which `{{.name}}` and `{{@Type.element}}` take their values. */
  at(declaration: DeclarationReader): Binder {
    return new Binder(this.declarations, this.scope, this.unchecked, this.notices, declaration);
  }

  /** A whole annotation, which must give every element that has no default. */
  annotation(syntax: AnnotationSyntax, type = this.names.annotationType(syntax.type), stored?: Annotation): Annotation {
    const annotation = { type, elements: this.elements(syntax, type, stored) };
    const declared = this.declarations.annotationType(type);
    const missing = declared && missingElementsFault(annotation, declared);
    if (missing) failAt(syntax.span, missing.code, missing.message);
    return annotation;
  }

  /** The given elements of an annotation of `type`. */
  elements(syntax: AnnotationSyntax, type: string, stored?: Annotation): Element[] {
    const elements = mapAll(syntax.elements, (given) => {
      const expected = this.expectedOf(given, type, stored);
      // Without a declaration, the text is only being checked. Any value will do for an element that depends on one.
      const isOpen = !this.declaration && hasReferences(given.value);
      const value: Value = isOpen ? { kind: 'array', items: [] } : this.value(given.value, expected);
      const targets = type === Meta.target ? itemsOf(value).map((item) => printValue(item)) : [];
      if (new Set(targets).size < targets.length)
        failAt(given.value.span, 'duplicate', '@Target cannot name a place twice');
      return { name: given.name, value };
    });
    const conflict = this.declarations.aliasConflict({ type, elements });
    const second = conflict && syntax.elements.find(({ name }) => name === conflict.element);
    if (second) failAt(second.span, 'duplicate', conflict.message);
    return elements;
  }

  value(expression: Expression, expected: Expected): Value {
    const { type } = expected;
    const { span } = expression;
    if (type === undefined ? expected.stored?.kind === 'array' || this.isList(expression) : type.endsWith('[]')) {
      const item = { ...expected, type: type?.slice(0, -2), stored: itemsOf(expected.stored)[0] };
      const written = expression.kind === 'array' ? expression.items : [expression];
      const items = mapAll(written, (each) => this.itemsFor(each, item)).flat();
      const otherType = items.find((each) => typeOfValue(each) !== typeOfValue(items[0] ?? each));
      if (otherType) failAt(span, 'wrong-type', 'the items of an array must have one type');
      return { kind: 'array', items };
    }
    if (expression.kind === 'variable') {
      const bind = (text: string): Value => this.fromText(text, expected, span);
      const value = expression.variable.single();
      return typeof value === 'string' ? bind(value) : standIn(value, type, span, this.declarations, bind);
    }
    if (expression.kind === 'reference')
      return this.converted(singleItemOf(referencedValue(expression.reference, this.read), span), expected, span);
    if (type === undefined) return this.valueAsWritten(expression, expected);

    const mismatch = (found: string): never =>
      failAt(span, 'wrong-type', `\`${expected.element}\` is of type ${describeType(type)}, but this is ${found}`);
    const kind = constantKindOf(type);
    switch (expression.kind) {
      case 'array':
        return mismatch('an array');
      case 'class':
        return type === 'java.lang.Class' ? this.classValue(expression, expected) : mismatch('a class');
      case 'annotation':
        if (kind || type === 'java.lang.Class' || this.isEnum(type, expected)) return mismatch('an annotation');
        if (!this.canMean(expression.annotation.type.name, type)) mismatch(`@${expression.annotation.type.name}`);
        return this.nestedAnnotation(expression.annotation, type, expected);
      case 'name':
        if (kind) break;
        if (type === 'java.lang.Class') return mismatch(`a name; a class is written ${expression.name}.class`);
        return this.isEnum(type, expected) === false
          ? mismatch('a name, not an annotation')
          : this.enumValue(expression.name, type, span);
    }
    const constant = this.constant(expression);
    const assigned = kind ? assign(constant, kind) : 'wrong-type';
    if (assigned === 'out-of-range') {
      const range = integerRanges[kind as keyof typeof integerRanges].join(' to ');
      const message = `${printValue(constant)} is out of range for \`${expected.element}\`, a ${type} (${range})`;
      failAt(span, assigned, message);
    }
    return assigned === 'wrong-type'
      ? mismatch(`${describeType(typeOfValue(constant))}${conversionAdvice(constant, type, span)}`)
      : assigned;
  }

  private isList(expression: Expression): boolean {
    if (expression.kind === 'variable') return expression.variable.items !== undefined;
    return (expression.kind === 'reference' ? this.read(expression.reference) : expression)?.kind === 'array';
  }

  /** The items that an expression adds to an array. A list, and an array from the declaration, add all theirs. */
  private itemsFor(expression: Expression, item: Expected): Value[] {
    const { span } = expression;
    if (expression.kind === 'array') failAt(span, 'wrong-type', 'an array cannot hold an array');
    if (expression.kind === 'reference')
      return itemsOf(referencedValue(expression.reference, this.read)).map((each) => this.converted(each, item, span));
    const texts = expression.kind === 'variable' ? expression.variable.items?.() : undefined;
    return texts?.map((text) => this.fromText(text, item, span)) ?? [this.value(expression, item)];
  }

  private fromText(text: string, expected: Expected, span: Span): Value {
    return this.value(variableAsExpression(text, expected.type, span), expected);
  }

  /** A value from the declaration stays as it is if it has the element's type. Any other is read as a variable is. */
  private converted(value: Value, expected: Expected, span: Span): Value {
    const { type, classArgument } = expected;
    if (type !== undefined && type !== typeOfValue(value))
      return this.fromText(textOfValue(value, span), expected, span);
    const fault = value.kind === 'class' && classBoundFault(value.type, classArgument, this.declarations);
    return fault ? failAt(span, 'wrong-type', fault) : value;
  }

  private constant(expression: Expression): Constant {
    return evaluate(expression, (name) => this.names.constant(name), this.read);
  }

  private readonly read: DeclarationReader = (reference) =>
    this.declaration ? this.declaration(reference) : failAt(reference.span, 'internal', 'there is no declaration here');

  private expectedOf({ name, span, value }: ElementSyntax, type: string, annotation: Annotation | undefined): Expected {
    const names = annotation ? [name, ...this.declarations.aliases(type, name)] : [];
    const stored = names.map((each) => annotation && elementValue(annotation, each)).find(Boolean);
    const declared = this.declarations.annotationType(type);
    if (declared) {
      const element =
        declared.elements.get(name) ?? failAt(span, 'unknown-element', unknownElementMessage(name, declared));
      return { element: name, type: element.type, classArgument: element.classArgument, stored };
    }
    const storedType = stored && typeOfValue(stored);
    const staysEmpty = stored && value.kind === 'array' && value.items.length === 0;
    if (!storedType && !staysEmpty && !this.unchecked) {
      const near = suggest(name, annotation?.elements.map((element) => element.name) ?? [], 'stored elements');
      const why = stored ? 'holds an empty array' : `is not stored (${near.slice(2)})`;
      const message = `the declaration of @${type} was not found and \`${name}\` ${why}, so its type is unknown; ${guessAdvice}`;
      failAt(span, 'unknown-type', message);
    }
    return { element: name, type: storedType, stored };
  }

  private valueAsWritten(expression: Expression, expected: Expected): Value {
    if (expression.kind === 'class') return this.classValue(expression, expected);
    if (expression.kind === 'annotation') {
      const { annotation } = expression;
      return this.nestedAnnotation(annotation, this.names.annotationType(annotation.type), expected);
    }
    if (expression.kind !== 'name') return this.constant(expression);
    const enumType = this.names.enumTypeOf(expression);
    if (enumType) return this.enumValue(expression.name, enumType, expression.span);
    return this.names.constant(expression, '; an enum constant needs its package and type here, or --classpath');
  }

  private nestedAnnotation(syntax: AnnotationSyntax, type: string, { stored }: Expected): Value {
    const old = stored?.kind === 'annotation' ? stored.annotation : undefined;
    return { kind: 'annotation', annotation: this.annotation(syntax, type, old) };
  }

  private classValue(literal: Expression & { kind: 'class' }, { classArgument, stored }: Expected): Value {
    const base = this.names.classType(literal, stored?.kind === 'class' ? stored.type : undefined);
    const type = base + '[]'.repeat(literal.dimensions);
    const fault = classBoundFault(type, classArgument, this.declarations);
    return fault ? failAt(literal.span, 'wrong-type', fault) : { kind: 'class', type };
  }

  private enumValue(written: string, type: string, span: Span): Value {
    const [qualifier, name] = splitName(written);
    if (qualifier && !this.canMean(qualifier, type))
      failAt(span, 'wrong-type', `${written} is not a constant of ${type}`);
    const constants = this.declarations.enumConstants(type);
    if (!constants && !this.unchecked) {
      const message = `the enum ${type} was not found, so \`${name}\` is not checked; pass --classpath to check it`;
      this.notices.warn('unverified', message, { location: locate(span) });
    }
    if (constants?.includes(name) === false) {
      failAt(span, 'unknown-constant', `${type} has no constant \`${name}\`${suggest(name, constants, 'constants')}`);
    }
    return { kind: 'enum', type, name };
  }

  private isEnum(type: string, { stored }: Expected): boolean | undefined {
    const model = this.declarations.classNamed(type);
    return model ? hasAccess(model, Access.enum) : stored && stored.kind === 'enum';
  }

  /** Whether `written` can name the element's type. If so, that type wins over others of the same simple name. */
  private canMean(written: string, type: string): boolean {
    const name = importedName(written, this.scope) ?? written;
    return isFullName(name, type) || isShortName(name, type);
  }
}

function conversionAdvice(constant: Constant, type: string, span: Span): string {
  const written = textOf(span);
  if (type === 'float' && constant.kind === 'double' && /^-?[\d.eE+-]+$/.test(written)) return `; write ${written}f`;
  if (type === 'java.lang.String') return '; a string needs double quotes';
  if (constant.kind !== 'string') return '';
  if (type === 'char') return '; a char needs single quotes';
  const kind = constantKindOf(type);
  const looksRight =
    kind && isNumeric(kind)
      ? /^-?\d/.test(constant.value)
      : /^[\w.$]+$/.test(constant.value) && type !== 'java.lang.Class';
  return looksRight ? '; write it without quotes' : '';
}

/** Like `map`, but goes on after an error, and then throws the faults of all items together. */
function mapAll<T, R>(items: readonly T[], work: (item: T) => R): R[] {
  const faults: Fault[] = [];
  const results = items.flatMap((item): R[] => {
    try {
      return [work(item)];
    } catch (error) {
      if (hasCode(error, 'damaged-class', 'damaged-archive')) throw error;
      faults.push(...faultsOf(error));
      return [];
    }
  });
  failIfAny(faults);
  return results;
}
