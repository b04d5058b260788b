import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { typeOfValue } from '../../../language/resolve/values/value-types.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { integerRanges, sameAnnotation, type Annotation, type Value } from '../../../model/annotation.js';
import { withVariablesOf } from '../../../model/deferred.js';
import { fail } from '../../../model/diagnostic.js';
import { key, requiredKey } from '../../../model/keys.js';
import { limits } from '../../../model/limits.js';
import type { FunctionRule } from '../../../model/rule.js';
import { kindOf } from '../../../model/site.js';
import type { Target } from '../../select/instances.js';
import { assertValid, editMatches } from '../editing/exchange.js';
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

function prepare(rule: FunctionRule, reader: RuleReader): Partial<Transform> {
  const [matcher] = reader.each('annotation', rule.annotation, (source) => reader.matcher(source));

  const resultFor = (old: Annotation, { site }: Target, { declarations }: Step): Annotation | null => {
    let result: unknown;
    try {
      // A copy, so that a function which changes its argument does not change the class behind our back.
      result = rule.transform(structuredClone(old), { target: printSelector(site), kind: kindOf(site) });
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      fail('bad-rules', `the rule's function threw: ${reason}`, {}, { cause });
    }
    if (result === null || result === undefined) return result === null ? null : old;
    if (result instanceof Promise) fail('wrong-type', "the rule's function must not be async");
    if (!isAnnotation(result, 0)) {
      const example = "{ type: 'a.B', elements: [{ name: 'n', value: { kind: 'int', value: 1 } }] }";
      const message = `the rule's function must give an annotation whose values fit their kinds, such as ${example}`;
      fail('wrong-type', message);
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
    needs: matcher,
    apply: (step) => editMatches(step, { matcher, entersMatches: true }, (old, target) => resultFor(old, target, step)),
  };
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
    case 'int': {
      const [least, most] = integerRanges[value.kind];
      return Number.isInteger(value.value) && value.value >= least && value.value <= most;
    }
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
