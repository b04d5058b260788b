import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { assign } from '../../../language/resolve/values/conversions.js';
import { assertNotDeferred } from '../../../language/resolve/values/deferred-value.js';
import { unknownElementMessage } from '../../../language/resolve/values/validate.js';
import { classBoundFault, typeOfValue } from '../../../language/resolve/values/value-types.js';
import { failAt, wholeOf, type SourceText } from '../../../language/syntax/source-text.js';
import {
  constantKindOf,
  isConstant,
  itemsOf,
  type Annotation,
  type Element,
  type Value,
} from '../../../model/annotation.js';
import { lastNameOf } from '../../../model/class-model.js';
import { fail } from '../../../model/diagnostic.js';
import { key, operandKey } from '../../../model/keys.js';
import type { OneOrMore, ReplaceRule } from '../../../model/rule.js';
import type { Target } from '../../select/instances.js';
import { DeclarationValues } from '../editing/declaration-values.js';
import { assertValid, editMatches } from '../editing/exchange.js';
import { assertRetained } from '../editing/insertion.js';
import type { Step } from '../step.js';
import { deepKey, overwriteKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';
import { PackageMove } from './package-move.js';
import { withValues } from './set.js';
import { observeElement, refuseMistakenElement } from './stale-elements.js';

export const replaceRule: RuleDefinition<ReplaceRule> = {
  keys: {
    replace: operandKey('text', 'Swaps this annotation for another type.', '<old>', 'the annotation to replace'),
    with: operandKey(
      'text',
      'The new annotation.',
      '<new>',
      "the new annotation, whose values go on top; or a package, as '@new.pack.**'",
    ),
    rename: key('renames', 'Carry an element over under another name.', '<old=new>'),
    overwrite: overwriteKey,
    deep: deepKey,
    ...sharedKeys,
  },
  command: {
    description: 'swap an annotation for one of another type, carrying its values over',
    examples: ['replace app.jar Something Tag --rename someProperty=value --on Foobar -o patched.jar'],
  },
  prepare,
};

function prepare(rule: ReplaceRule, reader: RuleReader): Partial<Transform> {
  const renames = readRenames(rule, reader);
  const syntax = reader.attempt(() => reader.forNewValues.annotation(reader.text('with', rule.with)));
  const matcher = reader.matcher(reader.text('replace', rule.replace));
  if (!syntax) return {};
  if (syntax.type.name.includes('*')) {
    if (renames.size) reader.refuse('rename', '--rename is for one type, and cannot go with a whole package');
    const move = new PackageMove(matcher.syntax, syntax);
    const namesake = (old: Annotation, step: Step): Annotation | undefined => {
      const moved = move.moved(old, step);
      if (!moved) return undefined;
      refuseStrayElement(moved, step.declarations, () => `first \`unset\` it in every @${old.type}`);
      return assertValid(carriedOver(moved, moved.type, step.declarations), step.declarations);
    };
    return {
      needs: matcher,
      apply: (step) => editMatches(step, { matcher }, (old) => namesake(old, step), rule.overwrite),
      conclude: (observations) => move.refuseMissing(observations),
    };
  }

  const values = new DeclarationValues(reader);
  const replacement = (old: Annotation, target: Target, step: Step): Annotation => {
    const { declarations, log } = step;
    const binder = step.binder.at(values.at(step, target, old));
    const type = binder.names.annotationType(syntax.type);
    const declared = declarations.annotationType(type);
    const oldDeclared = declarations.annotationType(old.type);
    for (const [from, { to, source }] of renames) {
      if (declared && !declared.elements.has(to))
        failAt(wholeOf(source), 'unknown-element', unknownElementMessage(to, declared));
      observeElement(log, from, old, oldDeclared);
    }
    // An element that a new value is made from has been carried over, so it needs no namesake in the new type.
    const used = values.elementsReadFrom(old).flatMap((name) => [name, ...declarations.aliases(old.type, name)]);
    const isUsedUp = (name: string): boolean => used.includes(name) && declared?.elements.has(name) === false;
    const renamed = old.elements
      .filter(({ name }) => renames.has(name) || !isUsedUp(name))
      .map(({ name, value }) => ({ name: renames.get(name)?.to ?? name, value }));
    const given = binder.elements(syntax, type, { type, elements: renamed });
    const merged = withValues({ type, elements: renamed }, given, declarations);
    refuseStrayElement(merged, declarations, (name) => `map it with --rename ${name}=NEW, or \`unset\` it first`);
    return assertValid(carriedOver(merged, type, declarations), declarations);
  };

  return {
    needs: matcher,
    apply: (step) => editMatches(step, { matcher }, (old, target) => replacement(old, target, step), rule.overwrite),
    conclude: (observations) => {
      for (const [from, { source }] of renames) refuseMistakenElement(observations, from, source);
    },
    verify: () => {
      reader.verifyValues(matcher);
      const binder = reader.binder();
      const type = binder.names.annotationType(syntax.type);
      assertRetained(reader.declarations.annotationType(type));
      binder.elements(syntax, type);
    },
  };
}

/** A value with no element in the new type would be lost. */
function refuseStrayElement(
  carried: Annotation,
  declarations: Declarations,
  adviceFor: (name: string) => string,
): void {
  const declared = declarations.annotationType(carried.type);
  const stray = declared && carried.elements.find(({ name }) => !declared.elements.has(name));
  if (!stray) return;
  const reason = unknownElementMessage(stray.name, declared);
  fail('unknown-element', `\`${stray.name}\` has nowhere to go: ${reason} (${adviceFor(stray.name)})`);
}

function readRenames(rule: ReplaceRule, reader: RuleReader): Map<string, { to: string; source: SourceText }> {
  const { rename = [] } = rule;
  const isMap = typeof rename === 'object' && !Array.isArray(rename);
  const pairs = isMap
    ? Object.entries(rename as Record<string, string>).flatMap(([from, to]) =>
        reader.each(['rename', from], to, (source) => [from, { to: reader.filled(source).text, source }] as const),
      )
    : reader.each('rename', rename as OneOrMore<string>, (source) => {
        const [, from, to] = /^\s*([^=\s]+)\s*=\s*([^=\s]+)\s*$/.exec(reader.filled(source).text) ?? [];
        return from && to
          ? ([from, { to, source }] as const)
          : failAt(wholeOf(source), 'syntax', 'a renaming is written OLD=NEW');
      });
  const repeated = pairs.findLast(([from, { to }]) => pairs.some(([other, each]) => other === from && each.to !== to));
  if (repeated) failAt(wholeOf(repeated[1].source), 'usage', `\`${repeated[0]}\` is renamed twice`);
  return new Map(pairs);
}

/** Converts values as javac would convert their text for the new type. What does not fit is left for the validator. */
function carriedOver({ elements }: Annotation, type: string, declarations: Declarations): Annotation {
  const convert = (value: Value, wanted: string): Value => {
    if (wanted.endsWith('[]'))
      return { kind: 'array', items: itemsOf(value).map((item) => convert(item, wanted.slice(0, -2))) };
    const kind = constantKindOf(wanted);
    if (value.deferred && typeOfValue(value) !== wanted) assertNotDeferred(value, `a conversion to ${wanted}`);
    const assigned = kind && isConstant(value) ? assign(value, kind) : undefined;
    if (typeof assigned === 'object') return assigned;
    // A move from `javax` to `jakarta` takes the enums and nested annotations along.
    if (value.kind === 'enum' && lastNameOf(value.type) === lastNameOf(wanted)) return { ...value, type: wanted };
    if (value.kind === 'annotation' && lastNameOf(value.annotation.type) === lastNameOf(wanted)) {
      return { kind: 'annotation', annotation: carriedOver(value.annotation, wanted, declarations) };
    }
    return value.kind === 'array' && value.items.length === 1 && value.items[0]
      ? convert(value.items[0], wanted)
      : value;
  };
  const declared = declarations.annotationType(type);
  const converted = elements.map(({ name, value }): Element => {
    const element = declared?.elements.get(name);
    for (const item of itemsOf(value)) {
      const fault = item.kind === 'class' && classBoundFault(item.type, element?.classArgument, declarations);
      if (fault) fail('wrong-type', fault);
    }
    return { name, value: element ? convert(value, element.type) : value };
  });
  return { type, elements: converted };
}
