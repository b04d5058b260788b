// What reannotate knows of one compiler. Each part is optional: a compiler states only what it does.
import type { Outcome } from '../model/change.js';
import type { ClassModel, Member } from '../model/class-model.js';
import type { Diagnostic } from '../model/diagnostic.js';
import type { Site } from '../model/site.js';
import type { Declarations } from '../resolve/declarations.js';
import { printSelector } from '../syntax/print-selector.js';

export interface Compiler {
  /** Whether its rules hold for this class. */
  appliesTo(model: ClassModel): boolean;
  /** The methods of the class that only hold copies of another method's annotations. */
  copiedMethods?(model: ClassModel, declarations: Declarations): CopiedMethod[];
  /** The declarations of the source that it spreads over several members of the class. */
  spreadDeclarations?(model: ClassModel): SpreadDeclaration[];
  /** Whether another class, which only a search of the input would find, may hold a copy of this method. */
  mayCopyElsewhere?(site: Site): boolean;
  /** Why it rejects this annotation here, though `@Target` allows it. */
  refusal?(type: string, site: Site, declarations: Declarations): string | undefined;
  /** Where the result of this edit may not be what it would have written. */
  doubts?(edit: Outcome, declarations: Declarations): Doubt[];
  /** If it keeps annotations in a form of its own that these edits leave stale: who reads that, and what to do. */
  staleCopy?(before: ClassModel, edits: readonly Outcome[]): string | undefined;
}

export interface Method {
  readonly owner: ClassModel;
  readonly member: Member;
}

/** Such as a bridge. Nobody wrote it, so it is never edited apart from its original. */
export interface CopiedMethod {
  readonly member: Member;
  /** A function, because it may have to look up another class. Gives undefined if that is not in the input. */
  readonly original: () => Method | undefined;
}

/** Such as a record component. Its parts are declarations too, and a selection can take them one by one. */
export interface SpreadDeclaration {
  readonly whole: Member;
  readonly parts: readonly Part[];
}

export interface Part {
  readonly member: Member;
  readonly parameter?: number;
}

/** A warning is given for each edit; a note once a run. */
export interface Doubt extends Pick<Diagnostic, 'severity' | 'code' | 'message'> {
  /** The doubt falls away if the rule selects this site too. */
  readonly copy?: Site;
}

/** An annotation that may well be a copy of the edited one, but that could also have been written in the source. */
export function likelyCopy(copy: Site, reason: string): Doubt {
  const message = `this annotation likely has a copy that stays as it is, since ${reason}; to edit that too, add --on '${printSelector(copy)}'`;
  return { severity: 'warning', code: 'split-copies', message, copy };
}
