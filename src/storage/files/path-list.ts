// Lists of paths as `java -cp` takes them, such as `a.jar:lib/*`.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, delimiter, dirname } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { reading } from './byte-source.js';
import { below } from './paths.js';

/** Splits a list into its entries. If the whole text is an existing path, it is not split. */
export function pathsIn(list: string): string[] {
  return existsSync(withoutWildcard(list)) ? [list] : list.split(delimiter);
}

export function pathListOf(paths: readonly string[]): string {
  return paths.join(delimiter);
}

/** Whether this text has several entries or a wildcard, and is not the name of a file. */
export function isPathList(text: string): boolean {
  if (existsSync(text)) return false;
  // If no entry exists, this is more likely one wrong path with a colon in it.
  return text.includes('*') || pathsIn(text).some((entry) => existsSync(entry));
}

/**
 * The files and folders of a list. As in `java -cp`, a last `*` means the JARs of that folder. Unlike there, a path that
 * does not exist is an error, in which `what` names the entry.
 */
export function expandPathList(list: string, what: string): string[] {
  return pathsIn(list)
    .filter(Boolean)
    .flatMap((entry) => {
      const path = withoutWildcard(entry);
      if (!reading(entry, () => statSync(path, { throwIfNoEntry: false }))) {
        const advice = path.includes('*') ? '; the only wildcard is a whole last part, as in lib/*' : '';
        fail('unreadable-input', `this ${what} does not exist${advice}`, { source: entry });
      }
      if (path === entry) return entry;
      return reading(entry, () => readdirSync(path))
        .filter((name) => /\.(?:jar|jmod)$/i.test(name))
        .sort()
        .map((name) => below(path, name));
    });
}

/** For `lib/*` this is `lib`, unless that folder has a file named `*`. */
function withoutWildcard(entry: string): string {
  return basename(entry) === '*' && !existsSync(entry) ? dirname(entry) : entry;
}
