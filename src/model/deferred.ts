// Values with variables that stay open until an agent's JVM starts.
import type { Annotation, Constant, DeferredVariable, TextPart, Value } from './annotation.js';
import { mapValues } from './nested-annotation.js';

/** Joins the parts. If a variable is among them, the result is a stand-in that reads as the user wrote it: `/{{a}}/b`. */
export function stringOfParts(given: readonly TextPart[]): Constant & { readonly kind: 'char' | 'string' } {
  const parts: TextPart[] = [];
  for (const part of given) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  const value = parts.map(textOfPart).join('');
  const first = parts.find((part) => typeof part !== 'string');
  return first ? { kind: 'string', value, deferred: { ...first, parts } } : { kind: 'string', value };
}

export function textOfPart(part: TextPart): string {
  return typeof part === 'string' ? part : `{{${part.name}}}`;
}

/** The variables that a value waits for, at any depth. */
export function deferredVariablesIn(value: Value): DeferredVariable[] {
  if (value.kind === 'array') return value.items.flatMap(deferredVariablesIn);
  if (value.kind === 'annotation') return value.annotation.elements.flatMap((each) => deferredVariablesIn(each.value));
  return value.deferred?.parts.filter((part) => typeof part !== 'string') ?? [];
}

/** A rule that makes `result` from the text of `old` reads a deferred variable as `{{name}}`. This makes it one again. */
export function withVariablesOf(old: Annotation, result: Annotation): Annotation {
  const variables = deferredVariablesIn({ kind: 'annotation', annotation: old });
  const partFor = (text: string): TextPart => variables.find((each) => textOfPart(each) === text) ?? text;
  if (variables.length === 0) return result;
  return mapValues(result, (value) => {
    if (value.kind !== 'string' || value.deferred?.parts.map(textOfPart).join('') === value.value) return value;
    return stringOfParts(value.value.split(/(\{\{[^{}]*\}\})/).map(partFor));
  });
}
