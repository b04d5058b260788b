import { generationKeys } from '../edit/transform/generate/generate.js';
import { ruleKinds } from '../edit/transform/rule-kinds.js';
import { warningCodes } from '../model/diagnostic.js';
import type { Keys, Shape } from '../model/keys.js';
import { modifierTests } from '../model/modifiers.js';
import { targetKinds } from '../model/site.js';
import { ruleSetKeys } from './misfits.js';

const text = { type: 'string' };
const oneOrMore = (item: object, minItems: number): object => ({
  anyOf: [item, { type: 'array', items: item, minItems }],
});

function schemaOf(shape: Shape): object {
  switch (shape) {
    case 'text':
      return text;
    case 'texts':
    case 'paths':
      return oneOrMore(text, shape === 'texts' ? 1 : 0);
    case 'flag':
      return { type: 'boolean' };
    case 'count':
      return { type: 'integer', minimum: 0 };
    case 'kinds':
      return oneOrMore({ enum: targetKinds }, 1);
    case 'modifiers':
      return oneOrMore({ enum: modifierTests }, 1);
    case 'codes':
      return oneOrMore({ enum: warningCodes }, 0);
    case 'renames':
      return { anyOf: [{ type: 'object', additionalProperties: text }, oneOrMore(text, 0)] };
    case 'generation':
      return { anyOf: [text, objectOf(generationKeys)] };
    default:
      return {};
  }
}

function objectOf(keys: Keys, more: Record<string, object> = {}): { required: string[] } & Record<string, unknown> {
  const entries = Object.entries(keys);
  return {
    type: 'object',
    properties: Object.fromEntries(
      entries.map(([name, { shape, description }]) => [name, { description, ...schemaOf(shape), ...more[name] }]),
    ),
    required: entries.filter(([, key]) => key.required).map(([name]) => name),
    additionalProperties: false,
  };
}

/** The content of `rules.schema.json`. */
export function rulesJsonSchema(): object {
  const rules = Object.entries(ruleKinds).flatMap(([kind, { keys }]) =>
    kind === 'transform' ? [] : { title: kind, ...objectOf(keys) },
  );
  const file = objectOf(ruleSetKeys, { version: { const: 1 }, rules: { type: 'array', items: { oneOf: rules } } });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'reannotate rules',
    description: 'Edits to the annotations of compiled classes. See docs/reference/rules.md.',
    ...file,
    required: ['version', ...file.required],
  };
}
