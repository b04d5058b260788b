// Checks an annotation that already has its values against its declaration.
import { isConstant, type Annotation, type Value } from '../../../model/annotation.js';
import type { Member } from '../../../model/class-model.js';
import { baseTypeOf, isPrimitive, resultTypeOf } from '../../../model/descriptor.js';
import { fail, type ErrorCode } from '../../../model/diagnostic.js';
import { suggest } from '../../../model/suggest.js';
import { printValue } from '../../syntax/print-annotation.js';
import type { AnnotationType } from '../types/annotation-type.js';
import type { Declarations } from '../types/declarations.js';
import { describeType, typeOfValue } from './value-types.js';

interface Violation {
  readonly code: ErrorCode;
  readonly message: string;
}

export function unknownElementMessage(name: string, declared: AnnotationType): string {
  return `@${declared.name} has no element \`${name}\`${suggest(name, [...declared.elements.keys()], 'elements')}`;
}

export function missingElementsFault({ elements }: Annotation, declared: AnnotationType): Violation | undefined {
  const missing = [...declared.elements.values()].filter(
    ({ name, defaultValue }) => !defaultValue && !elements.some((e) => e.name === name),
  );
  if (missing.length === 0) return undefined;
  const names = missing.map(({ name }) => `\`${name}\``).join(', ');
  const message = `@${declared.name} needs a value for ${names}, which ${missing.length > 1 ? 'have' : 'has'} no default`;
  return { code: 'missing-element', message };
}

/** The value that a program would read from an element. Fails if there is none. */
export function requiredValue(
  annotation: Annotation,
  element: string,
  declarations: Declarations,
  adviceOnName = ' (`element` names the one to use)',
): Value {
  const { type } = annotation;
  const value = declarations.effectiveValue(annotation, element);
  if (value) return value;
  const declared = declarations.annotationType(type);
  if (!declared) {
    const message = `\`${element}\` is not stored, and the declaration of @${type} was not found; pass --classpath`;
    fail('unknown-type', message);
  }
  if (declared.elements.has(element)) fail('missing-element', `\`${element}\` of @${type} has no value and no default`);
  return fail('unknown-element', unknownElementMessage(element, declared) + adviceOnName);
}

export class Validator {
  /** The types that were needed and not found. They are not violations, since their uses may well be valid. */
  readonly missingTypes = new Set<string>();

  constructor(readonly declarations: Declarations) {}

  annotation(annotation: Annotation): Violation[] {
    const conflict = this.declarations.aliasConflict(annotation);
    const violations = this.againstDeclaration(annotation);
    return conflict
      ? [...violations, { code: 'duplicate', message: `in @${annotation.type}, ${conflict.message}` }]
      : violations;
  }

  private againstDeclaration(annotation: Annotation): Violation[] {
    const { type, elements } = annotation;
    const declared = this.declarations.annotationType(type);
    if (!declared)
      return this.isMissing(type) ? [] : [{ code: 'wrong-type', message: `${type} is not an annotation type` }];
    const violations = elements.flatMap(({ name, value }, index): Violation[] => {
      const element = declared.elements.get(name);
      if (!element) return [{ code: 'unknown-element', message: unknownElementMessage(name, declared) }];
      if (elements.findIndex((other) => other.name === name) < index) {
        return [{ code: 'duplicate', message: `@${type} has two values for \`${name}\`` }];
      }
      return this.value(value, element.member, `\`${name}\` of @${type}`);
    });
    const missing = missingElementsFault(annotation, declared);
    return missing ? [...violations, missing] : violations;
  }

  defaultOf(element: Member, value: Value, owner: string): Violation[] {
    return this.value(value, element, `the default of \`${element.name}\` in @${owner}`);
  }

  private value(value: Value, element: Member, what: string, type = resultTypeOf(element.descriptor)): Violation[] {
    if (value.kind === 'array' && type.endsWith('[]'))
      return value.items.flatMap((item) => this.value(item, element, `an item of ${what}`, type.slice(0, -2)));
    // An obfuscator may name an enum `int`, so only the descriptor says whether a type is primitive.
    const takesConstant = type === 'java.lang.String' || !element.descriptor.endsWith(';');
    const isKindOfType = takesConstant === isConstant(value);
    if (typeOfValue(value) !== type || !isKindOfType) {
      const found = `${describeType(typeOfValue(value))} (${printValue(value, true)})`;
      return [{ code: 'wrong-type', message: `${what} is of type ${describeType(type)}, but holds ${found}` }];
    }
    if (value.kind === 'annotation') return this.annotation(value.annotation);
    if (value.kind === 'class' && !isPrimitive(baseTypeOf(value.type))) this.isMissing(baseTypeOf(value.type));
    if (value.kind !== 'enum' || this.isMissing(type)) return [];
    const constants = this.declarations.enumConstants(type);
    if (!constants)
      return [{ code: 'wrong-type', message: `${what} holds an enum constant, but ${type} is not an enum` }];
    if (constants.includes(value.name)) return [];
    const message = `${what} holds \`${value.name}\`, which ${type} does not have`;
    return [{ code: 'unknown-constant', message: message + suggest(value.name, constants, 'constants') }];
  }

  private isMissing(type: string): boolean {
    if (this.declarations.classNamed(type)) return false;
    this.missingTypes.add(type);
    return true;
  }
}
