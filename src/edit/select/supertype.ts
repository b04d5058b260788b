// The type that `extends` names.
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import { mayExtend, type Declarations } from '../../language/resolve/types/declarations.js';
import { findType, presumedName } from '../../language/resolve/types/type-names.js';
import type { NameSyntax } from '../../language/syntax/expression.js';
import { isFullName, isShortName } from '../../language/syntax/name-pattern.js';
import { parseSelector } from '../../language/syntax/parse-selector.js';
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import type { ClassModel } from '../../model/class-model.js';
import type { Notices } from '../../model/diagnostic.js';

export class Supertype {
  readonly written: NameSyntax;
  /** Whether the type is declared, or some class has had it as a supertype. */
  isKnown: boolean;
  /** The classes that were not found, and so may or may not extend the type. */
  readonly missingTypes = new Set<string>();
  private readonly name: string;

  constructor(source: SourceText, reader: RuleReader) {
    const { classes, member, address, span } = parseSelector(reader.filled(source));
    if (classes.isWildcard || member || address) failAt(span, 'syntax', '`extends` takes the name of one type');
    this.written = { name: classes.text, span };
    const declared = findType(this.written, reader.scope, reader.declarations);
    // A supertype that is not found can still be matched by name, in the classes that mention it.
    this.name = declared ?? presumedName(classes.text, reader.scope) ?? classes.text;
    this.isKnown = declared !== undefined;
  }

  matchesType(type: string): boolean {
    return isFullName(this.name, type) || isShortName(this.name, type);
  }

  isExtendedBy(model: ClassModel, declarations: Declarations, notices: Notices): boolean {
    const { names, missing } = declarations.hierarchyOf(model.name, model);
    if ([...names].slice(1).some((name) => this.matchesType(name))) return (this.isKnown = true);
    for (const name of missing.filter((each) => mayExtend(each, this.name))) {
      this.missingTypes.add(name);
      const message = `${name} was not found, so its subtypes are taken not to extend ${this.name}; pass --classpath`;
      notices.warn('unverified', message);
    }
    return false;
  }
}
