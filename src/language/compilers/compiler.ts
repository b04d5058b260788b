// What reannotate knows of one compiler. Each part is optional: a compiler states only what it does.
import type { Outcome } from '../../model/change.js';
import type { ClassModel, Member } from '../../model/class-model.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Transition } from '../../model/plan.js';
import type { Site } from '../../model/site.js';
import type { AnnotationType } from '../resolve/types/annotation-type.js';
import type { Declarations } from '../resolve/types/declarations.js';
import { printSelector } from '../syntax/print-selector.js';

export interface Compiler {
  /** Whether its rules hold for this class. It is asked of every class, so it must be cheap. */
  appliesTo(model: ClassModel): boolean;
  /** Set by a compiler that writes the class by itself, so that javac's copies are not to be expected in it. */
  readonly replacesJavac?: boolean;
  /** The members of the class that only hold copies of another's annotations. */
  copiedMembers?(model: ClassModel, declarations: Declarations): CopiedMember[];
  /** The declarations of the source that it spreads over several members of the class. */
  spreadDeclarations?(model: ClassModel, declarations: Declarations): SpreadDeclaration[];
  /**
   * The site of an original as the source would name it, where that differs: in another class, or on a member of another
   * name or parameters. Selectors are tried against these too. They need not exist in any class file.
   */
  sourceSpellings?(site: Site, declarations: Declarations): Site[];
  /** Whether it added this parameter to those of the source. A wildcard passes over it. */
  addedParameter?(site: Site, declarations: Declarations): boolean;
  /** The other classes that it writes for the same class of the source. A rule that names one concerns them all. */
  companionsOf?(model: ClassModel, declarations: Declarations): string[];
  /** Where else the input may hold copies of an original, apart from its class's companions. */
  copiesElsewhere?(site: Site, declarations: Declarations): CopyHints | undefined;
  /**
   * Where it may have copied a declaration from another compiler's class. It is asked only if the input has a file whose
   * name ends in `traceSuffix`, so that other inputs are not searched in vain.
   */
  readonly foreignCopies?: { readonly traceSuffix: string; readonly of: (site: Site) => CopyHints | undefined };
  /** The class with the members that stand for its bare properties. It writes those only once they have annotations. */
  withPropertyMembers?(model: ClassModel, declarations: Declarations): ClassModel;
  /** Whether it takes this annotation here, though `@Target` does not allow it. */
  allows?(declared: AnnotationType, site: Site): boolean;
  /** Set if an annotation that is written on a declaration never also goes to its type, as it does in Java. */
  readonly keepsTypesApart?: boolean;
  /** Why it rejects this annotation here, though `@Target` allows it. */
  refusal?(type: string, site: Site, declarations: Declarations): string | undefined;
  /** Where the result of this edit may not be what it would have written. */
  doubts?(edit: Outcome, declarations: Declarations): Doubt[];
  /** If it keeps annotations in a form of its own that these edits leave stale: who reads that, and what to do. */
  staleCopy?(before: ClassModel, edits: readonly Outcome[], declarations: Declarations): StaleForm | undefined;
  /** Called when all rules have run on a class, to bring in step what else it says of the annotations. */
  finish?(edit: ClassEdit, editOf: (name: string) => ClassEdit | undefined, declarations: Declarations): Finished;
  /** The classes of its package whose edits `finish` must know, or that must be finished because of this edit. */
  finishedWith?(edit: ClassEdit): string[];
}

export type ClassEdit = Transition<ClassModel>;

export interface Finished {
  readonly model: ClassModel;
  /** A class that the compiler would write beside it only now. */
  readonly created?: ClassModel;
  /** What could not be brought in step. */
  readonly stale?: StaleForm | undefined;
}

export interface StaleForm {
  /** A warning if the running program may miss the edit; a note if only a later compilation would. */
  readonly severity: 'warning' | 'note';
  readonly message: string;
}

/** Such as a bridge. Nobody wrote it, so it is never edited apart from its original. */
export interface CopiedMember {
  /** Undefined for the class itself. */
  readonly member: Member | undefined;
  /** Set if the original is sure to have the same name, which spares looking it up when another name is asked for. */
  readonly keepsName?: boolean;
  /** Set if only its parameters are copies, while the member itself stands alone. */
  readonly onlyParameters?: boolean;
  /** It may look up another class, and gives undefined if that is not in the input. The result may be a copy itself. */
  readonly original: () => Original | undefined;
}

export interface Original {
  readonly owner: ClassModel;
  readonly member: Member | undefined;
  /** For each parameter of the copy, its position in the original, if it has one. Absent where they are the same. */
  readonly parameters?: readonly (number | undefined)[] | undefined;
  /** Whether an annotation of this type that is added to the original also goes to this site of the copy. By default all do. */
  readonly carries?: ((copy: Site, type: string) => boolean) | undefined;
}

/** Such as a record component. Its parts are declarations too, and a selection can take them one by one. */
export interface SpreadDeclaration {
  /** The class of `whole`, if that is not the one that the parts are in. */
  readonly owner?: ClassModel;
  readonly whole: Member;
  readonly parts: readonly Part[];
}

export interface Part {
  readonly member: Member;
  readonly parameter?: number | undefined;
  /** Which annotations it gets from the whole; any other on it is its own. By default it gets all that `@Target` allows. */
  readonly carries?: (type: string, site: Site) => boolean;
}

export interface CopyHints {
  /** These classes. */
  readonly classes?: readonly string[];
  /** Any class with a bridge of one of these names. This and `members` cost a pass over the whole input. */
  readonly bridges?: readonly string[];
  /** Any class with a method or field of one of these names. */
  readonly members?: readonly string[];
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
