// Finds the edits that a derived class, or the edited class itself, has generated code for.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import { Access, counterpartOf, hasAccess, lastNameOf, libraryOf } from '../../model/class-model.js';
import { memoized } from '../../model/collections.js';
import { storedAnnotations } from '../../model/site.js';
import { isReadAtRunTime } from '../frameworks/readers.js';
import {
  changesOnlyStrings,
  isNameIn,
  lostStringsOf,
  stringsIn,
  type AnnotationEdit,
  type Origin,
} from './annotation-edits.js';
import {
  hasAsPart,
  hasWhole,
  isDistinctive,
  isIdentifier,
  shortestTelling,
  type CodeHolder,
  type CodeTrace,
} from './code-trace.js';
import type { DerivedClass } from './derived-classes.js';
import { apiPackageOf, mayBeMadeFrom } from './generator-input.js';

/** `followed` are the annotation types that the run edits in the derived class too. */
export function generatedCodeTraces(derived: DerivedClass, origin: Origin, followed: readonly string[]): CodeTrace[] {
  return origin.edits.flatMap((edit) => {
    if (isAdvisory(edit.type))
      return decidesNullCheck(edit, derived, origin) ? traceOf(derived, edit, [], origin, true) : [];
    if (mayBeMadeFrom(edit, derived, origin, followed)) return madeFrom(edit, derived, origin);

    const held = lostStringsOf(edit).filter((text) => !origin.isName(text) && givesAway(text, edit, derived, origin));
    return held.length ? traceOf(derived, edit, held, origin, !edit.new) : [];
  });
}

/**
 * A compiler plugin or an enhancer can write into the edited class itself. Such code calls the internals of the
 * annotation's library, as `kotlinx.serialization.internal` and `io.ebeaninternal` are.
 */
export function inlinedCodeTraces(itself: CodeHolder, origin: Origin): CodeTrace[] {
  const callsInternals = memoized((type): boolean => {
    if (isAdvisory(type) || isReadAtRunTime(type) || libraryOf(type) === libraryOf(origin.name)) return false;
    const folder = apiPackageOf(type).replaceAll('.', '/');
    return [`${folder}/internal/`, `${folder}internal/`].some((text) => origin.model.mentions?.(text));
  });
  return origin.edits.filter(({ type }) => callsInternals(type)).map((edit) => madeFrom(edit, itself, origin));
}

function madeFrom(edit: AnnotationEdit, holder: CodeHolder, origin: Origin): CodeTrace {
  const held = lostStringsOf(edit).filter(
    (text) => hasWhole(holder, text) || (!origin.isName(text) && hasAsPart(holder, text)),
  );
  return traceOf(holder, edit, held, origin, !changesOnlyStrings(edit));
}

function traceOf(
  holder: CodeHolder,
  edit: AnnotationEdit,
  held: readonly string[],
  origin: Origin,
  hasMore: boolean,
): CodeTrace {
  const replaceable = held.filter((text) => hasOneMeaning(text, holder, origin));
  const isUsedOtherwise = (text: string): boolean =>
    !origin.isName(text) && (hasAsPart(holder, text) || isTakenApart(text, holder, origin));
  return { holder, edit, held, replaceable, hasMore: hasMore || held.some(isUsedOtherwise) };
}

/** Generated code has one constant for a text, also where that stands for a property and for its column. */
function hasOneMeaning(text: string, { strings }: CodeHolder, origin: Origin): boolean {
  const constant = strings().find(({ value }) => value === text);
  return constant !== undefined && !origin.keptStrings().has(text) && (constant.loads <= 1 || !origin.isName(text));
}

/** A template such as `Hello {{name}}` is compiled to its pieces, and kept whole only for show. */
function isTakenApart(text: string, { strings }: CodeHolder, origin: Origin): boolean {
  const isPiece = (value: string): boolean =>
    value !== text && value.length >= shortestTelling && (text.startsWith(value) || text.endsWith(value));
  return (
    !isIdentifier(text) &&
    strings().some(({ value }) => isPiece(value) && !origin.isName(value) && !origin.keptStrings().has(value))
  );
}

/** Whether an old string alone shows that the class was made from the annotation, or shares a constant with it. */
function givesAway(text: string, edit: AnnotationEdit, derived: DerivedClass, origin: Origin): boolean {
  if (derived.signs.looksGenerated) return hasWhole(derived, text) || hasAsPart(derived, text);
  if (!edit.new || text.length < shortestTelling || !hasWhole(derived, text)) return false;
  // A class that has the new value too offers a choice, as a module with two bindings does.
  if (stringsIn(edit.new).some((next) => !stringsIn(edit.old).includes(next) && hasWhole(derived, next))) return false;
  if (isDistinctive(text)) return true;

  // A word is in hand-written neighbours by chance: `users` is a table, and also a view of `UserController`.
  const { model } = derived;
  if (handWrittenRoles.test(model.name) || isNameIn(model)(text)) return false;
  if (isReadAtRunTime(edit.type) && model.annotations.has(undefined)) return false;
  // A generator would have taken the strings of the other uses too.
  const uses = storedAnnotations(origin.model).filter(({ stored }) => stored.annotation.type === edit.type);
  return uses
    .map(({ stored }) => stringsIn(stored.annotation))
    .every((texts) => texts.length === 0 || texts.some((each) => hasWhole(derived, each)));
}

const handWrittenRoles =
  /(?:Service|Controller|Resource|Repository|Dao|DAO|Manager|Module|Config(?:uration)?|Utils?|Helper|Tests?)$/;

/** A generated subclass rejects `null` for each property that was not `@Nullable`. */
function decidesNullCheck(
  { type, member, parameter }: AnnotationEdit,
  derived: DerivedClass,
  { model }: Origin,
): boolean {
  const accessor = member && parameter === undefined && lastNameOf(type) === 'Nullable' && counterpartOf(member, model);
  if (!accessor || !hasAccess(accessor, Access.abstract) || !derived.signs.looksGenerated || !derived.isPartOfSubtype)
    return false;
  return derived.model.members.some(
    ({ kind, name }) => kind === 'field' && propertyNameOf(name) === propertyNameOf(accessor.name),
  );
}
