// From a type's name as it was written to its binary name (JLS 6.5.5).
import { lastNameOf, qualify } from '../../../model/class-model.js';
import { listSome, nearest } from '../../../model/suggest.js';
import type { NameSyntax } from '../../syntax/expression.js';
import { isFullName, isShortName } from '../../syntax/name-pattern.js';
import type { Import } from '../../syntax/parse-source.js';
import { failAt } from '../../syntax/source-text.js';
import { builtinClass, builtinNames } from './builtins.js';
import type { Declarations } from './declarations.js';

/** What gives a simple name its meaning. */
export interface Scope {
  readonly imports: readonly Import[];
  /**
   * Set for Java source, where Java's own scoping rules apply. Elsewhere, a simple name finds any class that alone has
   * that name.
   */
  readonly unit?: { readonly packageName: string; readonly enclosingTypes: readonly string[] } | undefined;
}

const anyName: (name: string) => boolean = () => true;

/** The binary name of a class that exists, or undefined. `accept` narrows the search by simple name. */
export function findType(
  { name, span }: NameSyntax,
  scope: Scope,
  declarations: Declarations,
  accept = anyName,
): string | undefined {
  const existing = (written: string): string | undefined =>
    spellingsOf(written).find((spelling) => declarations.classNamed(spelling));
  const single = (names: readonly string[]): string | undefined => {
    if (names.length > 1) failAt(span, 'ambiguous-name', ambiguity(name, names));
    return names[0];
  };
  const imported = importedName(name, scope);
  const { unit } = scope;
  const asMember = unit?.enclosingTypes.map((type) => existing(`${type}.${name}`)).find(Boolean);
  if (asMember ?? imported) return asMember ?? existing(imported ?? name);

  const inPackage = unit?.packageName ? existing(`${unit.packageName}.${name}`) : undefined;
  const implicit = (packageName: string): string | undefined =>
    [`${packageName}.${name.replaceAll('.', '$')}`].find((candidate) => builtinClass(candidate) && accept(candidate));
  const asWritten = (): string | undefined => (unit?.packageName && !name.includes('.') ? undefined : existing(name));
  const onDemand = (): string | undefined =>
    single([...new Set(scope.imports.flatMap((each) => (each.onDemand && existing(`${each.name}.${name}`)) || []))]);
  const known = inPackage ?? asWritten() ?? onDemand() ?? implicit('java.lang');
  if (known !== undefined || unit) return known ?? implicit('java.lang.annotation');

  const among = (names: readonly string[]): string[] =>
    names.filter((candidate) => isShortName(name, candidate) && accept(candidate));
  const lastName = lastNameOf(name);
  const meta = implicit('java.lang.annotation');
  const found = among(declarations.finder.namesEndingIn(lastName));
  return single([...new Set(meta ? [meta, ...found] : found)]) ?? single(among(builtinNames(lastName)));
}

/** Splits `a.B.C` into `a.B` and `C`. The first part is empty for a simple name. */
export function splitName(name: string): [string, string] {
  const dot = name.lastIndexOf('.');
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** Expands `name` by a single-type import: with `import a.Outer`, `Outer.Inner` gives `a.Outer.Inner`. */
export function importedName(name: string, { imports }: Scope): string | undefined {
  const [first = name] = name.split('.');
  const match = imports.find((each) => !each.onDemand && each.name.endsWith(`.${first}`));
  return match && match.name + name.slice(first.length);
}

/**
 * Guesses the binary name of a class that was not found, taking the first capitalised part as the top-level class:
 * `a.Outer.Inner` gives `a.Outer$Inner`. Undefined if the name has no package.
 */
export function presumedName(name: string, scope: Scope): string | undefined {
  const [, packageName, className] = /^((?:\P{Lu}[^.]*\.)+)(.+)$/u.exec(importedName(name, scope) ?? name) ?? [];
  return packageName && className ? packageName + className.replaceAll('.', '$') : undefined;
}

/** Text to append to the error about a type that was not found, with the names that may have been meant. */
export function suggestType(name: string, declarations: Declarations, accept = anyName): string {
  const near = nearestType(name, declarations, accept);
  return near === undefined ? '' : `; did you mean \`${near}\`?`;
}

export function nearestType(name: string, declarations: Declarations, accept = anyName): string | undefined {
  const { finder } = declarations;
  const namesOf = (lastName: string): string[] =>
    [...finder.namesEndingIn(lastName), ...builtinNames(lastName)].filter(accept);
  const lastNames = new Set([...finder.lastNames(), ...builtinNames().map(lastNameOf)]);
  for (let tries = 0, near; tries < 8 && (near = nearest(lastNameOf(name), lastNames)) !== undefined; tries++) {
    const names = namesOf(near);
    if (names[0]) return nearest(name, names) ?? names[0];
    lastNames.delete(near);
  }
  return undefined;
}

/** The one class of the input that a selector's name means, or undefined. `isPreferred` chooses among several. */
export function findInputClass(
  syntax: NameSyntax,
  declarations: Declarations,
  isPreferred: (name: string) => boolean,
): string | undefined {
  // A nested Scala object `Outer.Obj` has only the class `Outer$Obj$`.
  return (
    inputClassCalled(syntax, declarations, isPreferred) ??
    inputClassCalled({ ...syntax, name: `${syntax.name}$` }, declarations, isPreferred)?.slice(0, -1)
  );
}

function inputClassCalled(
  { name, span }: NameSyntax,
  { finder }: Declarations,
  isPreferred: (name: string) => boolean,
): string | undefined {
  const names = finder
    .namesEndingIn(lastNameOf(name))
    .filter((candidate) => isFullName(name, candidate) || isShortName(name, candidate))
    .filter((candidate) => finder.find(candidate)?.origin === 'input');
  if (names.includes(name)) return name;
  const full = names.filter((candidate) => isFullName(name, candidate));
  const fitting = full.length ? full : names;
  const meant = fitting.some(isPreferred) ? fitting.filter(isPreferred) : fitting;
  if (meant.length > 1) failAt(span, 'ambiguous-name', ambiguity(name, meant));
  return meant[0];
}

export function ambiguity(name: string, candidates: readonly string[]): string {
  return `\`${name}\` is ambiguous; write one of ${listSome(candidates.toSorted(), 40)}`;
}

/** `a.B.C` can be the class `a.B.C`, `a.B$C` or `a$B$C`. */
function spellingsOf(written: string): string[] {
  const parts = written.split('.');
  return parts.map((_, nested) => {
    const split = parts.length - 1 - nested;
    return qualify(parts.slice(0, split).join('.'), parts.slice(split).join('$'));
  });
}
