// Annotation text used as a filter: a type or pattern, and the values that a match must have.
import { itemsOf, sameValue, type Annotation, type Element, type Value } from '../../model/annotation.js';
import { lastNameOf } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { hasCode, Notices } from '../../model/diagnostic.js';
import type { Sample } from '../../model/reach.js';
import type { AnnotationSyntax } from '../syntax/expression.js';
import { escapeRegExp, isFullName, isShortName, NamePattern } from '../syntax/name-pattern.js';
import { isBuiltinAnnotation } from './types/builtins.js';
import type { Declarations } from './types/declarations.js';
import { findType, importedName, type Scope } from './types/type-names.js';
import { Binder } from './values/binder.js';
import { assertNotDeferred } from './values/deferred-value.js';

/** The errors which say that the wanted values do not fit an annotation's type. */
const misfits = ['unknown-element', 'wrong-type', 'out-of-range', 'unknown-constant', 'unknown-type'] as const;

export class AnnotationMatcher {
  /** The last name of every type that matches, unless it is a pattern. */
  readonly lastName: string | undefined;
  /** Text that is in the bytes of every class that stores a match. */
  readonly mark: string | undefined;
  private readonly test: (type: string) => boolean;
  private readonly answers = new Map<string, boolean>();
  private readonly isPattern: boolean;
  /** Whether a name that fits two types is an error. It is for an edit, while a query shows both types. */
  readonly mustBeOneType: boolean;

  constructor(
    readonly syntax: AnnotationSyntax,
    private readonly scope: Scope,
    declarations: Declarations,
    isQuery: boolean,
  ) {
    const { name } = syntax.type;
    this.isPattern = name.includes('*');
    this.mustBeOneType = !isQuery && !this.isPattern;
    this.lastName = this.isPattern ? undefined : lastNameOf(name);
    const mark = this.isPattern ? name.split(/[.$*]/).sort((a, b) => b.length - a.length)[0] : `${lastNameOf(name)};`;
    this.mark = mark && /^[ -~]+$/.test(mark) ? mark : undefined;
    this.test = this.isPattern ? patternTest(name) : this.nameTest(declarations);
  }

  matchesType(type: string): boolean {
    return cached(this.answers, type, () => this.test(type));
  }

  matches(annotation: Annotation, declarations: Declarations, notices: Notices): boolean {
    return this.matchesType(annotation.type) && this.matchesValues(annotation, declarations, notices);
  }

  /** Compares what a program would read, so a default or an alias counts. */
  matchesValues(annotation: Annotation, declarations: Declarations, notices: Notices): boolean {
    if (this.syntax.elements.length === 0) return true;
    for (const { name } of this.syntax.elements)
      assertNotDeferred(declarations.effectiveValue(annotation, name), 'this filter');
    const isDeclared = declarations.annotationType(annotation.type) !== undefined;
    const absent = isDeclared
      ? undefined
      : this.syntax.elements.find(({ name }) => !declarations.effectiveValue(annotation, name));
    if (absent && !this.isPattern) {
      const message = `the declaration of @${annotation.type} was not found, so uses that leave \`${absent.name}\` to its default are taken not to match; pass --classpath`;
      notices.warn('unverified', message);
    }
    try {
      const wanted = { type: annotation.type, elements: this.bind(annotation.type, declarations, annotation) };
      return agreeIn(wanted.elements, annotation, wanted, declarations);
    } catch (error) {
      if (hasCode(error, ...misfits) && (this.isPattern || !isDeclared)) return false;
      throw error;
    }
  }

  /**
   * What a match is like, for an agent, which has no declarations. With `withValues`, a name that has matched a type also
   * gives the wanted values. Nested annotations are left out of those, since their defaults would count.
   */
  samples(declarations: Declarations, withValues: boolean): Sample[] {
    const { name } = this.syntax.type;
    const types = [...this.answers].flatMap(([type, isMatch]) => (isMatch ? type : []));
    if (this.isPattern) return [{ type: patternOf(name).expression(), elements: [] }];
    if (types.length === 0) return [{ type: new NamePattern(`**.${name}`).expression(), elements: [] }];
    const isPlain = ({ value }: Element): boolean => itemsOf(value).every(({ kind }) => kind !== 'annotation');
    return types.sort().map((type) => {
      const sample = { type: escapeRegExp(type), elements: [] };
      if (!withValues || !declarations.annotationType(type)) return sample;
      try {
        return { ...sample, elements: this.bind(type, declarations).filter(isPlain) };
      } catch (error) {
        if (hasCode(error, ...misfits)) return sample;
        throw error;
      }
    });
  }

  private bind(type: string, declarations: Declarations, stored?: Annotation): Element[] {
    // A filter writes nothing, so a type that is not found needs no warning.
    return new Binder(declarations, this.scope, true, new Notices()).elements(this.syntax, type, stored);
  }

  private nameTest(declarations: Declarations): (type: string) => boolean {
    const { name } = this.syntax.type;
    const imported = importedName(name, this.scope);
    if (imported) return (type) => isFullName(imported, type);
    if (this.mustBeOneType && isBuiltinAnnotation(`java.lang.${name}`)) return (type) => type === `java.lang.${name}`;
    // A type in the unnamed package, or one that an import on demand brings, hides the others of its simple name.
    const unit = { packageName: '', enclosingTypes: [] };
    const isOwn = (type: string): boolean => !type.startsWith('java.');
    const found = /^\P{Lu}.*\./u.test(name)
      ? undefined
      : findType(this.syntax.type, { ...this.scope, unit }, declarations, isOwn);
    if (found !== undefined && declarations.annotationType(found)) return (type) => type === found;
    return (type) => isFullName(name, type) || isShortName(name, type);
  }
}

function patternOf(written: string): NamePattern {
  return new NamePattern(written.includes('.') ? written : `**.${written}`);
}

function patternTest(written: string): (type: string) => boolean {
  const pattern = patternOf(written);
  return (type) => pattern.matches(type);
}

function sameWithDefaults(a: Value | undefined, b: Value | undefined, declarations: Declarations): boolean {
  if (a?.kind === 'array' && b?.kind === 'array') {
    if (a.items.length !== b.items.length) return false;
    return a.items.every((item, index) => sameWithDefaults(item, b.items[index], declarations));
  }
  if (a?.kind !== 'annotation' || b?.kind !== 'annotation' || a.annotation.type !== b.annotation.type)
    return sameValue(a, b);
  return agreeIn([...a.annotation.elements, ...b.annotation.elements], a.annotation, b.annotation, declarations);
}

function agreeIn(elements: readonly Element[], a: Annotation, b: Annotation, declarations: Declarations): boolean {
  return elements.every(({ name }) =>
    sameWithDefaults(declarations.effectiveValue(a, name), declarations.effectiveValue(b, name), declarations),
  );
}
