import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { requiredValue } from '../../../language/resolve/values/validate.js';
import { parseAnnotations } from '../../../language/syntax/parse-annotation.js';
import { itemsOf, type Annotation } from '../../../model/annotation.js';
import { withVariablesOf } from '../../../model/deferred.js';
import { fail } from '../../../model/diagnostic.js';
import { key, operandKey } from '../../../model/keys.js';
import type { ExpandRule } from '../../../model/rule.js';
import { insert } from '../editing/insertion.js';
import { forEachMatch } from '../editing/occurrences.js';
import { store } from '../editing/store.js';
import type { Step } from '../step.js';
import { overwriteKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';

export const expandRule: RuleDefinition<ExpandRule> = {
  keys: {
    expand: operandKey(
      'text',
      'Replaces this annotation by those in its strings.',
      '<annotation>',
      'the annotation that carries them',
    ),
    element: key('text', 'The element with the strings, if not `value`.', '<name>'),
    overwrite: overwriteKey,
    ...sharedKeys,
  },
  command: {
    description: 'replace an annotation by the annotations in its strings',
    examples: ['expand app.jar SimpleAnnotation -o patched.jar'],
    isRare: true,
  },
  prepare,
};

function prepare(rule: ExpandRule, reader: RuleReader): Partial<Transform> {
  const [element = 'value'] = reader.each('element', rule.element, (source) => reader.filled(source).text);
  const matcher = reader.matcher(reader.text('expand', rule.expand));

  const contentOf = (carrier: Annotation, { declarations, binder }: Step): Annotation[] =>
    itemsOf(requiredValue(carrier, element, declarations)).flatMap((item) => {
      if (item.kind !== 'string')
        fail('wrong-type', `\`${element}\` of @${carrier.type} must hold strings to be expanded`);
      return parseAnnotations({ text: item.value }).map((syntax) =>
        withVariablesOf(carrier, binder.annotation(syntax)),
      );
    });

  return {
    needs: matcher,
    verify: () => void reader.verifyValues(matcher),
    apply: (step) =>
      forEachMatch(step, { matcher }, (target, occurrences) => {
        store(step, target, new Map(occurrences.map((occurrence) => [occurrence, undefined])));
        for (const { annotation: carrier } of occurrences) {
          step.record(target, { old: carrier, new: undefined, changed: true });
          for (const annotation of contentOf(carrier, step)) {
            const repeatsEqual = !!step.declarations.annotationType(annotation.type)?.container;
            const inserted = insert(step, target, annotation, { overwrite: rule.overwrite, repeatsEqual });
            step.record(target, { ...inserted, new: annotation, isMatch: false });
          }
        }
      }),
  };
}
