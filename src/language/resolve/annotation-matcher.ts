// Annotation text used as a filter: a type or pattern, and the values that a match must have.
import { itemsOf, sameValue, type Annotation, type Element, type Value } from '../../model/annotation.js';
import { lastNameOf, type StoredAnnotation } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { hasCode, Notices } from '../../model/diagnostic.js';
import type { Sample } from '../../model/reach.js';
import type { AnnotationSyntax } from '../syntax/expression.js';
import { escapeRegExp, isFullName, isShortName, NamePattern } from '../syntax/name-pattern.js';
import type { AnnotationType } from './types/annotation-type.js';
import { builtinNames, isBuiltinAnnotation } from './types/builtins.js';
import type { Declarations } from './types/declarations.js';
import { mergedInto, metaAnnotationsOf } from './types/meta-annotations.js';
import { findType, importedName, type Scope } from './types/type-names.js';
import { Binder } from './values/binder.js';
import { assertNotDeferred } from './values/deferred-value.js';

/** The errors which say that the wanted values do not fit an annotation's type. */
const misfits = ['unknown-element', 'wrong-type', 'out-of-range', 'unknown-constant', 'unknown-type'] as const;

/** An annotation to test, and whether reflection sees the stored annotation that it is, or is in. */
export type AnnotationUse = Pick<StoredAnnotation, 'annotation' | 'visible'>;

export interface MatcherOptions {
  /** Whether a simple name may fit several annotation types. */
  readonly isQuery?: boolean | undefined;
  /** Whether the rule goes on as normal where the annotation is absent. A misspelt name would then go unnoticed. */
  readonly acceptsAbsence?: boolean | undefined;
}

export class AnnotationMatcher {
  /** The last name of every annotation that matches, unless those can be of several types. */
  readonly lastName: string | undefined;
  /** Text that is in the bytes of every class that stores a match. */
  readonly mark: string | undefined;
  readonly isPattern: boolean;
  /** Whether a name that fits two types is an error. It is for an edit, while a query shows both types. */
  readonly mustBeOneType: boolean;
  /**
   * The types that were not found, and could have led to a match: with `+`, those of other annotations. The value says
   * whether reflection would see that match.
   */
  readonly missingTypes = new Map<string, boolean>();
  private readonly test: (type: string) => boolean;
  private readonly answers = new Map<string, boolean>();
  private readonly declared = new Map<Declarations, AnnotationType[]>();
  /** The types that have matched through a meta-annotation. */
  private readonly composedTypes = new Set<string>();

  constructor(
    readonly syntax: AnnotationSyntax,
    private readonly scope: Scope,
    declarations: Declarations,
    readonly options: MatcherOptions,
  ) {
    const { name } = syntax.type;
    this.isPattern = name.includes('*');
    this.mustBeOneType = !options.isQuery && !this.isPattern;
    this.lastName = this.isPattern || syntax.orMeta ? undefined : lastNameOf(name);
    const mark = this.isPattern ? name.split(/[.$*]/).sort((a, b) => b.length - a.length)[0] : `${lastNameOf(name)};`;
    this.mark = mark && /^[ -~]+$/.test(mark) && !syntax.orMeta ? mark : undefined;
    this.test = this.isPattern ? patternTest(name) : this.nameTest(declarations);
  }

  /** Whether the name or pattern fits this very type. */
  matchesType(type: string): boolean {
    return cached(this.answers, type, () => this.test(type));
  }

  /** A quick test. False means that an annotation of this type certainly does not match. */
  mayMatch(type: string): boolean {
    return this.syntax.orMeta === true || this.matchesType(type);
  }

  /** Whether any annotation so far has had a type that the name fits. */
  get hasMetType(): boolean {
    return [...this.answers.values()].includes(true);
  }

  /** The declared annotation types that the name fits. Empty for a pattern. */
  declaredTypes(declarations: Declarations): AnnotationType[] {
    return cached(this.declared, declarations, () => {
      const lastName = lastNameOf(this.syntax.type.name);
      const names = this.isPattern ? [] : [...declarations.finder.namesEndingIn(lastName), ...builtinNames(lastName)];
      return names.filter(this.test).flatMap((name) => declarations.annotationType(name) ?? []);
    });
  }

  /** The annotation as the type that is looked for: the annotation itself, and with `+` its meta-annotations of that type. */
  asSoughtType(annotation: Annotation, declarations: Declarations): Annotation[] {
    const own = this.matchesType(annotation.type) ? [annotation] : [];
    if (!this.syntax.orMeta) return own;
    const metas = metaAnnotationsOf(annotation.type, declarations).filter((meta) =>
      this.matchesType(meta.annotation.type),
    );
    if (metas.length) this.composedTypes.add(annotation.type);
    return [...own, ...metas.map((meta) => mergedInto(meta, annotation, declarations))];
  }

  /** Like `asSoughtType`, but if there is no match, this adds the types that could have hidden one to `missingTypes`. */
  findIn({ annotation, visible }: AnnotationUse, declarations: Declarations): Annotation[] {
    const readings = this.asSoughtType(annotation, declarations);
    if (readings.length > 0 || !this.syntax.orMeta) return readings;
    for (const each of [{ annotation, visible }, ...metaAnnotationsOf(annotation.type, declarations)]) {
      const { type } = each.annotation;
      if (!declarations.annotationType(type)) this.noteMissing(type, visible && each.visible);
    }
    return readings;
  }

  noteMissing(type: string, visible: boolean): void {
    if (this.missingTypes.get(type) !== true) this.missingTypes.set(type, visible);
  }

  matches(use: AnnotationUse, declarations: Declarations, notices: Notices): boolean {
    return this.findIn(use, declarations).some((each) => this.matchesValues(each, declarations, notices));
  }

  /** For a match that is only counted, and must raise no warning. */
  matchesQuietly(annotation: Annotation, declarations: Declarations): boolean {
    return this.asSoughtType(annotation, declarations).some((each) =>
      this.matchesValues(each, declarations, new Notices()),
    );
  }

  /** Compares what a program would read, so a default or an alias counts. */
  private matchesValues(annotation: Annotation, declarations: Declarations, notices: Notices): boolean {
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
    const composed = [...this.composedTypes].sort().map((type) => ({ type: escapeRegExp(type), elements: [] }));
    return [...this.samplesByName(declarations, withValues), ...composed];
  }

  private samplesByName(declarations: Declarations, withValues: boolean): Sample[] {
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

/** Compares what a program would read, so an element that is left out equals its default written out. */
export function sameWithDefaults(a: Value | undefined, b: Value | undefined, declarations: Declarations): boolean {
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
