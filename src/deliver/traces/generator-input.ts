// Judges, without any old value to go by, whether a generator wrote a class and may have read an edited annotation.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import { isForBuild, isMarker } from '../../language/compilers/generators/signs.js';
import { lastNameOf, libraryOf, packageOf } from '../../model/class-model.js';
import { listOf } from '../../model/collections.js';
import { isDeclaredBeside, isForInjection, isMetamodel, isReadAtRunTime } from '../frameworks/readers.js';
import { withMetaTypes } from '../frameworks/scanners/scanned-types.js';
import type { AnnotationEdit, Origin } from './annotation-edits.js';
import type { DerivedClass } from './derived-classes.js';

/** `followed` are the annotation types that the run edits in the derived class too. */
export function mayBeMadeFrom(
  edit: AnnotationEdit,
  derived: DerivedClass,
  origin: Origin,
  followed: readonly string[],
): boolean {
  const { name, declarations } = origin;
  const { marker, looksGenerated, trigger } = derived.signs;
  if (isMetamodel(derived.model) || isMarker(edit.type)) return false;

  // Dagger knows a qualifier that the application declares by its meta-annotation `@Qualifier`.
  const types = withMetaTypes(edit.type, declarations).filter((type) => !isAdvisory(type));
  const isForeign = (type: string): boolean => libraryOf(type) !== libraryOf(name);
  // `User$$serializer` uses `kotlinx.serialization`, the package of `@SerialName`.
  const usesLibrary = types.some((type) => isForeign(type) && derived.usedPackages.has(apiPackageOf(type)));
  // A new annotation concerns a generator that has run only if the class had others of its library.
  const wasInUse =
    edit.old !== undefined || origin.annotationTypes().some((type) => libraryOf(type) === libraryOf(edit.type));
  const isTrigger = !edit.visible && wasInUse && isForBuild(edit.type, declarations);
  const typeOfGenerator = marker ?? (isTrigger ? edit.type : trigger);
  // A generator is built before the code that it reads, so its annotations are in another archive.
  const isOfProject = marker === undefined && types.every((type) => isDeclaredBeside(type, origin, declarations));

  if (!looksGenerated) {
    // Moshi's `UserJsonAdapter` has no sign, but it uses Moshi and has the names of the members as strings.
    if (usesLibrary && !isReadAtRunTime(edit.type) && spellsMember(derived, edit)) return true;
    // MapStruct's `CarsImpl`, for an edit of `@Mapping`.
    const isOfGenerator =
      typeOfGenerator !== undefined && types.some((type) => libraryOf(type) === libraryOf(typeOfGenerator));
    return derived.fitsGenerator && isOfGenerator && !isOfProject && (isTrigger || !isReadAtRunTime(edit.type));
  }
  if (usesLibrary || (!derived.isPartOfSubtype && sharesSubject(derived, edit, origin))) return true;
  // `AutoValue_User` repeats an annotation only to hand it on to whoever reads it.
  const isHandedOn = followed.includes(edit.type) && derived.isPartOfSubtype;
  if (isReadAtRunTime(edit.type) || isHandedOn || (isOfProject && !isTrigger)) return false;
  const supertypes = [...derived.model.interfaces, ...listOf(derived.model.superName)];
  return mayKnow(typeOfGenerator ?? supertypes.find((type) => !isAdvisory(type) && isForeign(type)), types, origin);
}

/** Whether a generator may know one of these annotation types. Any type of its library tells us which that is. */
function mayKnow(typeOfGenerator: string | undefined, types: readonly string[], origin: Origin): boolean {
  const isKnown = (type: string): boolean =>
    isForInjection(type) || libraryOf(type) === libraryOf(typeOfGenerator ?? origin.name);
  if (types.some(isKnown)) return true;

  // `@Inject` explains why Dagger wrote a factory, so picocli's `@Option` in the same class is not to blame.
  const inUse = origin.annotationTypes();
  if (typeOfGenerator !== undefined && inUse.some(isKnown)) return false;
  // With no such explanation, any library whose annotations the class had may be the reason.
  const libraries = new Set(inUse.map(libraryOf).filter((library) => library !== libraryOf(origin.name)));
  return types.some((type) => libraries.has(libraryOf(type)));
}

/** `_User_DslJsonConverter` reads Jackson's `@JsonIgnore` and never uses Jackson, but both names say what they are about. */
function sharesSubject({ model }: DerivedClass, { type }: AnnotationEdit, { name }: Origin): boolean {
  const [subject] = /^[A-Z][a-z]{2,}(?=[A-Z])/.exec(lastNameOf(type)) ?? [];
  const hasSubject = (className: string): boolean => new RegExp(`${subject ?? ''}(?![a-z])`).test(className);
  return subject !== undefined && hasSubject(model.name) && !hasSubject(name);
}

function spellsMember({ strings }: DerivedClass, { member }: AnnotationEdit): boolean {
  return member !== undefined && strings().some(({ value }) => value.toLowerCase() === propertyNameOf(member.name));
}

/** The package whose classes work with an annotation: `com.google.gson` for `com.google.gson.annotations.Expose`. */
export function apiPackageOf(type: string): string {
  return packageOf(type).replace(/(?<!^javax|^jakarta)\.annotations?$/, '');
}
