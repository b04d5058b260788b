import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { typeOfValue } from '../../../language/resolve/values/value-types.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import {
  integerRanges,
  sameAnnotation,
  type Annotation,
  type TextPart,
  type Value,
} from '../../../model/annotation.js';
import { deferredVariablesIn, stringOfParts, textOfPart } from '../../../model/deferred.js';
import { fail } from '../../../model/diagnostic.js';
import { key, requiredKey } from '../../../model/keys.js';
import { limits } from '../../../model/limits.js';
import type { FunctionRule } from '../../../model/rule.js';
import { kindOf } from '../../../model/site.js';
import { Filter } from '../../select/filter.js';
import type { Target } from '../../select/instances.js';
import { assertValid, exchange } from '../editing/exchange.js';
import { forEachMatch } from '../editing/occurrences.js';
import type { Step } from '../step.js';
import { deepKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';

export const functionRule: RuleDefinition<FunctionRule> = {
  keys: {
    transform: requiredKey('function', 'Gives the annotation to store.'),
    annotation: key('text', 'Only annotations that match this.'),
    deep: deepKey,
    ...sharedKeys,
  },
  command: undefined,
  prepare,
};

function prepare(rule: FunctionRule, reader: RuleReader, outer: Filter | undefined): Transform {
  const filter = new Filter(rule, reader, outer);
  const [matcher] = reader.each('annotation', rule.annotation, (source) => reader.matcher(source));

  const resultFor = (old: Annotation, { site }: Target, { declarations }: Step): Annotation | undefined => {
    let result: unknown;
    try {
      // A copy, so that a function which changes its argument does not change the class behind our back.
      result = rule.transform(structuredClone(old), { target: printSelector(site), kind: kindOf(site) });
    } catch (cause) {
      fail(
        'bad-rules',
        `the rule's function threw: ${cause instanceof Error ? cause.message : String(cause)}`,
        {},
        { cause },
      );
    }
    if (result === null || result === undefined) return result === null ? undefined : old;
    if (result instanceof Promise) fail('wrong-type', "the rule's function must not be async");
    if (!isAnnotation(result, 0)) {
      const example = "{ type: 'a.B', elements: [{ name: 'n', value: { kind: 'int', value: 1 } }] }";
      fail(
        'wrong-type',
        `the rule's function must give an annotation whose values fit their kinds, such as ${example}`,
      );
    }
    if (sameAnnotation(old, result)) return old;
    const keepsTypes =
      result.type === old.type &&
      result.elements.every(({ name, value }) =>
        old.elements.some((stored) => stored.name === name && typeOfValue(stored.value) === typeOfValue(value)),
      );
    if (!keepsTypes && !declarations.annotationType(result.type) && !reader.setting.unchecked) {
      fail('unknown-type', `the declaration of @${result.type} was not found; ${guessAdvice}`);
    }
    return assertValid(withVariablesOf(old, structuredClone(result)), declarations);
  };

  return {
    filter,
    needs: matcher,
    apply: (step) =>
      forEachMatch(step, { matcher, entersMatches: true }, (target, occurrences) => {
        const results = new Map(occurrences.map((each) => [each, resultFor(each.annotation, target, step)]));
        exchange(step, target, results, false);
      }),
  };
}

/** A function sees a deferred variable as the text `{{name}}`. In a string that it builds from that, it stays deferred. */
function withVariablesOf(old: Annotation, result: Annotation): Annotation {
  const variables = deferredVariablesIn({ kind: 'annotation', annotation: old });
  const partFor = (text: string): TextPart => variables.find((each) => textOfPart(each) === text) ?? text;
  const restored = (value: Value): Value => {
    if (value.kind === 'array') return { kind: 'array', items: value.items.map(restored) };
    if (value.kind === 'annotation') return { kind: 'annotation', annotation: withVariablesOf(old, value.annotation) };
    if (value.kind !== 'string' || value.deferred?.parts.map(textOfPart).join('') === value.value) return value;
    return stringOfParts(value.value.split(/(\{\{[^{}]*\}\})/).map(partFor));
  };
  const elements = result.elements.map(({ name, value }) => ({ name, value: restored(value) }));
  return variables.length ? { type: result.type, elements } : result;
}

const isName = (name: unknown): boolean => typeof name === 'string' && /^[^;/[]+$/.test(name);

/** Callers in plain JavaScript have no compiler to check what they build. */
function isAnnotation(candidate: unknown, depth: number): candidate is Annotation {
  const { type, elements } = (candidate ?? {}) as { type?: unknown; elements?: unknown };
  const isElement = (element: { name?: unknown; value?: unknown } | undefined): boolean =>
    isName(element?.name) && isValue(element?.value, depth);
  return isName(type) && Array.isArray(elements) && elements.every(isElement);
}

function isValue(candidate: unknown, depth: number): boolean {
  const value = candidate as Value | undefined;
  if (depth > limits.valueNesting) return false;
  switch (value?.kind) {
    case 'boolean':
    case 'string':
      return typeof value.value === value.kind;
    case 'char':
      return typeof value.value === 'string' && value.value.length === 1;
    case 'byte':
    case 'short':
    case 'int':
      return (
        Number.isInteger(value.value) &&
        value.value >= integerRanges[value.kind][0] &&
        value.value <= integerRanges[value.kind][1]
      );
    case 'long':
      return typeof value.value === 'bigint' && BigInt.asIntN(64, value.value) === value.value;
    case 'float':
      return Object.is(Math.fround(value.value), value.value);
    case 'double':
      return typeof value.value === 'number';
    case 'enum':
      return isName(value.type) && isName(value.name);
    case 'class':
      return typeof value.type === 'string' && isName(value.type.replace(/(?:\[\])+$/, ''));
    case 'annotation':
      return isAnnotation(value.annotation, depth + 1);
    case 'array':
      return Array.isArray(candidate && value.items) && value.items.every((item) => isValue(item, depth + 1));
    default:
      return false;
  }
}
