// Values with deferred variables, which an agent fills in when the JVM starts.
import { constantKindOf, type DeferredVariable, type Value } from '../../../model/annotation.js';
import { deferredVariablesIn, stringOfParts, textOfPart } from '../../../model/deferred.js';
import { fail } from '../../../model/diagnostic.js';
import { failAt, type Span } from '../../syntax/source-text.js';
import type { Declarations } from '../types/declarations.js';
import { describeType } from './value-types.js';

/**
 * A value of the element's type that stands in for a variable. `bind` reads text as a value of that type, which checks
 * the variable's default now and not at the start of a JVM.
 */
export function standIn(
  variable: DeferredVariable,
  type: string | undefined,
  span: Span,
  declarations: Declarations,
  bind: (text: string) => Value,
): Value {
  const kind = type === undefined ? undefined : constantKindOf(type);
  const constants = type === undefined || kind ? undefined : declarations.enumConstants(type);
  if (kind === 'string') return stringOfParts([variable]);
  if (type?.startsWith('java.lang.annotation.')) {
    const message =
      '@Retention and @Target decide how other annotations are stored, so their values cannot be deferred';
    failAt(span, 'unsupported', message);
  }
  if (!kind && !constants?.length) {
    const why =
      type === undefined || !declarations.classNamed(type)
        ? 'the type of this element was not found; pass --classpath'
        : `this is of type ${describeType(type)}`;
    const message = `a deferred variable can stand in a string, or for a number, boolean or enum constant, but ${why}`;
    failAt(span, 'unsupported', message);
  }
  const anyValue = constants?.[0] ?? (kind === 'boolean' ? 'false' : '0');
  return { ...bind(variable.fallback ?? anyValue), deferred: { ...variable, parts: [variable], constants } };
}

/** Fails if the value has a deferred variable, since `what` needs to know the value now. */
export function assertNotDeferred(value: Value | undefined, what: string): void {
  const [variable] = value ? deferredVariablesIn(value) : [];
  if (variable) fail('unsupported', `${what} needs a value in which ${textOfPart(variable)} is deferred`);
}
