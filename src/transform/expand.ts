import { itemsOf, type Annotation } from '../model/annotation.js';
import { fail } from '../model/diagnostic.js';
import type { ExpandRule } from '../model/rule.js';
import type { Declarations } from '../resolve/declarations.js';
import { requiredValue } from '../resolve/validate.js';
import { parseAnnotations } from '../syntax/parse-annotation.js';
import { insert } from './insertion.js';
import { forEachMatch, store, verifyValues } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import { record, type Transform } from './transform.js';

export function expandTransform(rule: ExpandRule, filter: SiteFilter, reader: RuleReader): Transform {
  const [element = 'value'] = reader.each('element', rule.element, (source) => reader.filled(source).text);
  const matcher = reader.matcher(reader.text('expand', rule.expand));

  const contentOf = (carrier: Annotation, declarations: Declarations): Annotation[] =>
    itemsOf(requiredValue(carrier, element, declarations)).flatMap((item) => {
      if (item.kind !== 'string')
        fail('wrong-type', `\`${element}\` of @${carrier.type} must hold strings to be expanded`);
      return parseAnnotations({ text: item.value }).map((syntax) => reader.binder(declarations).annotation(syntax));
    });

  return {
    filter,
    needs: matcher,
    verify: () => void verifyValues(matcher, reader),
    apply: (targets) =>
      forEachMatch(targets, { matcher }, reader, (target, occurrences) => {
        store(targets, new Map(occurrences.map((occurrence) => [occurrence, undefined])), reader);
        for (const { annotation: carrier } of occurrences) {
          record(targets, target, { old: carrier, new: undefined, changed: true });
          for (const annotation of contentOf(carrier, targets.declarations)) {
            const repeatsEqual = !!targets.declarations.annotationType(annotation.type)?.container;
            record(targets, target, {
              ...insert(targets, target, annotation, reader, { overwrite: rule.overwrite, repeatsEqual }),
              new: annotation,
              isMatch: false,
            });
          }
        }
      }),
  };
}
