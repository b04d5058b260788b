import { listOf } from '../model/collections.js';
import { fail, faultsOf, type Fault, type Notices, type TextLocation } from '../model/diagnostic.js';
import type { OneOrMore } from '../model/rule.js';
import { AnnotationMatcher } from '../resolve/annotation-matcher.js';
import { Binder } from '../resolve/binder.js';
import type { Declarations } from '../resolve/declarations.js';
import type { Scope } from '../resolve/type-names.js';
import type { AnnotationSyntax } from '../syntax/expression.js';
import { parseAnnotation } from '../syntax/parse-annotation.js';
import type { SourceText } from '../syntax/source-text.js';
import { fillVariables, type Variables } from '../syntax/variables.js';

export type KeyPath = readonly (string | number)[];

/** Where a rule's parts are in a rules file. */
export interface RuleOrigin {
  /** The folder that the rule's paths are relative to. */
  readonly folder: string;
  textAt(path: KeyPath, text: string): SourceText;
  /** Of the key, or of the nearest thing around it that the file has. */
  locationOf(path: KeyPath): TextLocation;
}

export interface RuleSetting {
  readonly declarations: Declarations;
  readonly scope: Scope;
  readonly variables: Variables | undefined;
  readonly unchecked: boolean;
  readonly notices: Notices;
  readonly origin?: RuleOrigin | undefined;
  /** Whether this is a question, in which a simple name may fit several annotation types. */
  readonly isQuery?: boolean;
}

/** Parses the texts of one rule. It goes on after a fault, so that all can be reported at once. */
export class RuleReader {
  readonly declarations: Declarations;
  readonly scope: Scope;
  readonly notices: Notices;

  constructor(
    readonly setting: RuleSetting,
    readonly faults: Fault[] = [],
  ) {
    ({ declarations: this.declarations, scope: this.scope, notices: this.notices } = setting);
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
      this.faults.push(...faultsOf(error));
      return undefined;
    }
  }

  /** Text that is not Java, with its variables filled in. */
  filled(source: SourceText, quote?: (value: string) => string): SourceText {
    const text = fillVariables(source, this.setting.variables, quote);
    return text === source.text
      ? source
      : { text, host: { source, offsetOf: (offset) => Math.min(offset, source.text.length) } };
  }

  annotation(source: SourceText): AnnotationSyntax {
    return parseAnnotation(source, this.setting.variables);
  }

  matcher(source: SourceText): AnnotationMatcher {
    return new AnnotationMatcher(
      this.annotation(source),
      this.scope,
      this.declarations,
      !this.setting.isQuery,
      this.notices,
    );
  }

  /** Declarations differ from one archive to the next, so values are bound where they are used. */
  binder(declarations: Declarations, scope = this.scope): Binder {
    return new Binder(declarations, scope, this.setting.unchecked, this.notices);
  }

  refuse(key: string, message: string): never {
    const { origin } = this.setting;
    return fail(origin ? 'bad-rules' : 'usage', message, { location: origin?.locationOf([key]) });
  }
}
