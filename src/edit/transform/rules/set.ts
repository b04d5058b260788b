import type { AnnotationMatcher } from '../../../language/resolve/annotation-matcher.js';
import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import type { AnnotationSyntax } from '../../../language/syntax/expression.js';
import { failAt } from '../../../language/syntax/source-text.js';
import { constantKindOf, elementValue, withElement, type Annotation, type Element } from '../../../model/annotation.js';
import { baseTypeOf } from '../../../model/descriptor.js';
import { key, operandKey } from '../../../model/keys.js';
import type { SetRule } from '../../../model/rule.js';
import type { Target } from '../../select/instances.js';
import { Bindings } from '../editing/bindings.js';
import { DeclarationValues } from '../editing/declaration-values.js';
import { editDefault, selectedType, undeclaredTypeMessage } from '../editing/defaults.js';
import { editMatches } from '../editing/exchange.js';
import type { Step } from '../step.js';
import { constantsKey, deepKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';
import { appended, dropped } from './edited-values.js';

export const setRule: RuleDefinition<SetRule> = {
  keys: {
    set: operandKey(
      'text',
      'Sets these elements where the annotation is present.',
      '<annotation>',
      'Java text with the new values',
    ),
    append: key('flag', 'Add missing items to arrays.'),
    drop: key('flag', 'Take these items out of arrays.'),
    default: key('flag', 'Change the defaults in the annotation type itself.'),
    deep: deepKey,
    constants: constantsKey,
    ...sharedKeys,
  },
  command: {
    description: 'set elements where an annotation is present, and keep the others',
    examples: [`set app.jar '@Something(someProperty = "another value")' --on com.acme.Foobar -o patched.jar`],
  },
  prepare,
};

function prepare(rule: SetRule, reader: RuleReader): Partial<Transform> {
  const matcher = reader.forNewValues.matcher(reader.text('set', rule.set));
  const { syntax } = matcher;
  if (syntax.elements.length === 0) {
    const message = '`set` needs a value to set, as in @Name(element = "value"); `add` adds an annotation';
    failAt(syntax.span, 'usage', message);
  }
  if (rule.append && rule.drop) reader.refuse('drop', '--append and --drop cannot go together; use a rule for each');
  const values = new DeclarationValues(reader);
  const verify = (): void => void reader.verifyValues(matcher);
  if (rule.default) {
    return {
      editsType: matcher,
      verify,
      apply: (step) => setDefaults(step, matcher, values, rule),
      whyNoMatch: () => undeclaredTypeMessage(matcher),
    };
  }
  const combine = combinerOf(rule);
  const bindings = new Bindings<Element[]>();
  const givenFor = (old: Annotation, target: Target, step: Step): Element[] =>
    values.areUsed || !bindsAlike(syntax, old.type, step.declarations)
      ? step.binder.at(values.at(step, target, old)).elements(syntax, old.type, old)
      : bindings.of(step, old.type, (binder) => binder.elements(syntax, old.type));
  return {
    needs: matcher,
    verify,
    apply: (step) => {
      const { declarations } = step;
      editMatches(step, { matcher, ignoresValues: true, entersMatches: true }, (old, target) => {
        const given = givenFor(old, target, step);
        if (!combine) return withValues(old, given, declarations);
        const elements = given.flatMap(({ name, value }) => {
          const now = declarations.effectiveValue(old, name);
          const next = combine(old.type, now, { name, value }, declarations);
          return next === now ? [] : { name, value: next };
        });
        return withValues(old, elements, declarations);
      });
    },
  };
}

/**
 * Whether the text means the same on every annotation of this type. It does for declared strings and primitives. For
 * other values, the binder can take a hint from the old one.
 */
function bindsAlike({ elements }: AnnotationSyntax, type: string, declarations: Declarations): boolean {
  const declared = declarations.annotationType(type)?.elements;
  return elements.every(({ name }) => {
    const element = declared?.get(name);
    return element !== undefined && constantKindOf(baseTypeOf(element.type)) !== undefined;
  });
}

/** How the given value and the present one make the new one. Undefined if the given value simply replaces the other. */
function combinerOf({ append, drop }: SetRule): typeof appended | undefined {
  return append ? appended : drop ? dropped : undefined;
}

/** Sets elements and keeps the others, except that a new element replaces its aliases. */
export function withValues(
  annotation: Annotation,
  elements: readonly Element[],
  declarations: Declarations,
): Annotation {
  let result = annotation;
  for (const { name, value } of elements) {
    const isRival = (other: Element): boolean =>
      declarations.aliases(annotation.type, name).includes(other.name) &&
      !elements.some((given) => given.name === other.name);
    const replaced = elementValue(result, name) ? undefined : result.elements.find(isRival);
    const kept = result.elements.flatMap((other) =>
      other === replaced ? { name, value } : isRival(other) ? [] : other,
    );
    result = withElement({ type: result.type, elements: kept }, name, value);
  }
  return result;
}

/** Spring also requires aliases to have the same default, so a default is set on all of them. */
function setDefaults(step: Step, matcher: AnnotationMatcher, values: DeclarationValues, rule: SetRule): void {
  const { declarations } = step;
  const { name: type } = step.editor.model;
  const target = selectedType(step, matcher);
  if (!target) return;
  const binder = step.binder.at(values.at(step, target));
  for (const { name: given, value } of binder.elements(matcher.syntax, type)) {
    for (const name of [given, ...declarations.aliases(type, given)]) {
      editDefault(
        step,
        target,
        { name, isMatch: name === given },
        (old) => combinerOf(rule)?.(type, old, { name, value }, declarations) ?? value,
      );
    }
  }
}
