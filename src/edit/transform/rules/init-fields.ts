import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { assign } from '../../../language/resolve/values/conversions.js';
import { assertNotDeferred } from '../../../language/resolve/values/deferred-value.js';
import { requiredValue } from '../../../language/resolve/values/validate.js';
import { describeType, typeOfValue } from '../../../language/resolve/values/value-types.js';
import { printValue } from '../../../language/syntax/print-annotation.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { constantKindOf, isConstant, sameValue, type Annotation, type Constant } from '../../../model/annotation.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import { resultTypeOf } from '../../../model/descriptor.js';
import { fail } from '../../../model/diagnostic.js';
import { key, operandKey } from '../../../model/keys.js';
import type { InitFieldsRule } from '../../../model/rule.js';
import { kindOf } from '../../../model/site.js';
import { forEachMatch } from '../editing/occurrences.js';
import { sharedKeys, type RuleDefinition, type Transform } from '../transform.js';

export const initFieldsRule: RuleDefinition<InitFieldsRule> = {
  keys: {
    initFields: operandKey(
      'text',
      'Starts each field that bears this annotation with its value.',
      '<annotation>',
      'the annotation that holds the value',
    ),
    element: key('text', 'The element with the value, if not `value`.', '<name>'),
    ...sharedKeys,
  },
  command: {
    description: 'initialise each annotated field with the value of its annotation',
    examples: ['init-fields app.jar InitialValue -o patched.jar'],
    isRare: true,
  },
  prepare,
};

function prepare(rule: InitFieldsRule, reader: RuleReader): Partial<Transform> {
  const [element = 'value'] = reader.each('element', rule.element, (source) => reader.filled(source).text);
  const matcher = reader.matcher(reader.text('initFields', rule.initFields));
  return {
    needs: matcher,
    verify: () => void reader.verifyValues(matcher),
    apply: (step) =>
      forEachMatch(step, { matcher }, (target, [occurrence, second]) => {
        const { editor, declarations } = step;
        const field = target.copies.find((copy) => kindOf(copy) === 'field')?.member;
        if (!field || !occurrence) return;
        if (second) fail('duplicate', 'the field has more than one annotation to take its value from');
        if (hasAccess(field, Access.final)) {
          const message =
            'the field is final: its class assigns it, and javac may have copied its value into other code';
          fail('not-applicable', message);
        }
        if (field.assignedBeforeDelegation) {
          const message =
            'a constructor assigns the field before this(...), and the constructor that it calls would overwrite that value';
          fail('not-applicable', message);
        }
        const { type } = occurrence.annotation;
        const fieldType = resultTypeOf(field.descriptor);
        const given = requiredValue(occurrence.annotation, element, declarations);
        assertNotDeferred(given, '`init-fields`');
        const kind = constantKindOf(fieldType);
        if (!kind)
          fail('wrong-type', `the field is of type ${fieldType}; only strings and primitives can be given a value`);
        const value = isConstant(given) ? assign(given, kind) : 'wrong-type';
        if (typeof value === 'string') {
          const found = `${printValue(given, true)} (${describeType(typeOfValue(given))})`;
          fail(value, `the field is of type ${describeType(fieldType)} and cannot hold ${found}`);
        }

        const old = editor.model.newInitialValues?.get(field) ?? field.initialValue;
        const changed = !sameValue(old, value);
        if (changed) editor.setInitialValue(field, value);
        if (field.assignedByInitialiser) {
          const assigner = hasAccess(field, Access.static) ? 'static initialiser' : 'initialiser or constructor';
          const message = `the class's own ${assigner} assigns this field later, and so wins`;
          step.notices.warn('initialiser-wins', message, { target: printSelector(target.site) });
        }
        const holding = (held: Constant): Annotation => ({ type, elements: [{ name: element, value: held }] });
        step.record(target, { subject: 'initial-value', old: old && holding(old), new: holding(value), changed });
      }),
  };
}
