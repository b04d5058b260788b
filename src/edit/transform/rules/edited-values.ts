// Edits that build on a stored value, which may be malformed.
import { sameWithDefaults } from '../../../language/resolve/annotation-matcher.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { assertNotDeferred } from '../../../language/resolve/values/deferred-value.js';
import { Validator } from '../../../language/resolve/values/validate.js';
import { typeOfValue } from '../../../language/resolve/values/value-types.js';
import { printValue } from '../../../language/syntax/print-annotation.js';
import { itemsOf, sameValue, type Element, type Value } from '../../../model/annotation.js';
import { fail } from '../../../model/diagnostic.js';

const advice = 'give the element a whole new value with `set`';

/** `now` plus the items of `given` that it lacks, or `now` itself if it lacks none. A single value is one item. */
export function appended(type: string, now: Value | undefined, given: Element, declarations: Declarations): Value {
  const { name, value } = given;
  if (!now || (now.kind !== 'array' && value.kind !== 'array')) return value;
  const items = [...itemsOf(now)];
  for (const item of itemsOf(value)) if (!items.some((other) => sameValue(other, item))) items.push(item);
  const result: Value = now.kind === 'array' && items.length === now.items.length ? now : { kind: 'array', items };
  assertReadable(type, { name, value: result }, declarations);
  // Without the type's declaration, we can only check that all items have the same type.
  if (new Set(items.map(typeOfValue)).size > 1)
    fail('wrong-type', `\`${name}\` of @${type} holds ${printValue(now, true)}, of another type; ${advice}`);
  return result;
}

/** `now` less the items of `given`, or `now` itself if it has none of them. */
export function dropped(type: string, now: Value | undefined, given: Element, declarations: Declarations): Value {
  const { name, value } = given;
  if (value.kind !== 'array')
    fail('wrong-type', `--drop takes items out of an array, and \`${name}\` of @${type} is none`);
  if (!now)
    fail('missing-element', `\`${name}\` of @${type} is not stored, and no default was found to take items out of`);
  for (const each of [now, value]) assertNotDeferred(each, '--drop');
  const items = itemsOf(now).filter(
    (item) => !value.items.some((other) => sameWithDefaults(other, item, declarations)),
  );
  if (items.length === itemsOf(now).length) return now;
  const result: Value = { kind: 'array', items };
  assertReadable(type, { name, value: result }, declarations);
  return result;
}

/** Refuses an element of the annotation `type` that would throw when a program reads it. */
export function assertReadable(type: string, element: Element, declarations: Declarations): void {
  if (!declarations.annotationType(type)) return;
  const violation = new Validator(declarations)
    .annotation({ type, elements: [element] })
    .find(({ code }) => code === 'wrong-type' || code === 'unknown-constant');
  if (violation) fail(violation.code, `the stored value is malformed: ${violation.message}; ${advice}`);
}
