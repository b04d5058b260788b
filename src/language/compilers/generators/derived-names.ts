// A generator names what it writes after the class that it read: `AutoValue_User`, `UserImpl`, `json.UserAdapter`.
import { entryNameOf, lastNameOf, packageOf, type ClassModel } from '../../../model/class-model.js';
import { groupBy, listOf } from '../../../model/collections.js';
import { fileNameOf, folderOf } from '../../../model/place.js';
import type { Declarations } from '../../resolve/types/declarations.js';

/** With more words than this, splitting each path is cheaper than searching it for each word. */
const mostSearches = 8;

interface Origin {
  readonly name: string;
  /** Its class file and the folder of that, each with a slash in front. */
  readonly path: string;
  readonly folder: string;
}

/** Tells from a path alone which of some classes it may be named after. */
export class DerivedNames {
  private readonly byWord: ReadonlyMap<string, readonly Origin[]>;

  /** The only texts that a path must have one of. Undefined if there are too many to search for. */
  readonly words: readonly string[] | undefined;

  constructor(origins: Iterable<string>) {
    // Anonymous and local classes have a digit first, and no generator sees them.
    const named = [...origins].filter((name) => /^\D/.test(lastNameOf(name)));
    const withPath = (name: string): Origin => {
      const path = `/${entryNameOf(name)}`;
      return { name, path, folder: folderOf(path) };
    };
    this.byWord = groupBy(named.map(withPath), ({ name }) => lastNameOf(name));
    this.words = this.byWord.size <= mostSearches ? [...this.byWord.keys()] : undefined;
  }

  /** A derived class has the origin's last name as whole words, and is in its package or in one directly below. */
  originsOf(path: string): string[] {
    if (this.words?.some((word) => path.includes(word)) === false) return [];
    const folder = `/${folderOf(path)}`;
    const simpleName = fileNameOf(path).slice(0, -'.class'.length);
    const above = folder.slice(0, folder.lastIndexOf('/', folder.length - 2) + 1);
    const own = `${folder}${simpleName}.class`;
    const isNear = (origin: Origin): boolean =>
      (folder.endsWith(origin.folder) || above.endsWith(origin.folder)) && !own.endsWith(origin.path);
    const found = new Set<string>();
    for (const word of wordsIn(simpleName))
      for (const origin of this.byWord.get(word) ?? []) if (isNear(origin)) found.add(origin.name);
    return [...found];
  }
}

export function isNamedAfter(name: string, origin: string): boolean {
  return name.includes(lastNameOf(origin)) && new DerivedNames([origin]).originsOf(entryNameOf(name)).length > 0;
}

/** Each run of whole words. `QUser_` has `Q`, `QUser`, `User`, `User_` and more, but not `Use`. */
function wordsIn(simpleName: string): string[] {
  const borders = [...simpleName.matchAll(/^|(?<=[$_])|(?!\p{Ll})/gu)].map(({ index }) => index).slice(0, mostBorders);
  const words = [];
  for (let first = 0; first < borders.length; first++)
    for (let last = first + 1; last < borders.length; last++)
      words.push(simpleName.slice(borders[first], borders[last]));
  return words;
}

/** Keeps the work on an absurdly long name in bounds. */
const mostBorders = 64;

/** The property that a field or accessor stands for, in lower case: `name` for `getName` and `getName$annotations`. */
export function propertyNameOf(memberName: string): string {
  return memberName
    .replace(/(?<=.)\$.*/, '')
    .replace(/^(?:get|is|set|with)(?=\p{Lu})/u, '')
    .toLowerCase();
}

/**
 * The supertypes of a class and of the top-level class around it. Each lookup costs a search of the input, so we follow only
 * those that a generator may have put in between, as `$AutoValue_User` is: they have a `$` or `_` in their names.
 */
export function nearSupertypesOf(model: ClassModel, declarations: Declarations): Set<string> {
  const supertypesOf = (each: ClassModel | undefined): string[] => [
    ...listOf(each?.superName),
    ...(each?.interfaces ?? []),
  ];
  const outer =
    topLevelOf(model.name) === model.name ? undefined : declarations.inputClassNamed(topLevelOf(model.name));
  const names = new Set([...supertypesOf(model), ...supertypesOf(outer)]);
  for (const name of names) {
    if (packageOf(name) !== packageOf(model.name) || !/[$_]/.test(name)) continue;
    for (const supertype of supertypesOf(declarations.inputClassNamed(name))) names.add(supertype);
  }
  return names;
}

export function topLevelOf(name: string): string {
  return name.replace(/(?<=[^.$_])\$.*/, '');
}
