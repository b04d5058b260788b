// `{{.name}}` and `{{@Type.element}}`, which take a value from the declaration that a rule is editing.
import { lazyRegExp } from '../../model/collections.js';
import { nearest, suggest } from '../../model/suggest.js';
import { applyFilters, caseFilters, type CaseFilter } from './case-filters.js';
import { declarationNames, type DeclarationReference } from './expression.js';
import { failAt, type SourceText, type Span } from './source-text.js';

/** The `:default` and the closing braces. A default may contain pairs of braces, as in `{{path:/{id}}}` or `{{a:${x}}}`. */
export const defaultAndEnd = String.raw`(?::((?:[^{}\n]|\{[^{}\n]*\})*))?\}\}`;

const name = String.raw`[\p{L}\p{N}\p{Sc}_]+`;
/** The groups are the annotation type, its `+`, the name after the last dot, the filters, and the default. */
export const declarationReference = lazyRegExp(
  String.raw`\{\{ *(?:@(${name}(?:\.${name})*)(\+)?)?\.(${name}) *((?:\| *\w+ *)*)${defaultAndEnd}`,
  'uy',
);
const filterNames = Object.keys(caseFilters) as CaseFilter[];

export function startsDeclarationReference(text: string, offset: number): boolean {
  const start = /\{\{ *[.@]/y;
  start.lastIndex = offset;
  return start.test(text);
}

export function readDeclarationReference(source: SourceText, start: number): DeclarationReference {
  declarationReference().lastIndex = start;
  const [whole, type, plus, last = '', filterText = '', fallback] = declarationReference().exec(source.text) ?? [];
  if (whole === undefined) {
    const forms = '{{.name}} or {{@Type.element}}, or with a filter and a default {{@Type.element|snake:none}}';
    failAt({ source, start, end: start + 2 }, 'syntax', `this is not a value from the declaration: write ${forms}`);
  }
  const span = { source, start, end: start + whole.length };
  // Filters work from left to right, so those after the default change the default too.
  const trailing = filtersAtEndOf(fallback ?? '');
  const lastFilters = filtersIn(trailing, span);
  const rest = {
    filters: [...filtersIn(filterText, span), ...lastFilters],
    fallback: fallback && applyFilters(fallback.slice(0, fallback.length - trailing.length), lastFilters),
    span,
  };
  if (type !== undefined) {
    const annotation = { type: { name: type, span }, orMeta: plus !== undefined, elements: [], span };
    return { subject: { annotation, element: last }, ...rest };
  }
  const subject = declarationNames.find((each) => each === last);
  if (!subject) failAt(span, 'syntax', `a declaration has no \`.${last}\`${suggest(last, declarationNames, 'names')}`);
  return { subject, ...rest };
}

/** A word that only resembles a filter counts too, so that it is refused and not stored as a part of the default. */
function filtersAtEndOf(fallback: string): string {
  const [, ...words] = fallback.split('|');
  const filters = words.slice(words.findLastIndex((word) => !nearest(word.trim(), filterNames)) + 1);
  return filters.map((word) => `|${word}`).join('');
}

function filtersIn(text: string, span: Span): CaseFilter[] {
  return (text.match(/\w+/g) ?? []).map(
    (word) =>
      filterNames.find((each) => each === word) ??
      failAt(span, 'syntax', `there is no filter \`${word}\`${suggest(word, filterNames, 'filters')}`),
  );
}
