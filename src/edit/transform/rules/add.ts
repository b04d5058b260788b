import type { RuleReader } from '../../../language/resolve/rule-reader.js';
import { allowsTarget } from '../../../language/resolve/types/annotation-type.js';
import { presumedName } from '../../../language/resolve/types/type-names.js';
import { hasPosition } from '../../../language/resolve/types/type-positions.js';
import type { Binder } from '../../../language/resolve/values/binder.js';
import { printSelector } from '../../../language/syntax/print-selector.js';
import { locate } from '../../../language/syntax/source-text.js';
import type { Annotation } from '../../../model/annotation.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import { once } from '../../../model/collections.js';
import { within } from '../../../model/diagnostic.js';
import { operandKey } from '../../../model/keys.js';
import type { AddRule } from '../../../model/rule.js';
import { sameSite } from '../../../model/site.js';
import type { Candidate } from '../../select/class-selection.js';
import type { Filter } from '../../select/filter.js';
import type { Target } from '../../select/instances.js';
import { Bindings } from '../editing/bindings.js';
import { DeclarationValues } from '../editing/declaration-values.js';
import { assertRetained, insert } from '../editing/insertion.js';
import { atTarget } from '../editing/occurrences.js';
import type { Step } from '../step.js';
import { overwriteKey, sharedKeys, type RuleDefinition, type Transform } from '../transform.js';
import { missingPackageInfos } from './package-infos.js';

export const addRule: RuleDefinition<AddRule> = {
  keys: {
    add: operandKey(
      'text',
      'Adds this annotation; needs `on`, `annotatedWith`, or `in` with `kind`.',
      '<annotation>',
      'Java text',
    ),
    overwrite: overwriteKey,
    ...sharedKeys,
  },
  command: {
    description: 'add an annotation to the selected declarations',
    examples: [`add app.jar '@Deprecated(since = "2.0")' --on 'UserService#*(..)' -o patched.jar`],
  },
  prepare,
};

function prepare(rule: AddRule, reader: RuleReader, filter: Filter): Partial<Transform> {
  const syntax = reader.forNewValues.annotation(reader.text('add', rule.add));
  const values = new DeclarationValues(reader);
  // A condition with a fault is missing from the filter, and that is reported already.
  if (reader.faults.length === 0 && !saysWhere(filter)) {
    const advice =
      'give --on or --annotated-with, or --in with --kind; --own, --archive or --within can stand for --in (in a rule, `on`, `annotatedWith` and so on)';
    reader.refuse('add', `\`add\` needs to be told where: ${advice}`);
  }

  const bind = (binder: Binder): Annotation => {
    const annotation = binder.annotation(syntax);
    within(
      () => ({ location: locate(syntax.type.span) }),
      () => assertRetained(binder.declarations.annotationType(annotation.type)),
    );
    return annotation;
  };

  const [types, bindings] = [new Bindings<string | undefined>(), new Bindings<Annotation>()];
  return {
    needs: filter.annotatedWith[0],
    generate: (context) => missingPackageInfos(filter, context),
    verify: () => void bind(reader.binder()),
    apply: (step) => {
      const type = once(() =>
        types.of(
          step,
          '',
          ({ names }) => names.findAnnotationType(syntax.type) ?? presumedName(syntax.type.name, reader.scope),
        ),
      );
      const selected = step
        .select(candidateSites(step), { type })
        .filter((target) => step.selection.satisfiesWhere(target));
      if (selected.length === 0) return;
      // Declarations can differ from one archive to the next, so the text is bound where it is used.
      const checked = bindings.of(step, '', bind);
      const declared = step.declarations.annotationType(checked.type);
      const annotationsFor = (target: Target): Annotation[] => {
        if (!values.areUsed) return [checked];
        const readers = declared?.container ? values.forEachRepetition(step, target) : [values.at(step, target)];
        return readers.map((read) => bind(step.binder.at(read)));
      };
      for (const target of selected) {
        // `annotatedWith` can match inside a type, as in `List<@A String>`. Skip that if the new annotation is no
        // TYPE_USE.
        if (target.site.position && filter.on.length === 0 && !(declared && allowsTarget(declared, 'TYPE_USE')))
          continue;
        const refusal = filter.on.length === 0 ? refusalOnProperty(target, checked.type, step) : undefined;
        if (refusal) {
          step.notices.note('not-applicable', `passed over: ${refusal}`, { target: printSelector(target.site) });
          continue;
        }
        atTarget(target, step, () => {
          for (const [index, annotation] of annotationsFor(target).entries())
            step.record(target, { ...insert(step, target, annotation, rule), new: annotation, isMatch: index === 0 });
          return true;
        });
      }
    },
  };
}

/** `annotatedWith` can match a Kotlin property, on which most annotations of Java cannot stand. */
function refusalOnProperty(
  { site }: Target,
  type: string,
  { state: { source }, declarations }: Step,
): string | undefined {
  if (!hasAccess(site.member ?? site.owner, Access.synthetic) || !source.declaredAs(site).member?.isProperty)
    return undefined;
  return source
    .targetRulesAt(site)
    .map((rules) => rules.refusal(type, site, declarations))
    .find(Boolean);
}

/** Either some declarations are named or marked, or there is a kind of declaration and something that narrows it. */
function saysWhere(filter: Filter): boolean {
  const { layers, annotatedWith, notAnnotatedWith, within, asksForPlace } = filter;
  const has = (key: 'on' | 'in' | 'kinds'): boolean => layers.some((layer) => layer[key].length > 0);
  const isNarrowed = has('in') || asksForPlace || within.length + notAnnotatedWith.length > 0;
  return has('on') || annotatedWith.length > 0 || (has('kinds') && isNarrowed);
}

/** The declarations of a class, the type positions that have annotations, and those that a selector names. */
function* candidateSites(step: Step): Generator<Candidate> {
  const { filter, selection, declarations } = step;
  const owner = selection.source.model;
  const selectors = filter.on.length && filter.in.length === 0 ? filter.on : undefined;
  const members = filter.mayTakeMembers || !selection.source.keepsKinds() ? selection.candidateMembers() : [];
  // Selecting a field can also select a parameter: Lombok copies a field's annotations to its setter's parameter.
  const wantsParameters =
    !selection.source.keepsNames() || (selectors?.some(({ parameter }) => parameter !== undefined) ?? true);
  const annotated = step.storedAnnotations(members);
  const positions = [...filter.on, ...(filter.outer?.on ?? [])].flatMap(({ position }) => position ?? []);

  for (const member of [undefined, ...members]) {
    const parameters = wantsParameters ? (member?.parameters?.types.keys() ?? []) : [];
    for (const parameter of [undefined, ...parameters]) {
      yield { site: { owner, member, parameter } };
      for (const position of positions) {
        const site = { owner, member, parameter, position };
        const isAnnotated = annotated.some((each) => sameSite(each.site, site));
        if (!isAnnotated && hasPosition(site, position, declarations)) yield { site };
      }
    }
  }
  for (const { site, stored } of annotated) {
    // If a selector names a type position, leave out the annotation, or `@A String s` would be read as the declaration.
    if (site.position) yield positions.length ? { site } : { site, annotation: stored.annotation };
  }
}
