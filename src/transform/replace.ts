import { constantKindOf, isConstant, itemsOf, type Annotation, type Element, type Value } from '../model/annotation.js';
import { lastNameOf } from '../model/class-model.js';
import { fail } from '../model/diagnostic.js';
import type { OneOrMore, ReplaceRule } from '../model/rule.js';
import { assign } from '../resolve/conversions.js';
import type { Declarations } from '../resolve/declarations.js';
import { unknownElementMessage, Validator } from '../resolve/validate.js';
import { classBoundFault } from '../resolve/value-types.js';
import { failAt, wholeOf, type SourceText } from '../syntax/source-text.js';
import { assertRetained, insert } from './insertion.js';
import { forEachMatch, store, storeAndRecord, verifyValues, type Occurrence } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import { withValues } from './set.js';
import type { SiteFilter } from './site-filter.js';
import { StaleElements } from './stale-elements.js';
import type { Target, Targets } from './targets.js';
import { record, type Transform } from './transform.js';

export function replaceTransform(rule: ReplaceRule, filter: SiteFilter, reader: RuleReader): Transform {
  const renames = readRenames(rule, reader);
  const syntax = reader.attempt(() => reader.annotation(reader.text('with', rule.with)));
  const matcher = reader.matcher(reader.text('replace', rule.replace));
  if (!syntax) return { filter, apply: () => undefined };

  const stale = new StaleElements();

  const replacement = (old: Annotation, declarations: Declarations): Annotation => {
    const binder = reader.binder(declarations);
    const type = binder.names.annotationType(syntax.type);
    const declared = declarations.annotationType(type);
    const oldDeclared = declarations.annotationType(old.type);
    for (const [from, { to, source }] of renames) {
      if (declared && !declared.elements.has(to))
        failAt(wholeOf(source), 'unknown-element', unknownElementMessage(to, declared));
      stale.note(source, from, old, oldDeclared);
    }
    const renamed = old.elements.map(({ name, value }) => ({ name: renames.get(name)?.to ?? name, value }));
    const given = binder.elements(syntax, type, { type, elements: renamed });
    const merged = withValues({ type, elements: renamed }, given, declarations);
    const stray = declared && merged.elements.find(({ name }) => !declared.elements.has(name));
    if (stray) {
      const advice = `map it with --rename ${stray.name}=NEW, or \`unset\` it first`;
      fail(
        'unknown-element',
        `\`${stray.name}\` has nowhere to go: ${unknownElementMessage(stray.name, declared)} (${advice})`,
      );
    }
    return assertValid(carriedOver(merged, type, declarations), declarations);
  };

  return {
    filter,
    needs: matcher,
    apply: (targets) =>
      forEachMatch(targets, { matcher }, reader, (target, occurrences) => {
        const results = new Map(occurrences.map((each) => [each, replacement(each.annotation, targets.declarations)]));
        exchange(targets, target, results, reader, rule.overwrite);
      }),
    conclude: () => stale.refuseMistakes(),
    verify: (declarations) => {
      verifyValues(matcher, reader);
      const binder = reader.binder(declarations);
      const type = binder.names.annotationType(syntax.type);
      assertRetained(declarations.annotationType(type));
      binder.elements(syntax, type);
    },
  };
}

function readRenames(
  { rename = [] }: ReplaceRule,
  reader: RuleReader,
): Map<string, { to: string; source: SourceText }> {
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
  return new Map(pairs);
}

/** Takes each occurrence away and puts its result in its place. One of the same type stays in the attribute it is in. */
export function exchange(
  targets: Targets,
  target: Target,
  results: ReadonlyMap<Occurrence, Annotation | undefined>,
  reader: RuleReader,
  overwrite: boolean | undefined,
): void {
  const swaps = [...results].flatMap(([occurrence, result]) =>
    result && result.type !== occurrence.annotation.type ? { occurrence, result } : [],
  );
  if (swaps.length === 0) {
    storeAndRecord(targets, target, results, reader);
    return;
  }
  const inPlace = new Map(results);
  for (const { occurrence } of swaps) inPlace.set(occurrence, undefined);
  store(targets, inPlace, reader);
  for (const { occurrence, result } of swaps) {
    const { declarations } = targets;
    const sites = occurrence.instances.map(({ site }) => site);
    const predecessor = { sites, declared: declarations.annotationType(occurrence.annotation.type) };
    const repeatsEqual = !!declarations.annotationType(result.type)?.container;
    insert(targets, target, result, reader, { overwrite, predecessor, repeatsEqual });
  }
  for (const [{ annotation: old }, result] of results)
    record(targets, target, { old, new: result, changed: result !== old });
}

export function assertValid(annotation: Annotation, declarations: Declarations): Annotation {
  const [violation] = new Validator(declarations).annotation(annotation);
  return violation ? fail(violation.code, violation.message) : annotation;
}

/** Converts values as javac would convert their text for the new type. What does not fit is left for the validator. */
function carriedOver({ elements }: Annotation, type: string, declarations: Declarations): Annotation {
  const convert = (value: Value, wanted: string): Value => {
    if (wanted.endsWith('[]'))
      return { kind: 'array', items: itemsOf(value).map((item) => convert(item, wanted.slice(0, -2))) };
    const kind = constantKindOf(wanted);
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
