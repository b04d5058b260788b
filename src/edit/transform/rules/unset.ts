import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { guessAdvice } from '../../../language/resolve/values/names.js';
import { failAt, wholeOf } from '../../../language/syntax/source-text.js';
import type { Annotation } from '../../../model/annotation.js';
import { operandKey } from '../../../model/keys.js';
import type { UnsetRule } from '../../../model/rule.js';
import { editMatches } from '../editing/exchange.js';
import type { StepLog } from '../step-log.js';
import { deepKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';
import { observeElement, refuseMistakenElement } from './stale-elements.js';

export const unsetRule: RuleDefinition<UnsetRule> = {
  keys: {
    unset: operandKey(
      'text',
      'Drops elements of this annotation, so that their defaults apply.',
      '<type>',
      'the annotation',
    ),
    elements: operandKey('texts', 'The elements to drop.', '<element...>', 'the elements to drop'),
    deep: deepKey,
    ...sharedKeys,
  },
  command: {
    description: 'drop elements, so that their defaults apply',
    examples: ["unset app.jar Column length --on 'User#name' -o patched.jar"],
  },
  prepare,
};

function prepare(rule: UnsetRule, reader: RuleReader): Partial<Transform> {
  const elements = reader.each('elements', rule.elements, (source) => reader.filled(source));
  const matcher = reader.matcher(reader.text('unset', rule.unset));

  const unset = (old: Annotation, declarations: Declarations, log?: StepLog): Annotation => {
    const declared = declarations.annotationType(old.type);
    const dropped = elements.flatMap((element) => {
      const { text: name } = element;
      const declaration = declared?.elements.get(name);
      if (log) observeElement(log, name, old, declared);
      if (!declared && !reader.setting.unchecked) {
        const question = `the declaration of @${old.type} was not found, so it is unknown whether \`${name}\` has a default`;
        failAt(wholeOf(element), 'unknown-type', `${question}; ${guessAdvice}`);
      }

      if (declaration && !declaration.defaultValue) {
        const message = `\`${name}\` of @${old.type} has no default, so it cannot be unset`;
        failAt(wholeOf(element), 'missing-element', message);
      }
      return [name, ...declarations.aliases(old.type, name)];
    });
    return { type: old.type, elements: old.elements.filter(({ name }) => !dropped.includes(name)) };
  };

  return {
    needs: matcher,
    apply: (step) =>
      editMatches(step, { matcher, entersMatches: true }, (old) => unset(old, step.declarations, step.log)),
    verify: () => {
      const type = reader.verifyValues(matcher);
      if (type !== undefined) unset({ type, elements: [] }, reader.declarations);
    },
    conclude: (observations) => {
      for (const element of elements) refuseMistakenElement(observations, element.text, element);
    },
  };
}
