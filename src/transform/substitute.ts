import type { Annotation, Value } from '../model/annotation.js';
import type { SubstituteRule } from '../model/rule.js';
import type { Declarations } from '../resolve/declarations.js';
import { unknownElementMessage } from '../resolve/validate.js';
import { escapeRegExp } from '../syntax/name-pattern.js';
import { printAnnotation } from '../syntax/print-annotation.js';
import { failAt, wholeOf, type SourceText } from '../syntax/source-text.js';
import { forEachMatch, storeAndRecord, verifyValues } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import type { Transform } from './transform.js';

export function substituteTransform(rule: SubstituteRule, filter: SiteFilter, reader: RuleReader): Transform {
  const [element] = reader.each('element', rule.element, (source) => reader.filled(source));
  const [pattern] = reader.each('find', rule.find, (source) => compile(reader.filled(source, escapeRegExp)));
  const [template = ''] = reader.each(
    'with',
    rule.with,
    (source) => reader.filled(source, (value) => value.replaceAll('$', '$$$$')).text,
  );
  const matcher = reader.matcher(reader.text('substitute', rule.substitute));
  let passedOver: Annotation | undefined;

  const namesIn = (type: string, declarations: Declarations): string[] | undefined => {
    if (!element) return undefined;
    const declared = matcher.lastName === undefined ? undefined : declarations.annotationType(type);
    if (declared && !declared.elements.has(element.text)) {
      failAt(wholeOf(element), 'unknown-element', unknownElementMessage(element.text, declared));
    }
    return [element.text, ...declarations.aliases(type, element.text)];
  };
  /** Undefined if the pattern is in none of its strings. */
  const substituted = (annotation: Annotation, names: readonly string[] | undefined): Annotation | undefined => {
    let found = 0;
    const inValue = (value: Value): Value => {
      if (value.kind === 'array') return { kind: 'array', items: value.items.map(inValue) };
      if (value.kind === 'annotation') return { kind: 'annotation', annotation: inElements(value.annotation) };
      if (value.kind !== 'string' || !pattern || value.value.search(pattern) < 0) return value;
      found++;
      return { kind: 'string', value: value.value.replace(pattern, template) };
    };
    const inElements = ({ type, elements }: Annotation, only?: readonly string[]): Annotation => ({
      type,
      elements: elements.map(({ name, value }) => ({
        name,
        value: only?.includes(name) === false ? value : inValue(value),
      })),
    });
    const result = inElements(annotation, names);
    return found ? result : undefined;
  };

  return {
    filter,
    needs: matcher,
    apply: (targets) =>
      forEachMatch(targets, { matcher }, reader, (target, occurrences) => {
        const results = occurrences.flatMap((occurrence) => {
          const result = substituted(occurrence.annotation, namesIn(occurrence.annotation.type, targets.declarations));
          if (!result) passedOver ??= occurrence.annotation;
          return result ? [[occurrence, result] as const] : [];
        });
        storeAndRecord(targets, target, new Map(results), reader);
      }),
    whyNoMatch: () =>
      passedOver &&
      `\`find\` is in no stored string of the annotations that match, such as ${printAnnotation(passedOver, true)}`,
    verify: (declarations) => {
      const type = verifyValues(matcher, reader);
      if (type !== undefined) namesIn(type, declarations);
    },
  };
}

function compile(source: SourceText): RegExp {
  // Java's `(?i)` has no equal in JavaScript's syntax, so leading flags are taken over.
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(source.text) ?? [];
  // The Unicode mode rejects what the lax one would silently misread, such as Java's `\Q` and `\A`; but it also rejects
  // the needless escapes that Java allows before punctuation.
  const body = source.text
    .slice(prefix.length)
    .replace(/\\([^])/g, (escape, character: string) =>
      /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
    );
  try {
    return new RegExp(body, `gu${flags}`);
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*: /, '').toLowerCase();
    const advice = /[{}]/.test(body) ? '; a brace is written \\{' : '';
    return failAt(wholeOf(source), 'syntax', `this is not a JavaScript regular expression: ${reason}${advice}`);
  }
}
