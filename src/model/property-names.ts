// Spring Boot's relaxed binding takes several spellings of a property's name for one:
//
//     app.base-path    app.basePath    app.base_path    APP_BASE_PATH    APP_BASEPATH
import { cached, groupBy } from './collections.js';

/** Equal for the spellings that keep the dots. */
export function canonicalName(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** In the form of an environment variable, a `_` can stand for a dot, a dash or the brackets of an index. */
function isEnvironmentForm(name: string): boolean {
  return /^[A-Z\d_]+$/.test(name);
}

function lettersOf(name: string): string {
  return canonicalName(name).replace(/[.[\]]/g, '');
}

/** A file's names are searched once for each variable, so they are indexed. */
const indexes = new WeakMap<readonly string[], Map<string, string[]>>();

/** The first of `names` that is another spelling of `name`. */
export function otherSpellingOf(name: string, names: readonly string[]): string | undefined {
  const candidates = cached(indexes, names, () => groupBy(names, lettersOf)).get(lettersOf(name));
  const isSame = (other: string): boolean =>
    isEnvironmentForm(name) || isEnvironmentForm(other) || canonicalName(other) === canonicalName(name);
  return candidates?.find((other) => other !== name && isSame(other));
}
