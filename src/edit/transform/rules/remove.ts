import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { operandKey } from '../../../model/keys.js';
import type { RemoveRule } from '../../../model/rule.js';
import { editMatches } from '../editing/exchange.js';
import { deepKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';

export const removeRule: RuleDefinition<RemoveRule> = {
  keys: {
    remove: operandKey(
      'text',
      'Removes the annotations that match.',
      '<annotation>',
      'a type or a pattern, with values to narrow the match',
    ),
    deep: deepKey,
    ...sharedKeys,
  },
  command: {
    description: 'remove annotations',
    examples: [`remove app.jar '@Tag("beta")' -o patched.jar`],
  },
  prepare,
};

function prepare(rule: RemoveRule, reader: RuleReader): Partial<Transform> {
  const matcher = reader.matcher(reader.text('remove', rule.remove));
  return {
    needs: matcher,
    apply: (step) => editMatches(step, { matcher }, () => null),
    verify: () => void reader.verifyValues(matcher),
  };
}
