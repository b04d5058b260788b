// What reannotate knows of a compiler, or of a tool that works inside one, such as Lombok.
import type { Outcome } from '../../model/change.js';
import type { ClassModel, Member } from '../../model/class-model.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Transition } from '../../model/plan.js';
import type { Site } from '../../model/site.js';
import type { AnnotationType } from '../resolve/types/annotation-type.js';
import type { Declarations } from '../resolve/types/declarations.js';
import { printSelector } from '../syntax/print-selector.js';

/** A compiler has only the parts in which it does something. Unless a part says otherwise, it gets unedited classes. */
export interface Compiler {
  /** Whether it had a hand in this class. Every class is asked about, so the test must be cheap. */
  readonly appliesTo: (model: ClassModel) => boolean;
  readonly copies?: Copying;
  readonly inheritedCopies?: InheritedCopies;
  readonly names?: SourceNames;
  readonly targets?: TargetRules;
  /** Where the result of an edit may not be what it would have written. The edit's site has the earlier rules' edits. */
  readonly doubts?: (edit: Outcome, declarations: Declarations) => Doubt[];
  readonly description?: UpdatedDescription | StaleDescription;
}

/** How one annotation of the source comes to stand on several members of the classes that the compiler writes. */
interface Copying {
  /** Set if each copy is a constructor or has the name of its original, so that members can be ruled out by name. */
  readonly keepsNames?: boolean;
  /** The members of the class that only repeat the annotations of another, such as bridges. */
  readonly copiedMembers: (model: ClassModel, declarations: Declarations) => CopiedMember[];
  /** The declarations of the source that became several members of the class, such as record components. */
  readonly spreadDeclarations?: (model: ClassModel, declarations: Declarations) => SpreadDeclaration[];
  /** The other classes that it writes for the same class of the source. A rule that names one concerns them all. */
  readonly companionsOf?: (model: ClassModel, declarations: Declarations) => string[];
  /** Where else the input may hold copies of an original, apart from its class's companions. */
  readonly elsewhere?: (original: Site, declarations: Declarations) => CopyHints | undefined;
}

/** The copies that the compiler writes into a subclass of any class, whichever compiler wrote that one. */
export interface InheritedCopies {
  /** If set, the copies are looked for only in an input with a file whose name ends like this. */
  readonly markerSuffix?: string;
  readonly of: (original: Site) => CopyHints | undefined;
}

/** What the source calls a declaration, where the class file calls it something else. */
export interface SourceNames {
  /**
   * The site as the source would name it: in another class, or on a member of another name or parameters. Selectors are
   * tried against these sites too. They need not exist in any class file.
   */
  readonly spellingsOf: (site: Site, declarations: Declarations) => Site[];
  /** Whether the compiler added this parameter to those of the source. A wildcard passes over such a parameter. */
  readonly isAddedParameter?: (site: Site, declarations: Declarations) => boolean;
  /** Adds a member for each property that has none yet, because the compiler writes one only to hold annotations. */
  readonly withPropertyMembers?: (model: ClassModel, declarations: Declarations) => ClassModel;
}

/** Where the language accepts an annotation, as far as that differs from what `@Target` says. */
export interface TargetRules {
  /** Why the compiler rejects this annotation here, though `@Target` allows it. */
  readonly refusal: (type: string, site: Site, declarations: Declarations) => string | undefined;
  /** Whether the compiler takes this annotation here, though `@Target` does not allow it. */
  readonly allows?: (declared: AnnotationType, site: Site) => boolean;
  /** Set if an annotation that is written on a declaration never also goes to its type, as it does in Java. */
  readonly keepsTypesApart?: boolean;
}

/** The compiler describes a class a second time in a form of its own, which we can update: Kotlin's metadata. */
export interface UpdatedDescription {
  /** Called when all rules have run on a class. `editOf` gives the edits of its `relatives`. */
  readonly update: (edit: ClassEdit, editOf: EditLookup, declarations: Declarations) => Finished;
  /** The classes of its package whose edits `update` must know, or that must be updated because of this edit. */
  readonly relatives: (edit: ClassEdit) => string[];
}

/** The same, for a form that we leave as it is, such as Scala's signature. */
interface StaleDescription {
  /** Who reads the description, and what the user can do. */
  readonly stale: (model: ClassModel, declarations: Declarations) => StaleForm;
}

export type EditLookup = (className: string) => ClassEdit | undefined;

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
