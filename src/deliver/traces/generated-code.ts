// Decides whether a class has code that was made from an edited annotation.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import { isForBuild, isMarker } from '../../language/compilers/generators/signs.js';
import {
  Access,
  counterpartOf,
  hasAccess,
  lastNameOf,
  libraryOf,
  packageOf,
  type ClassModel,
} from '../../model/class-model.js';
import { listOf } from '../../model/collections.js';
import { storedAnnotations } from '../../model/site.js';
import { isForInjection, isMetamodel, isReadAtRunTime } from '../frameworks/readers.js';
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
  /** Set if the code has more of the edit than these strings as whole constants. */
  readonly goesFurther?: boolean;
}

/** Whether `--constants` would remove the whole trace. */
export function isCurable({ held, goesFurther }: CodeTrace): boolean {
  return held.length > 0 && !goesFurther;
}

/** A string of this length that is no identifier, such as a URL, is not in one class twice by chance. */
const shortestInOwnCode = 10;
/** A shorter string is in other classes by chance, unless there are signs of a generator. */
const shortestElsewhere = 4;

/** The old values that the edited class's own code has too, as when both were compiled from one constant. */
export function ownCodeTraces(holder: CodeHolder, { edits }: Origin): CodeTrace[] {
  // A rebuild without the annotation would keep the constant too, so only new values count.
  return edits
    .filter((edit) => edit.new && !isAdvisory(edit.type))
    .flatMap((edit) => {
      const held = lostStringsOf(edit)
        .filter((text) => text.length >= shortestInOwnCode && !/^[\p{ID_Continue}$]+$/u.test(text))
        .filter((text) => holder.strings().some(({ value, methods }) => value === text && methods.length > 0));
      return held.length ? { holder, edit, held } : [];
    });
}

/** `followed` are the annotation types that the run edits in the derived class too. */
export function generatedCodeTraces(derived: DerivedClass, origin: Origin, followed: readonly string[]): CodeTrace[] {
  const [isName, isOwnName] = [isNameIn(origin.model), isNameIn(derived.model)];
  const hasWhole = (text: string): boolean => derived.strings().some(({ value }) => value === text);
  const hasAsPart = (text: string): boolean =>
    text.length >= shortestElsewhere &&
    !isName(text) &&
    derived.strings().some(({ value }) => value !== text && hasWord(value, text));

  return origin.edits.flatMap((edit): CodeTrace[] => {
    if (isAdvisory(edit.type))
      return decidesNullCheck(edit, derived, origin) ? [{ holder: derived, edit, held: [] }] : [];
    const lost = lostStringsOf(edit);
    if (mayBeMadeFrom(edit, derived, origin, followed)) {
      const held = lost.filter((text) => hasWhole(text) || hasAsPart(text));
      return [{ holder: derived, edit, held, goesFurther: !changesOnlyStrings(edit) || held.some(hasAsPart) }];
    }

    const { isMarked } = derived.signs;
    const isTelling = (text: string): boolean =>
      isMarked
        ? hasWhole(text) || hasAsPart(text)
        : !!edit.new && text.length >= shortestElsewhere && !isOwnName(text) && hasWhole(text);
    const held = lost.filter((text) => !isName(text) && isTelling(text));
    return held.length
      ? [{ holder: derived, edit, held, goesFurther: !edit.new || (isMarked && held.some(hasAsPart)) }]
      : [];
  });
}

/** Whether a generator wrote the class, and may have acted on this annotation. */
function mayBeMadeFrom(
  edit: AnnotationEdit,
  derived: DerivedClass,
  origin: Origin,
  followed: readonly string[],
): boolean {
  const { model, declarations } = origin;
  const { marker, isMarked, trigger } = derived.signs;
  if (isMetamodel(derived.model) || isMarker(edit.type)) return false;
  // A qualifier that the application declares is known to a generator by its meta-annotations.
  const types = withMetaTypes(edit.type, declarations).filter((type) => !isAdvisory(type));
  const ofLibraries = types.filter((type) => libraryOf(type) !== libraryOf(model.name));
  const usesLibrary = ofLibraries.some((type) =>
    [...derived.uses].some((used) => packageOf(used) === apiPackageOf(type)),
  );
  const isOwnTrigger = !edit.visible && isForBuild(edit.type, declarations);
  /** A type by which we can tell the generator's library. */
  const generator = marker ?? (isOwnTrigger ? edit.type : trigger);

  if (!isMarked) {
    // An adapter that spells out the member for the annotation's library does the annotation's work, whoever wrote it.
    if (usesLibrary && !isReadAtRunTime(edit.type) && spellsMember(derived, edit)) return true;
    const isOfTrigger = generator !== undefined && types.some((type) => libraryOf(type) === libraryOf(generator));
    return derived.fitsGenerator && isOfTrigger && (isOwnTrigger || !isReadAtRunTime(edit.type));
  }
  if (usesLibrary) return true;
  // A generator that repeats an annotation in a subclass only hands it on to whoever reads it.
  if (isReadAtRunTime(edit.type) || (followed.includes(edit.type) && derived.isPartOfSubtype)) return false;

  const foreignSupertype = [...derived.model.interfaces, ...listOf(derived.model.superName)].find(
    (type) => !isAdvisory(type) && libraryOf(type) !== libraryOf(model.name),
  );
  return mayKnow(generator ?? foreignSupertype, types, model);
}

/**
 * Whether a generator may know one of these annotation types. `generator` is any type of its library. Another project's
 * generator cannot know the application's own types.
 */
function mayKnow(generator: string | undefined, types: readonly string[], origin: ClassModel): boolean {
  const isKnown = (type: string): boolean =>
    isForInjection(type) || libraryOf(type) === libraryOf(generator ?? origin.name);
  if (types.some(isKnown)) return true;
  // If no annotation of the class explains why the generator ran, any library that the class uses may be the reason.
  const inUse = storedAnnotations(origin).map(({ stored }) => stored.annotation.type);
  if (generator !== undefined && inUse.some(isKnown)) return false;
  const libraries = new Set(inUse.map(libraryOf).filter((library) => library !== libraryOf(origin.name)));
  return types.some((type) => libraries.has(libraryOf(type)));
}

/** A generated subclass rejects `null` for each property that was not `@Nullable`. */
function decidesNullCheck(
  { type, member, parameter }: AnnotationEdit,
  derived: DerivedClass,
  { model }: Origin,
): boolean {
  const accessor = member && parameter === undefined && lastNameOf(type) === 'Nullable' && counterpartOf(member, model);
  if (!accessor || !hasAccess(accessor, Access.abstract) || !derived.signs.isMarked || !derived.isPartOfSubtype)
    return false;
  return derived.model.members.some(
    ({ kind, name }) => kind === 'field' && propertyNameOf(name) === propertyNameOf(accessor.name),
  );
}

function spellsMember({ strings }: DerivedClass, { member }: AnnotationEdit): boolean {
  return member !== undefined && strings().some(({ value }) => value.toLowerCase() === propertyNameOf(member.name));
}

/** The package whose classes work with an annotation: `com.google.gson` for `com.google.gson.annotations.Expose`. */
function apiPackageOf(type: string): string {
  return packageOf(type).replace(/(?<!^javax|^jakarta)\.annotations?$/, '');
}
