import type { Annotation } from '../model/annotation.js';
import { cached } from '../model/collections.js';
import { within } from '../model/diagnostic.js';
import type { AddRule } from '../model/rule.js';
import { sameSite, storedAnnotations, type Site } from '../model/site.js';
import { allowsTarget } from '../resolve/annotation-type.js';
import type { Declarations } from '../resolve/declarations.js';
import { hasPosition } from '../resolve/type-positions.js';
import { locate } from '../syntax/source-text.js';
import { assertRetained, insert } from './insertion.js';
import { atTarget } from './occurrences.js';
import type { RuleReader } from './rule-reader.js';
import type { SiteFilter } from './site-filter.js';
import type { Targets } from './targets.js';
import { record, type Transform } from './transform.js';

export function addTransform(rule: AddRule, filter: SiteFilter, reader: RuleReader): Transform {
  const syntax = reader.annotation(reader.text('add', rule.add));
  if (
    !rule.on?.length &&
    !rule.annotatedWith?.length &&
    !filter.outer?.on.length &&
    filter.annotatedWith.length === 0
  ) {
    reader.refuse(
      'add',
      '`add` needs to be told where: give --on or --annotated-with (`on` or `annotatedWith` in a rule)',
    );
  }
  const bound = new WeakMap<Declarations, Annotation>();
  const annotationFor = (declarations: Declarations): Annotation =>
    cached(bound, declarations, () => {
      const annotation = reader.binder(declarations).annotation(syntax);
      within(
        () => ({ location: locate(syntax.type.span) }),
        () => assertRetained(declarations.annotationType(annotation.type)),
      );
      return annotation;
    });

  return {
    filter,
    needs: filter.annotatedWith[0],
    verify: annotationFor,
    apply: (targets) => {
      const selected = targets.among(candidateSites(targets), true).filter((target) => targets.satisfiesWhere(target));
      for (const target of selected) {
        const annotation = annotationFor(targets.declarations);
        const declared = targets.declarations.annotationType(annotation.type);
        // A marker deep in a type does not ask for an annotation that cannot stand in one.
        if (target.site.position && filter.on.length === 0 && !(declared && allowsTarget(declared, 'TYPE_USE')))
          continue;
        atTarget(target, reader, () => {
          record(targets, target, { ...insert(targets, target, annotation, reader, rule), new: annotation });
          return true;
        });
      }
    },
  };
}

/** The declarations of a class, the type positions that have annotations, and those that a selector names. */
function* candidateSites({
  editor,
  filter,
  declarations,
}: Targets): Generator<{ site: Site; annotation?: Annotation }> {
  const owner = editor.model;
  const selectors = filter.on.length && filter.in.length === 0 ? filter.on : undefined;
  const members = owner.members.filter((member) => filter.mayConcernMember(member));
  const wantsParameters = selectors?.some(({ parameter }) => parameter !== undefined) ?? true;
  const annotated = storedAnnotations(owner);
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
    // A selector that names a position means that position, also at the head of a declaration.
    if (site.position) yield positions.length ? { site } : { site, annotation: stored.annotation };
  }
}
