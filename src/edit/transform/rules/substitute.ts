import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { assertNotDeferred } from '../../../language/resolve/values/deferred-value.js';
import type { DeclarationReader } from '../../../language/resolve/values/referenced-value.js';
import { unknownElementMessage } from '../../../language/resolve/values/validate.js';
import { escapeRegExp } from '../../../language/syntax/name-pattern.js';
import { printAnnotation } from '../../../language/syntax/print-annotation.js';
import { failAt, wholeOf } from '../../../language/syntax/source-text.js';
import { piecesOf } from '../../../language/syntax/variables.js';
import { elementValue, sameValue, type Annotation, type Value } from '../../../model/annotation.js';
import { key, operandKey, requiredKey } from '../../../model/keys.js';
import { mapValues } from '../../../model/nested-annotation.js';
import type { SubstituteRule } from '../../../model/rule.js';
import { DeclarationValues } from '../editing/declaration-values.js';
import { editDefault, selectedType, undeclaredTypeMessage } from '../editing/defaults.js';
import { editMatches } from '../editing/exchange.js';
import type { Step } from '../step.js';
import {
  constantsKey,
  deepKey,
  sharedKeys,
  type Observations,
  type RuleDefinition,
  type Transform,
} from '../transform.js';
import { assertReadable } from './edited-values.js';
import { compilePattern } from './substitution/pattern.js';
import { Replacement } from './substitution/replacement.js';

export const substituteRule: RuleDefinition<SubstituteRule> = {
  keys: {
    substitute: operandKey(
      'text',
      "Replaces a regular expression in this annotation's strings.",
      '<annotation>',
      'the annotation',
    ),
    element: key('text', 'Only in this element.', '<name>'),
    find: requiredKey('text', 'A JavaScript regular expression.', '<regex>'),
    with: requiredKey('text', 'The replacement, in which $1 is the first group.', '<text>'),
    default: key('flag', 'Change the defaults in the annotation type itself.'),
    deep: deepKey,
    constants: constantsKey,
    ...sharedKeys,
  },
  command: {
    description: "replace a regular expression in an annotation's strings",
    examples: ["substitute app.jar Route --find '^/api/' --with /api/v2/ -o patched.jar"],
  },
  prepare,
};

function prepare(rule: SubstituteRule, reader: RuleReader): Partial<Transform> {
  const [element] = reader.each('element', rule.element, (source) => reader.filled(source));
  const [pattern] = reader.each('find', rule.find, (source) => compilePattern(reader.filled(source, escapeRegExp)));
  const [replacement] = reader.each('with', rule.with, (source) => {
    const pieces = reader.forNewValues.withVariables((variables) => piecesOf(source, variables));
    return pattern && new Replacement(pattern, source, pieces);
  });
  replacement?.warnOfDoubts(reader.notices);
  const matcher = reader.matcher(reader.text('substitute', rule.substitute));
  const values = new DeclarationValues(reader);

  const namesIn = (type: string, declarations: Declarations): string[] | undefined => {
    if (!element) return undefined;
    const declared = matcher.lastName === undefined ? undefined : declarations.annotationType(type);
    if (declared && !declared.elements.has(element.text)) {
      failAt(wholeOf(element), 'unknown-element', unknownElementMessage(element.text, declared));
    }
    return [element.text, ...declarations.aliases(type, element.text)];
  };
  /** The annotation after the substitution, or undefined if the pattern is in none of its strings. */
  const substituted = (
    annotation: Annotation,
    names: readonly string[] | undefined,
    declarations: Declarations,
    read: DeclarationReader,
  ): Annotation | undefined => {
    let found = 0;
    const inValue = (value: Value): Value => {
      if (value.kind !== 'string') return value;
      assertNotDeferred(value, '`substitute`');
      const replaced = replacement?.applyTo(value.value, read);
      if (replaced === undefined) return value;
      found++;
      return replaced;
    };
    const inElements = (outer: Annotation, only?: readonly string[]): Annotation => {
      const { type } = outer;
      const elements = outer.elements.flatMap((element) => {
        const { name, value } = element;
        if (only?.includes(name) === false) return element;
        // A program sees only the last of two elements with one name, and never an overruled alias.
        if (value !== elementValue(outer, name) || declarations.isOverruledAlias(outer, name)) return element;
        return mapValues({ type, elements: [element] }, inValue, inElements).elements;
      });
      return { type, elements };
    };
    const result = inElements(annotation, names);
    return found ? result : undefined;
  };

  const verify = (): void => {
    const type = reader.verifyValues(matcher);
    if (type !== undefined) namesIn(type, reader.declarations);
  };

  const inDefaults = (step: Step): void => {
    const { declarations } = step;
    const { name: type, defaults } = step.editor.model;
    const target = selectedType(step, matcher);
    if (!target) return;
    step.log.observe('declared', type);
    for (const [{ name }, value] of defaults) {
      const old = { type, elements: [{ name, value }] };
      const [edited] =
        substituted(old, namesIn(type, declarations), declarations, values.at(step, target))?.elements ?? [];
      if (!edited) continue;
      assertReadable(type, edited, declarations);
      editDefault(step, target, { name, isMatch: true }, () => edited.value);
    }
  };

  if (rule.default) {
    if (matcher.syntax.elements.length)
      failAt(matcher.syntax.span, 'usage', 'with --default, give the type without values');
    const whyNoMatch = (observations: Observations): string => {
      const type = observations.get('declared');
      return type ? `\`find\` is in no default of @${type}` : undeclaredTypeMessage(matcher);
    };
    return { editsType: matcher, apply: inDefaults, verify, whyNoMatch };
  }
  return {
    needs: matcher,
    apply: (step) => {
      const { declarations } = step;
      const resultFor = (old: Annotation, read: DeclarationReader): Annotation | undefined =>
        substituted(old, namesIn(old.type, declarations), declarations, read);
      const hasWork = (old: Annotation): boolean => resultFor(old, () => undefined) !== undefined;
      editMatches(step, { matcher, hasWork }, (old, target) => {
        const result = resultFor(old, values.at(step, target, old));
        if (!result) step.log.observe('passed over', printAnnotation(old, true));
        for (const [index, edited] of result?.elements.entries() ?? [])
          if (!sameValue(edited.value, old.elements[index]?.value)) assertReadable(old.type, edited, declarations);
        return result;
      });
    },
    whyNoMatch: (observations) => {
      const example = observations.get('passed over');
      const advice = "--default reaches the type's defaults";
      return example && `\`find\` is in no stored string of the annotations that match, such as ${example}; ${advice}`;
    },
    verify,
  };
}
