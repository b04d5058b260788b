// What reannotate knows of a compiler, or of a tool that works inside one, such as Lombok.
import type { Outcome } from '../../model/change.js';
import type { ClassModel, Member } from '../../model/class-model.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Transition } from '../../model/plan.js';
import type { Site } from '../../model/site.js';
import type { AnnotationType } from '../resolve/types/annotation-type.js';
import type { Declarations } from '../resolve/types/declarations.js';
import { printSelector } from '../syntax/print-selector.js';

/** A compiler sets only the parts that apply to it. Each part gets unedited classes, unless it says otherwise. */
export interface Compiler {
  /** Whether this compiler helped to write the class. It is called for every class, so it must be cheap. */
  readonly appliesTo: (model: ClassModel) => boolean;
  readonly copies?: Copying;
  readonly inheritedCopies?: InheritedCopies;
  readonly names?: SourceNames;
  readonly targets?: TargetRules;
  /** Warns where recompiling the edited source might give another result. The site includes earlier rules' edits. */
  readonly doubts?: (edit: Outcome, declarations: Declarations) => Doubt[];
  readonly description?: UpdatedDescription | StaleDescription;
}

/** How the compiler copies one annotation of the source to several members. */
interface Copying {
  /** Set if each copy is a constructor or has the name of its original, so that members can be ruled out by name. */
  readonly keepsNames?: boolean;
  /** Whether no member is a copy of a class, as scalac's getter for a nested object is. `keepsNames` implies it. */
  readonly keepsKinds?: boolean;
  /** The members of the class that only repeat the annotations of another, such as bridges. */
  readonly copiedMembers: (model: ClassModel, declarations: Declarations) => CopiedMember[];
  /** The declarations of the source that became several members of the class, such as record components. */
  readonly spreadDeclarations?: (model: ClassModel, declarations: Declarations) => SpreadDeclaration[];
  /** The other classes that are compiled from the same source class. A rule that names one applies to them all. */
  readonly companionsOf?: (model: ClassModel, declarations: Declarations) => string[];
  /** Which classes, besides the companions, may hold copies of the original. */
  readonly elsewhere?: (original: Site, declarations: Declarations) => CopyHints | undefined;
}

/** The copies that this compiler writes into a subclass, whichever compiler wrote the superclass. */
export interface InheritedCopies {
  /** If set, the copies are looked for only in an input with a file whose name ends like this. */
  readonly markerSuffix?: string;
  readonly of: (original: Site) => CopyHints | undefined;
}

/** What the source calls a declaration, where the class file calls it something else. */
export interface SourceNames {
  /**
   * The site under the class, member name and parameters that the source gives it. Selectors are matched against these
   * sites too, which need not exist in any class file.
   */
  readonly spellingsOf: (site: Site, declarations: Declarations) => Site[];
  /** The class and member that the source declares an original site in. By default that is the last of its spellings. */
  readonly declaredAs?: (site: Site, declarations: Declarations) => Site;
  /** Whether the compiler added this parameter to those of the source. Wildcards skip such a parameter. */
  readonly isAddedParameter?: (site: Site, declarations: Declarations) => boolean;
  /** Adds the member that would hold a property's annotations, which the compiler omits while there are none. */
  readonly withPropertyMembers?: (model: ClassModel, declarations: Declarations) => ClassModel;
}

/** Where the language accepts an annotation, as far as that differs from what `@Target` says. */
export interface TargetRules {
  /** Why the compiler rejects this annotation here, though `@Target` allows it. */
  readonly refusal: (type: string, site: Site, declarations: Declarations) => string | undefined;
  /** Whether the compiler accepts this annotation here, though `@Target` does not allow it. */
  readonly allows?: (declared: AnnotationType, site: Site) => boolean;
  /** Set if an annotation on a declaration is never also applied to the declaration's type, as it can be in Java. */
  readonly keepsTypesApart?: boolean;
}

/** A second description of the class, in the compiler's own format, that we can update: Kotlin's metadata. */
export interface UpdatedDescription {
  /** Called when all rules have run on a class. `editOf` gives the edits of its `relatives`. */
  readonly update: (edit: ClassEdit, editOf: EditLookup, declarations: Declarations) => Finished;
  /** The classes of the same package whose edits `update` needs, or that must be updated because of this edit. */
  readonly relatives: (edit: ClassEdit) => string[];
}

/** A second description of the class that we cannot update, such as Scala's signature. */
interface StaleDescription {
  /** Tells the user who reads the outdated description, and what to do about it. */
  readonly stale: (model: ClassModel, declarations: Declarations) => StaleForm;
}

export type EditLookup = (className: string) => ClassEdit | undefined;

export type ClassEdit = Transition<ClassModel>;

export interface Finished {
  readonly model: ClassModel;
  /** A new class that the compiler would write for the edited source, such as `DefaultImpls`. */
  readonly created?: ClassModel;
  /** Set if the description could not be fully updated. */
  readonly stale?: StaleForm | undefined;
}

export interface StaleForm {
  /** A warning if the running program may miss the edit; a note if only a later compilation would. */
  readonly severity: 'warning' | 'note';
  readonly message: string;
}

/** A member that the compiler derives from another, such as a bridge. It is only edited together with its original. */
export interface CopiedMember {
  /** Undefined for the class itself. */
  readonly member: Member | undefined;
  /** Set if the original always has the same name, so that a search for another name need not look it up. */
  readonly keepsName?: boolean;
  /** Set if only the annotations of the parameters are copied, as for `copy` of a Kotlin data class. */
  readonly onlyParameters?: boolean;
  /** Finds the original, which may be a copy itself. Undefined if there is none, or its class is not in the input. */
  readonly original: () => Original | undefined;
}

export interface Original {
  readonly owner: ClassModel;
  readonly member: Member | undefined;
  /** For each parameter of the copy, its index in the original, if any. Absent if the indexes are the same. */
  readonly parameters?: readonly (number | undefined)[] | undefined;
  /** Whether the compiler copies an annotation of this type to this site of the copy. By default it copies all. */
  readonly carries?: ((copy: Site, type: string) => boolean) | undefined;
}

/** A declaration that becomes several members, such as a record component. Each part can also be selected alone. */
export interface SpreadDeclaration {
  /** The class of `whole`, if that is not the one that the parts are in. */
  readonly owner?: ClassModel;
  readonly whole: Member;
  readonly parts: readonly Part[];
}

export interface Part {
  readonly member: Member;
  readonly parameter?: number | undefined;
  /** Which annotations the compiler copies to this part. By default it copies all that `@Target` allows. */
  readonly carries?: (type: string, site: Site) => boolean;
}

export interface CopyHints {
  /** The classes of these names. */
  readonly classes?: readonly string[];
  /** The classes that are named after these, as a generator names them. */
  readonly derivedFrom?: readonly string[];
  /** Any class with a bridge of one of these names. This and `members` cost a pass over the whole input. */
  readonly bridges?: readonly string[];
  /** Any class with a method or field of one of these names. */
  readonly members?: readonly string[];
}

/** A warning is given for each edit; a note once a run. */
export interface Doubt extends Pick<Diagnostic, 'severity' | 'code' | 'message'> {
  /** The doubt is not reported if the rule selects this site too. */
  readonly copy?: Site;
}

/** Warns of an annotation that is probably a copy of the edited one, but could also be written in the source. */
export function likelyCopy(copy: Site, reason: string): Doubt {
  const message = `this annotation likely has a copy that stays as it is, since ${reason}; to edit that too, add --on '${printSelector(copy)}'`;
  return { severity: 'warning', code: 'split-copies', message, copy };
}
