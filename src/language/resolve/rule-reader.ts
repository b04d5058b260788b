import { listOf } from '../../model/collections.js';
import { fail, failIfAny, faultsOf, type Fault, type Notices, type TextLocation } from '../../model/diagnostic.js';
import type { Packaging } from '../../model/place.js';
import type { OneOrMore, RuleOfKind } from '../../model/rule.js';
import type { AnnotationSyntax, DeclarationReference } from '../syntax/expression.js';
import { parseAnnotation } from '../syntax/parse-annotation.js';
import { failAt, type SourceText } from '../syntax/source-text.js';
import { fillVariables, type Variables } from '../syntax/variables.js';
import { AnnotationMatcher, type MatcherOptions } from './annotation-matcher.js';
import type { Declarations } from './types/declarations.js';
import type { Scope } from './types/type-names.js';
import { Binder } from './values/binder.js';

export type KeyPath = readonly (string | number)[];

/** Where a rule's parts are in a rules file. */
export interface RuleOrigin {
  /** The folder that the rule's paths are relative to. */
  readonly folder: string;
  textAt(path: KeyPath, text: string): SourceText;
  /** The location of the key, or of the nearest enclosing key that the file has. */
  locationOf(path: KeyPath): TextLocation;
}

/** A rule as it came from a file or a program, with its shape checked. */
export type ListedRule = RuleOfKind & {
  /** The rule's number, from 1. Rules with faults are counted too. */
  readonly number: number;
  readonly origin: RuleOrigin | undefined;
};

/** What is needed, besides the declarations, to resolve annotation text. */
export interface BindingSetting {
  readonly scope: Scope;
  readonly unchecked: boolean;
}

export interface RuleSetting extends BindingSetting {
  readonly declarations: Declarations;
  readonly packaging: Packaging;
  readonly variables: Variables | undefined;
  readonly notices: Notices;
  readonly origin?: RuleOrigin | undefined;
  /** Reads a file that a rule names, relative to `folder` if that is given. */
  readonly readFile?: (path: string, folder: string | undefined) => SourceText;
  /** Whether this is a query, in which a simple name may fit several annotation types. */
  readonly isQuery?: boolean;
}

interface Collected {
  readonly faults: Fault[];
  readonly matchers: AnnotationMatcher[];
  readonly references: DeclarationReference[];
}

/** Parses the texts of one rule. It goes on after a fault in one text, so that all can be reported at once. */
export class RuleReader {
  readonly declarations: Declarations;
  readonly scope: Scope;
  readonly notices: Notices;
  private readsNewValues = false;

  /** `collected` is shared by all readers of one rule. */
  constructor(
    readonly setting: RuleSetting,
    private readonly collected: Collected = { faults: [], matchers: [], references: [] },
  ) {
    ({ declarations: this.declarations, scope: this.scope, notices: this.notices } = setting);
  }

  /** The faults in the texts that have been read so far. */
  get faults(): readonly Fault[] {
    return this.collected.faults;
  }

  /** The annotations that those texts look for. */
  get matchers(): readonly AnnotationMatcher[] {
    return this.collected.matchers;
  }

  /** The values that those texts take from the edited declaration. */
  get references(): readonly DeclarationReference[] {
    return this.collected.references;
  }

  /** A reader of the same rule that maps each key's path before it looks up the key's location in the file. */
  withPaths(pathOf: (path: KeyPath) => KeyPath): RuleReader {
    const { origin } = this.setting;
    const moved: RuleOrigin | undefined = origin && {
      folder: origin.folder,
      textAt: (path, text) => origin.textAt(pathOf(path), text),
      locationOf: (path) => origin.locationOf(pathOf(path)),
    };
    return new RuleReader({ ...this.setting, origin: moved }, this.collected);
  }

  /** A reader of the same rule for text that gives new values, which can be deferred or come from the declaration. */
  get forNewValues(): RuleReader {
    const reader = this.withPaths((path) => path);
    reader.readsNewValues = true;
    return reader;
  }

  text(key: string | KeyPath, text: string): SourceText {
    return this.setting.origin?.textAt(typeof key === 'string' ? [key] : key, text) ?? { text };
  }

  /** Reads each of a key's texts, and leaves out those that have a fault. */
  each<T>(key: string | KeyPath, texts: OneOrMore<string> | undefined, read: (source: SourceText) => T): T[] {
    const path = typeof key === 'string' ? [key] : key;
    return listOf(texts).flatMap(
      (text, index) =>
        this.attempt(() => [read(this.text(typeof texts === 'string' ? path : [...path, index], text))]) ?? [],
    );
  }

  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.collected.faults.push(...faultsOf(error));
      return undefined;
    }
  }

  /** Text that is not Java, with its variables filled in. */
  filled(source: SourceText, quote?: (value: string) => string): SourceText {
    const text = this.withVariables((variables) => fillVariables(source, variables, quote));
    return text === source.text
      ? source
      : { text, host: { source, offsetOf: (offset) => Math.min(offset, source.text.length) } };
  }

  /** An annotation that is to be stored. */
  annotation(source: SourceText): AnnotationSyntax {
    const syntax = this.soughtAnnotation(source);
    if (syntax.orMeta)
      failAt(syntax.type.span, 'syntax', '`+` is for an annotation to look for, and this is a new one');
    return syntax;
  }

  soughtAnnotation(source: SourceText): AnnotationSyntax {
    return this.withVariables((variables) => parseAnnotation(source, variables));
  }

  matcher(sought: SourceText | AnnotationSyntax, options?: MatcherOptions): AnnotationMatcher {
    const syntax = 'text' in sought ? this.soughtAnnotation(sought) : sought;
    const { isQuery } = this.setting;
    const matcher = new AnnotationMatcher(syntax, this.scope, this.declarations, { isQuery, ...options });
    this.collected.matchers.push(matcher);
    return matcher;
  }

  binder(declarations = this.declarations, scope = this.scope): Binder {
    return new Binder(declarations, scope, this.setting.unchecked, this.notices);
  }

  /** Checks a matcher's values against the declaration of its type. Gives that type, if it can be found. */
  verifyValues(matcher: AnnotationMatcher): string | undefined {
    if (matcher.isPattern) return undefined;
    const binder = this.binder();
    const type = binder.names.findAnnotationType(matcher.syntax.type);
    if (type === undefined || !this.declarations.annotationType(type)) return undefined;
    binder.elements(matcher.syntax, type);
    return type;
  }

  /** Reads one text, and throws for all its undefined variables together. */
  withVariables<T>(read: (variables: Variables | undefined) => T): T {
    const undefinedAt = new Map<number, Fault>();
    const referencesAt = this.readsNewValues ? new Map<number, DeclarationReference>() : undefined;
    try {
      return read(this.setting.variables && { ...this.setting.variables, undefinedAt, referencesAt });
    } finally {
      this.collected.references.push(...(referencesAt?.values() ?? []));
      // A missing value can cause a syntax error, so the undefined variables are reported instead of that error.
      failIfAny([...undefinedAt.values()]);
    }
  }

  refuse(key: string, message: string): never {
    const { origin } = this.setting;
    return fail(origin ? 'bad-rules' : 'usage', message, { location: origin?.locationOf([key]) });
  }
}
