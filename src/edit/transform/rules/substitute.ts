import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { assertNotDeferred } from '../../../language/resolve/values/deferred-value.js';
import { unknownElementMessage } from '../../../language/resolve/values/validate.js';
import { escapeRegExp } from '../../../language/syntax/name-pattern.js';
import { printAnnotation } from '../../../language/syntax/print-annotation.js';
import { failAt, wholeOf } from '../../../language/syntax/source-text.js';
import { piecesOf } from '../../../language/syntax/variables.js';
import { elementValue, sameValue, type Annotation, type Value } from '../../../model/annotation.js';
import { key, operandKey, requiredKey } from '../../../model/keys.js';
import type { SubstituteRule } from '../../../model/rule.js';
import { Filter } from '../../select/filter.js';
import { editDefault, selectedType, undeclaredTypeMessage } from '../editing/defaults.js';
import { forEachMatch } from '../editing/occurrences.js';
import { storeAndRecord } from '../editing/store.js';
import type { Step } from '../step.js';
import { deepKey, sharedKeys, type Observations, type RuleDefinition, type Transform } from '../transform.js';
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
    ...sharedKeys,
  },
  command: {
    description: "replace a regular expression in an annotation's strings",
    examples: ["substitute app.jar Route --find '^/api/' --with /api/v2/ -o patched.jar"],
  },
  prepare,
};

function prepare(rule: SubstituteRule, reader: RuleReader, outer: Filter | undefined): Transform {
  const filter = new Filter(rule, reader, outer);
  const [element] = reader.each('element', rule.element, (source) => reader.filled(source));
  const [pattern] = reader.each('find', rule.find, (source) => compilePattern(reader.filled(source, escapeRegExp)));
  const [replacement] = reader.each('with', rule.with, (source) => {
    const pieces = reader.forNewValues.withVariables((variables) => piecesOf(source, variables));
    return pattern && new Replacement(pattern, source, pieces);
  });
  replacement?.warnOfDoubts(reader.notices);
  const matcher = reader.matcher(reader.text('substitute', rule.substitute));

  const namesIn = (type: string, declarations: Declarations): string[] | undefined => {
    if (!element) return undefined;
    const declared = matcher.lastName === undefined ? undefined : declarations.annotationType(type);
    if (declared && !declared.elements.has(element.text)) {
      failAt(wholeOf(element), 'unknown-element', unknownElementMessage(element.text, declared));
    }
    return [element.text, ...declarations.aliases(type, element.text)];
  };
  /** Undefined if the pattern is in none of its strings. */
  const substituted = (
    annotation: Annotation,
    names: readonly string[] | undefined,
    declarations: Declarations,
  ): Annotation | undefined => {
    let found = 0;
    const inValue = (value: Value): Value => {
      if (value.kind === 'array') return { kind: 'array', items: value.items.map(inValue) };
      if (value.kind === 'annotation') return { kind: 'annotation', annotation: inElements(value.annotation) };
      if (value.kind === 'string') assertNotDeferred(value, '`substitute`');
      const replaced = value.kind === 'string' ? replacement?.applyTo(value.value) : undefined;
      if (replaced === undefined) return value;
      found++;
      return replaced;
    };
    const inElements = ({ type, elements }: Annotation, only?: readonly string[]): Annotation => ({
      type,
      elements: elements.map(({ name, value }) => ({
        name,
        // A program sees only the last of two elements with one name, and never an overruled alias.
        value:
          only?.includes(name) === false ||
          value !== elementValue({ type, elements }, name) ||
          declarations.isOverruledAlias({ type, elements }, name)
            ? value
            : inValue(value),
      })),
    });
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
      const [edited] =
        substituted({ type, elements: [{ name, value }] }, namesIn(type, declarations), declarations)?.elements ?? [];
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
    return { filter, editsType: matcher, apply: inDefaults, verify, whyNoMatch };
  }
  return {
    filter,
    needs: matcher,
    apply: (step) => {
      const { declarations } = step;
      const resultFor = (old: Annotation): Annotation | undefined =>
        substituted(old, namesIn(old.type, declarations), declarations);
      forEachMatch(step, { matcher, hasWork: (old) => resultFor(old) !== undefined }, (target, occurrences) => {
        const results = occurrences.flatMap((occurrence) => {
          const result = resultFor(occurrence.annotation);
          if (!result) step.log.observe('passed over', printAnnotation(occurrence.annotation, true));
          for (const [index, edited] of result?.elements.entries() ?? []) {
            const { type, elements } = occurrence.annotation;
            if (!sameValue(edited.value, elements[index]?.value)) assertReadable(type, edited, declarations);
          }
          return result ? [[occurrence, result] as const] : [];
        });
        storeAndRecord(step, target, new Map(results));
      });
    },
    whyNoMatch: (observations) => {
      const example = observations.get('passed over');
      return (
        example &&
        `\`find\` is in no stored string of the annotations that match, such as ${example}; --default reaches the type's defaults`
      );
    },
    verify,
  };
}
