// What the names in annotation text refer to, and what to say when they refer to nothing.
import type { Constant } from '../../../model/annotation.js';
import { baseTypeOf, isPrimitive } from '../../../model/descriptor.js';
import type { Notices } from '../../../model/diagnostic.js';
import { suggest } from '../../../model/suggest.js';
import type { NameSyntax } from '../../syntax/expression.js';
import { isFullName, isShortName } from '../../syntax/name-pattern.js';
import { failAt, locate } from '../../syntax/source-text.js';
import { strippedQuotesHint } from '../../syntax/tokens.js';
import { isInBuiltinPackage } from '../types/builtins.js';
import type { Declarations } from '../types/declarations.js';
import { staticallyImported } from '../types/static-imports.js';
import { findType, presumedName, splitName, suggestType, type Scope } from '../types/type-names.js';

export const guessAdvice = 'pass --classpath with the JAR that declares it, or --unchecked to go on without';

export class Names {
  constructor(
    private readonly declarations: Declarations,
    private readonly scope: Scope,
    private readonly unchecked: boolean,
    private readonly notices: Notices,
  ) {}

  findAnnotationType(syntax: NameSyntax): string | undefined {
    if (syntax.name.includes('*'))
      failAt(syntax.span, 'syntax', 'a pattern cannot stand here; name one annotation type');
    return findType(syntax, this.scope, this.declarations, this.isAnnotationType);
  }

  annotationType(syntax: NameSyntax): string {
    const { name, span } = syntax;
    const found = this.findAnnotationType(syntax);
    if (found !== undefined) {
      return this.isAnnotationType(found) ? found : failAt(span, 'wrong-type', `${found} is not an annotation type`);
    }
    const presumed = presumedName(name, this.scope);
    if (this.unchecked && presumed) return presumed;
    const advice = presumed
      ? guessAdvice
      : 'pass --classpath with the JAR that declares it, or give its package and --unchecked';
    const near = suggestType(name, this.declarations, this.isAnnotationType);
    const message = `the annotation type ${name} was not found${near ? `${near} If not,` : ';'} ${advice}`;
    return failAt(span, 'unknown-type', message);
  }

  /**
   * Resolves the name in a class literal. `stored` is the element's current value, which is accepted even if that class
   * is not found.
   */
  classType(syntax: NameSyntax, stored?: string): string {
    const { name, span } = syntax;
    if (isPrimitive(name)) return name;
    const found = findType(syntax, this.scope, this.declarations);
    if (found !== undefined) return found;
    const storedBase = stored && baseTypeOf(stored);
    if (storedBase && (isFullName(name, storedBase) || isShortName(name, storedBase))) return storedBase;
    const presumed = presumedName(name, this.scope);
    if (presumed && this.unchecked) return presumed;
    const near = suggestType(name, this.declarations);
    if (!presumed || isInBuiltinPackage(presumed) || (this.scope.unit && !presumed.startsWith('java'))) {
      const message = `the class ${name} was not found${near || '; give its package, or pass --classpath'}`;
      failAt(span, 'unknown-type', message);
    }
    const message = `the class ${presumed} was not found, and reading this value throws if it is missing at run time`;
    this.notices.warn('unverified', message + (near || '; pass --classpath to check it'), { location: locate(span) });
    return presumed;
  }

  /**
   * Resolves the name of a constant field. If the element's type is unknown, the user may have meant an enum constant,
   * and `enumAdvice` is added to the error.
   */
  constant(syntax: NameSyntax, enumAdvice = ''): Constant {
    const { name, span } = syntax;
    const [qualifier, field] = splitName(name);
    const owner = this.ownerOf(syntax);
    const fields = owner === undefined ? new Map<string, () => undefined>() : this.declarations.constantsOf(owner);
    const constant = fields.get(field)?.();
    if (constant) return constant;
    if (fields.has(field)) failAt(span, 'wrong-type', `${name} is not a constant of a primitive type or String`);
    if (owner !== undefined) {
      const message = `${owner} has no constant \`${field}\`${suggest(field, [...fields.keys()], 'constants')}`;
      failAt(span, 'unknown-constant', message);
    }
    const advice = qualifier ? `: the class ${qualifier} was not found, so pass --classpath if it is one` : enumAdvice;
    const message = `\`${name}\` is not a known constant${advice}${strippedQuotesHint(span.source, span.start)}`;
    return failAt(span, 'unknown-constant', message);
  }

  /**
   * The enum that a name such as `Color.RED` belongs to, for an element whose type is unknown. Undefined if it is a
   * constant field.
   */
  enumTypeOf(syntax: NameSyntax): string | undefined {
    const [qualifier, constant] = splitName(syntax.name);
    const owner = this.ownerOf(syntax);
    if (owner === undefined) return presumedName(qualifier, this.scope);
    return this.declarations.enumConstants(owner)?.includes(constant) ? owner : undefined;
  }

  /** The class in which a field's name is to be looked up. */
  private ownerOf({ name, span }: NameSyntax): string | undefined {
    const { scope, declarations } = this;
    const [qualifier] = splitName(name);
    if (qualifier) return findType({ name: qualifier, span }, scope, declarations);
    const enclosing = scope.unit?.enclosingTypes.find((type) => declarations.constantsOf(type).has(name));
    return enclosing ?? staticallyImported({ name, span }, scope, declarations);
  }

  private readonly isAnnotationType = (name: string): boolean => this.declarations.annotationType(name) !== undefined;
}
