// Which class the simple name of a field comes from, by the static imports (JLS 6.4.1, 7.5.3, 7.5.4).
import { sameValue } from '../../../model/annotation.js';
import { Access, hasAccess, packageOf } from '../../../model/class-model.js';
import type { NameSyntax } from '../../syntax/expression.js';
import { failAt } from '../../syntax/source-text.js';
import { mayExtend, type Declarations } from './declarations.js';
import { ambiguity, findType, splitName, type Scope } from './type-names.js';

/** A single import shadows those on demand, whatever their order. */
export function staticallyImported(syntax: NameSyntax, scope: Scope, declarations: Declarations): string | undefined {
  const { name, span } = syntax;
  const imports = scope.imports.filter(({ isStatic }) => isStatic);
  const classCalled = (written: string): string | undefined => findType({ name: written, span }, scope, declarations);
  const fieldIn = (owner: string): { access: number } =>
    declarations.fieldsOf(owner).find((each) => each.name === name) ?? { access: 0 };

  const singles = imports.flatMap((each) => {
    const [written, member] = splitName(each.name);
    if (each.onDemand || member !== name) return [];
    const owner = classCalled(written);
    if (owner !== undefined && hasAccess(fieldIn(owner), Access.static)) return owner;
    // The import may be for a method or a type of this name. We can be sure of that only if all supertypes are known.
    const missing = owner ? declarations.hierarchyOf(owner).missing.find((type) => mayExtend(type, written)) : written;
    const message = `\`${name}\` is imported from ${written}, but the class ${missing ?? ''} was not found; pass --classpath`;
    return missing === undefined ? [] : failAt(span, 'unknown-constant', message);
  });
  if (singles.length > 0) return onlyOneOf(singles, syntax, declarations);

  const onDemand = imports
    .flatMap((each) => (each.onDemand ? (classCalled(each.name) ?? []) : []))
    .filter((owner) => declarations.constantsOf(owner).has(name));
  // An import on demand skips inaccessible fields. If no accessible field fits, we take an inaccessible one anyway.
  const accessible = onDemand.filter((owner) => {
    const field = fieldIn(owner);
    const isInPackage = packageOf(owner) === (scope.unit?.packageName ?? '') && !hasAccess(field, Access.private);
    return hasAccess(field, Access.static) && (hasAccess(field, Access.public) || isInPackage);
  });
  return onlyOneOf(accessible.length > 0 ? accessible : onDemand, syntax, declarations);
}

/** Two imported classes can inherit the same field, so the name is ambiguous only if their values may differ. */
function onlyOneOf(owners: string[], { name, span }: NameSyntax, declarations: Declarations): string | undefined {
  const distinct = [...new Set(owners)];
  const [first, ...others] = distinct.map((owner) => declarations.constantsOf(owner).get(name)?.());
  if (others.every((value) => value && sameValue(value, first))) return distinct[0];
  const candidates = distinct.map((owner) => `${owner}.${name}`);
  return failAt(span, 'ambiguous-name', ambiguity(name, candidates));
}
