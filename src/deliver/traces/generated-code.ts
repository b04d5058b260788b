// Decides whether a derived class has code that was made from an edited annotation.
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import { isAdvisory, isForBuild } from '../../language/compilers/generators/signs.js';
import { Access, counterpartOf, hasAccess, lastNameOf, libraryOf, packageOf } from '../../model/class-model.js';
import { nestingOf } from '../frameworks/indexed-classes.js';
import { isMetamodel, isReadAtRunTime } from '../frameworks/readers.js';
import { withMetaTypes } from '../frameworks/scanners/scanned-types.js';
import {
  changesOnlyStrings,
  hasWord,
  isNameIn,
  lostStringsOf,
  type AnnotationEdit,
  type Origin,
} from './annotation-edits.js';
import type { DerivedClass } from './derived-classes.js';

export type CodeHolder = Pick<DerivedClass, 'file' | 'model' | 'strings'>;

export interface CodeTrace {
  readonly holder: CodeHolder;
  readonly edit: AnnotationEdit;
  /** The old strings that the code has. Empty if only the signs of a generator speak for the trace. */
  readonly held: readonly string[];
  /** Set if the code has more of the annotation than these strings as whole constants. */
  readonly goesFurther?: boolean;
}

/** Whether `--constants` would remove the whole trace. */
export function isCurable({ edit, held, goesFurther }: CodeTrace): boolean {
  return edit.new !== undefined && held.length > 0 && !goesFurther;
}

/** So short a string is in other classes by chance, unless there are signs of a generator. */
const shortestInAnyClass = 4;

export function generatedCodeTraces(
  derived: DerivedClass,
  subject: Origin,
  wasEdited: (type: string) => boolean,
): CodeTrace[] {
  const { isMarked } = derived.signs;
  const isName = isNameIn(subject.model);
  const isOwnName = isNameIn(derived.model);
  const isWithinString = (text: string): boolean =>
    text.length >= shortestInAnyClass && derived.strings().some(({ value }) => value !== text && hasWord(value, text));
  return subject.origin.edits.flatMap((edit) => {
    if (isAdvisory(edit.type))
      return isMarked && decidesNullCheck(edit, derived, subject) ? { holder: derived, edit, held: [] } : [];
    const isSuspect = mayBeMadeFrom(edit, derived, subject, wasEdited);
    const held = lostStringsOf(edit).filter((text) => {
      const isWhole = derived.strings().some(({ value }) => value === text);
      if (isName(text)) return isSuspect && isWhole;
      if (isMarked || isSuspect) return isWhole || isWithinString(text);
      return isWhole && text.length >= shortestInAnyClass && !isOwnName(text);
    });
    const isWithinOthers = held.some((text) => !isName(text) && isWithinString(text));
    const goesFurther = (isSuspect && !changesOnlyStrings(edit)) || ((isMarked || isSuspect) && isWithinOthers);
    return isSuspect || held.length ? { holder: derived, edit, held, goesFurther } : [];
  });
}

/** Whether a generator wrote the class, and may have acted on this annotation. */
function mayBeMadeFrom(
  edit: AnnotationEdit,
  derived: DerivedClass,
  subject: Origin,
  wasEdited: (type: string) => boolean,
): boolean {
  const { model, declarations } = subject;
  const { marker, isMarked, trigger } = derived.signs;
  if (isMetamodel(derived.model)) return false;
  const types = withMetaTypes(edit.type, declarations).filter((type) => !isAdvisory(type));
  const foreign = types.filter((type) => libraryOf(type) !== libraryOf(model.name));
  const usesLibrary = foreign.some((type) => [...derived.uses].some((used) => packageOf(used) === apiPackageOf(type)));

  const ownTrigger = !edit.visible && isForBuild(edit.type, declarations) ? edit.type : undefined;
  const generator = marker ?? ownTrigger ?? trigger;
  if (!isMarked) {
    // A class without marks must give more: it implements the edited class, or spells out the member for the library.
    const isImplementation = declarations.hierarchyOf(derived.model.name).names.has(model.name);
    if (usesLibrary && !isReadAtRunTime(edit.type) && spellsMember(derived, edit)) return true;
    if (generator === undefined || !isImplementation) return false;
  }
  if (usesLibrary) return true;
  // A generator that repeats an annotation in a subclass hands it on to whoever reads it.
  if (isReadAtRunTime(edit.type) || (wasEdited(edit.type) && isPartOfSubclass(derived, subject))) return false;
  // Another project's generator cannot know what the application's own annotations mean.
  return foreign.length > 0 || generator === undefined || libraryOf(generator) === libraryOf(model.name);
}

/** A generated subclass rejects `null` for each property that was not `@Nullable`. */
function decidesNullCheck(edit: AnnotationEdit, derived: DerivedClass, subject: Origin): boolean {
  const member = edit.member && counterpartOf(edit.member, subject.model);
  const isProperty = member !== undefined && hasAccess(member, Access.abstract) && edit.parameter === undefined;
  return (
    isProperty &&
    lastNameOf(edit.type) === 'Nullable' &&
    derived.model.members.some(
      ({ kind, name }) => kind === 'field' && propertyNameOf(name) === propertyNameOf(member.name),
    )
  );
}

/** Whether the class, or one around it, extends or implements the edited one. */
export function isPartOfSubclass({ model }: DerivedClass, { model: origin, declarations }: Origin): boolean {
  const names = [model.name, ...nestingOf(model).flatMap(({ outer }) => outer ?? [])];
  return names.some((name) => declarations.hierarchyOf(name).names.has(origin.name));
}

function spellsMember({ strings }: DerivedClass, { member }: AnnotationEdit): boolean {
  return member !== undefined && strings().some(({ value }) => value.toLowerCase() === propertyNameOf(member.name));
}

/** The package whose classes work with an annotation: `com.google.gson` for `com.google.gson.annotations.Expose`. */
function apiPackageOf(type: string): string {
  return packageOf(type).replace(/(?<!^javax|^jakarta)\.annotations?$/, '');
}

/** A string of this length that is no identifier, such as a URL, is not in a class twice by chance. */
const shortestInOwnCode = 10;

/** The old values that the edited class's own code has too, as when both were compiled from one constant. */
export function inOwnCode(holder: CodeHolder, { origin }: Origin): CodeTrace[] {
  return origin.edits.flatMap((edit) => {
    const held = (isAdvisory(edit.type) ? [] : lostStringsOf(edit))
      .filter((text) => text.length >= shortestInOwnCode && !/^[\p{ID_Continue}$]+$/u.test(text))
      .filter((text) => holder.strings().some(({ value, methods }) => value === text && methods.length > 0));
    return held.length ? { holder, edit, held } : [];
  });
}
