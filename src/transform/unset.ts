import type { Annotation } from '../model/annotation.js';
import type { UnsetRule } from '../model/rule.js';
import type { Declarations } from '../resolve/declarations.js';
import { guessAdvice } from '../resolve/names.js';
import { failAt, wholeOf } from '../syntax/source-text.js';
import { editMatches, verifyValues } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import { StaleElements } from './stale-elements.js';
import type { Transform } from './transform.js';

export function unsetTransform(rule: UnsetRule, filter: SiteFilter, reader: RuleReader): Transform {
  const elements = reader.each('elements', rule.elements, (source) => reader.filled(source));
  const matcher = reader.matcher(reader.text('unset', rule.unset));
  const stale = new StaleElements();

  const unset = (old: Annotation, declarations: Declarations): Annotation => {
    const declared = declarations.annotationType(old.type);
    const dropped = elements.flatMap((element) => {
      const { text: name } = element;
      const declaration = declared?.elements.get(name);
      stale.note(element, name, old, declared);
      if (!declared && !reader.setting.unchecked) {
        const question = `the declaration of @${old.type} was not found, so it is unknown whether \`${name}\` has a default`;
        failAt(wholeOf(element), 'unknown-type', `${question}; ${guessAdvice}`);
      }

      if (declaration && !declaration.defaultValue) {
        failAt(
          wholeOf(element),
          'missing-element',
          `\`${name}\` of @${old.type} has no default, so it cannot be unset`,
        );
      }
      return [name, ...declarations.aliases(old.type, name)];
    });
    return { type: old.type, elements: old.elements.filter(({ name }) => !dropped.includes(name)) };
  };

  return {
    filter,
    needs: matcher,
    apply: (targets) => editMatches(targets, { matcher }, reader, (old) => unset(old, targets.declarations)),
    verify: (declarations) => {
      const type = verifyValues(matcher, reader);
      if (type !== undefined) unset({ type, elements: [] }, declarations);
    },
    conclude: () => stale.refuseMistakes(),
  };
}
