import {
  elementValue,
  itemsOf,
  sameValue,
  withElement,
  type Annotation,
  type Element,
  type Value,
} from '../model/annotation.js';
import { Access, hasAccess } from '../model/class-model.js';
import type { SetRule } from '../model/rule.js';
import type { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import type { Declarations } from '../resolve/declarations.js';
import { failAt } from '../syntax/source-text.js';
import { editMatches, verifyValues } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import type { Targets } from './targets.js';
import { record, type Transform } from './transform.js';

export function setTransform(rule: SetRule, filter: SiteFilter, reader: RuleReader): Transform {
  const matcher = reader.matcher(reader.text('set', rule.set));
  const { syntax } = matcher;
  if (syntax.elements.length === 0) {
    failAt(
      syntax.span,
      'usage',
      '`set` needs a value to set, as in @Name(element = "value"); `add` adds an annotation',
    );
  }
  const verify = (): void => void verifyValues(matcher, reader);
  if (rule.default) {
    return {
      filter,
      editsType: matcher,
      verify,
      apply: (targets) => setDefaults(targets, matcher, rule, reader),
      whyNoMatch: () =>
        `the input does not declare the annotation type ${syntax.type.name}; defaults can only be changed in the JAR that does`,
    };
  }
  return {
    filter,
    needs: matcher,
    verify,
    apply: (targets) => {
      const { declarations } = targets;
      editMatches(targets, { matcher, ignoresValues: true }, reader, (old) => {
        const given = reader.binder(declarations).elements(syntax, old.type, old);
        const elements = given.flatMap(({ name, value }) => {
          const now = rule.append ? declarations.effectiveValue(old, name) : undefined;
          const next = appended(now, value);
          return next === now ? [] : { name, value: next };
        });
        return withValues(old, elements, declarations);
      });
    },
  };
}

/** `now` itself if nothing is missing from it. */
function appended(now: Value | undefined, value: Value): Value {
  if (now?.kind !== 'array' || value.kind !== 'array') return value;
  const items = [...itemsOf(now)];
  for (const item of value.items) if (!items.some((other) => sameValue(other, item))) items.push(item);
  return items.length === now.items.length ? now : { kind: 'array', items };
}

/** Sets elements and keeps the others, except that an element takes the place of its aliases. */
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
function setDefaults(targets: Targets, matcher: AnnotationMatcher, { append }: SetRule, reader: RuleReader): void {
  const { editor, declarations } = targets;
  const { model } = editor;
  if (!hasAccess(model, Access.annotation) || !matcher.matchesType(model.name)) return;
  const [target] = targets.among([{ site: { owner: model } }], false);
  if (!target || !targets.satisfiesWhere(target) || !matcher.accepts(model.name)) return;
  for (const given of reader.binder(declarations).elements(matcher.syntax, model.name)) {
    for (const name of [given.name, ...declarations.aliases(model.name, given.name)]) {
      const member = model.members.find((each) => each.kind === 'method' && each.name === name);
      if (!member) continue;
      const old = model.defaults.get(member);
      const value = append ? appended(old, given.value) : given.value;
      const changed = !sameValue(old, value);
      if (changed) editor.setDefault(member, value);
      const holding = (held: Value): Annotation => ({ type: model.name, elements: [{ name, value: held }] });
      const outcome = { site: { owner: model, member }, subject: 'default', isMatch: name === given.name } as const;
      record(targets, target, { ...outcome, old: old && holding(old), new: holding(value), changed });
    }
  }
}
