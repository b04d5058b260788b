// A controller of the application can inherit its routes from a library, where a gate with `--own` does not look.
import { ClassQuery } from '../edit/select/query.js';
import { printSelector } from '../language/syntax/print-selector.js';
import { Access, hasAccess } from '../model/class-model.js';
import { Notices, type Diagnostic } from '../model/diagnostic.js';
import type { AnnotationSelection } from '../model/rule.js';
import { listSome } from '../model/suggest.js';
import { InputQuestion } from './question.js';

/**
 * Warns of the matching methods that selected classes inherit from other parts of the input. It does so only for an
 * annotation with `+`: frameworks that read meta-annotations also read the methods of supertypes, and Java itself does not.
 */
export async function unlistedInheritedMethods(
  question: InputQuestion,
  asked: AnnotationSelection,
): Promise<Diagnostic[]> {
  const { source, filter, terms } = question;
  if (!filter.asksForPlace || !terms.matchers.some(({ syntax }) => syntax.orMeta)) return [];
  const quiet = new Notices();
  const anywhere = { ...asked, own: undefined, archive: undefined, on: undefined, in: undefined, extends: undefined };
  const { terms: unplacedTerms } = new InputQuestion(source, anywhere, quiet);
  const seen = new Set<string>();
  const warnings = await source.collect({
    wantsPath: (path, archive) => filter.mayConcernPath(path, archive),
    visit: (heir) => {
      const declarations = source.declarationsAt(heir.place);
      if (!new ClassQuery(heir, terms, declarations, quiet).admitsClass()) return undefined;
      return [...declarations.hierarchyOf(heir.model.name, heir.model).names].slice(1).flatMap((name): Diagnostic[] => {
        const { model, place } = declarations.finder.find(name) ?? {};
        if (!model || !place || filter.admitsPlace(place) || seen.has(place.source)) return [];
        seen.add(place.source);
        const methods = new ClassQuery({ model, place }, unplacedTerms, declarations, quiet)
          .list()
          .filter(
            ({ site: { member } }) => member?.kind === 'method' && !hasAccess(member, Access.private | Access.static),
          )
          .map(({ site }) => printSelector(site));
        const message = `${heir.model.name} inherits ${listSome([...new Set(methods)], 3)}, which would match but is outside the selection; add this archive with --archive`;
        return methods.length ? [{ severity: 'warning', code: 'unverified', message, source: place.source }] : [];
      });
    },
  });
  return warnings.flat();
}
