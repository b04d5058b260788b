// The filters of `{{.name|snake}}`. None depends on the locale.
import { lazyRegExp } from '../../model/collections.js';

/** Where a new word begins: in `parseHTTPResponse_v2`, before `HTTP`, before `Response` and at the `_`. */
const wordBreak = lazyRegExp(
  String.raw`(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=[\p{L}\p{N}])[-_ ](?=[\p{L}\p{N}])`,
  'gu',
);

export const caseFilters = {
  snake: (text: string): string => text.replace(wordBreak(), '_').toLowerCase(),
  kebab: (text: string): string => text.replace(wordBreak(), '-').toLowerCase(),
  lower: (text: string): string => text.toLowerCase(),
  upper: (text: string): string => text.toUpperCase(),
};

export type CaseFilter = keyof typeof caseFilters;

export function applyFilters(text: string, filters: readonly CaseFilter[]): string {
  return filters.reduce((result, filter) => caseFilters[filter](result), text);
}
