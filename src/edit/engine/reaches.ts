// Says where each rule could match in another build, so that an agent can report the uses that its plan misses.
import { escapeRegExp } from '../../language/syntax/name-pattern.js';
import type { Selector } from '../../language/syntax/parse-selector.js';
import type { ModifierTest } from '../../model/modifiers.js';
import type { Plan } from '../../model/plan.js';
import type { Reach } from '../../model/reach.js';
import type { TargetKind } from '../../model/site.js';
import type { Filter } from '../select/filter.js';
import type { ActiveRule } from './active-rule.js';

export function reachesOf(rules: readonly ActiveRule[], plan: Pick<Plan, 'edited' | 'changes'>): Reach[] {
  return rules.flatMap(({ number, kind, transform, setting: { declarations } }) => {
    if (!transform || (!transform.needs && kind !== 'add')) return [];
    const { filter, needs } = transform;
    // The values in the text of `set` are the new ones, and no condition.
    const own = needs && kind !== 'add' ? [needs.samples(declarations, kind !== 'set')] : [];
    const others = [...filter.annotatedWith, ...filter.where].map((matcher) => matcher.samples(declarations, true));
    const conditions = filter.layers.flatMap(conditionsOf);
    // The runtime cannot test a class's supertypes, annotations or place. A class that the rule changed has passed that.
    if (filter.hasClassConditions) conditions.push(classesChangedBy(number, plan));
    return { rule: number, conditions, annotations: [...own, ...others] };
  });
}

/** A regular expression for a declaration as `Reach` writes it. No name has a `;`, so no wildcard can pass one. */
function declaration({ kind = '.*', age = '.*', modifiers = '.*', className = '.*', name = '.*' }): string {
  return [kind, age, modifiers, className, name].map((field) => `(?:${field})`).join(';');
}

function conditionsOf({ on, in: within, exclude, kinds, modifiers }: Filter): string[][] {
  const isWhole = (each: Selector): boolean =>
    !each.position && !each.address && each.parameter === undefined && (each.parameterTypes?.join() ?? '..') === '..';
  return [
    [...on.map(exactly), ...within.map(allWithin)],
    ...exclude.filter(isWhole).map((selector) => [`(?!${allWithin(selector)}$).*`]),
    kinds.map(ofKind),
    ...modifiers.map(withModifier),
  ].filter((alternatives) => alternatives.length > 0);
}

function exactly(selector: Selector): string {
  const { classes, member, parameter } = selector;
  if (!member) return declaration({ kind: 'class', className: classes.expression() });
  return declaration({ ...membersOf(selector), ...(parameter !== undefined && { kind: 'parameter' }) });
}

function allWithin(selector: Selector): string {
  if (!selector.member) return declaration({ className: selector.classes.expression(true) });
  const members = membersOf(selector);
  return declaration({ ...members, kind: `${members.kind}|parameter` });
}

function membersOf(selector: Selector): { kind: string; age: string; className: string; name: string } {
  const { classes, member, parameterTypes, fieldsOnly } = selector;
  const isWildcard = member?.isWildcard ?? true;
  // `Job#run(int)` is one method, which the input had. A new overload of `run` is not meant.
  const isOneMethod =
    !classes.isWildcard && !isWildcard && parameterTypes?.every((type) => type !== '..' && type !== '*');
  const kind = parameterTypes
    ? 'method|constructor'
    : fieldsOnly
      ? 'field'
      : 'field|method|constructor|record-component';
  const name = `${isWildcard ? '(?!<)' : ''}${member?.expression() ?? '.*'}`;
  return { kind, age: isOneMethod ? 'old' : '.*', className: classes.expression(), name };
}

/** The runtime counts an annotation in a type as one of the declaration, and takes `package-info` for a class. */
function ofKind(kind: TargetKind): string {
  return declaration({ kind: kind === 'type-use' ? '.*' : kind === 'package' ? 'class' : kind });
}

/** The runtime has the modifiers of members only, and only those that are access flags. */
function withModifier(test: ModifierTest): string[] {
  const word = test.replace('!', '');
  if (word === 'default' || word === 'sealed') return [];
  const modifiers = test.startsWith('!') ? `(?![^;]*${word}).*` : `.*${word}.*`;
  return [declaration({ kind: 'class' }), declaration({ modifiers })];
}

function classesChangedBy(rule: number, { edited, changes }: Pick<Plan, 'edited' | 'changes'>): string[] {
  const sources = new Set(changes.filter((change) => change.rule === rule).map(({ source }) => source));
  return edited
    .filter(({ place }) => sources.has(place.source))
    .map(({ name }) => declaration({ className: escapeRegExp(name) }));
}
