// Finds the classes that are named after an edited class and refer to it. Only those that the name leads to are read.
import { stringConstantsOf } from '../../classfile/constants/string-constants.js';
import { isClassFile } from '../../classfile/format/structure.js';
import { mentions } from '../../classfile/quick-look.js';
import { readClass } from '../../classfile/read-class.js';
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { DerivedNames, nearSupertypesOf, topLevelOf } from '../../language/compilers/generators/derived-names.js';
import {
  hasMechanicalName,
  isCompiledWith,
  signsOf,
  triggerOf,
  type Signs,
} from '../../language/compilers/generators/signs.js';
import { canSee } from '../../loading/loaders.js';
import { rootAround } from '../../loading/roots.js';
import {
  Access,
  hasAccess,
  lastNameOf,
  libraryOf,
  packageOf,
  withoutPackage,
  type ClassModel,
} from '../../model/class-model.js';
import { addTo, groupBy, listOf, once } from '../../model/collections.js';
import { unlessDamaged } from '../../model/diagnostic.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Artifact } from '../frameworks/artifact.js';
import { isCodeOfKnownFramework } from '../frameworks/copy-files.js';
import { withMetaTypes } from '../frameworks/scanners/scanned-types.js';
import { lostStringsOf, type ClassWithEdits, type Origin } from './annotation-edits.js';
import type { CodeHolder } from './code-trace.js';

/** A class that may have been generated from an edited one, as the draft has it. */
export interface DerivedClass extends CodeHolder {
  readonly signs: Signs;
  /** The packages of the classes that its code and its members use. */
  readonly usedPackages: ReadonlySet<string>;
  /** Whether it or a class around it extends or implements the edited one. */
  readonly isPartOfSubtype: boolean;
  /** For a class that does not look generated: whether it has the shape of what a generator writes for an invisible annotation. */
  readonly fitsGenerator: boolean;
}

/** The files to read for each origin. Generated code can be in another archive, such as the application's. */
export function derivedFilesOf(
  origins: readonly ClassWithEdits[],
  { places }: Artifact,
): Map<ClassWithEdits, Located[]> {
  const byName = groupBy(origins, ({ name }) => name);
  const names = new DerivedNames(byName.keys());
  const found = new Map<ClassWithEdits, Located[]>();
  for (const archive of places.archives) {
    const indexes = names.words?.flatMap((word) => archive.indexesNamedWith(word)) ?? archive.indexesWhere(() => true);
    for (const index of new Set(indexes)) {
      const name = archive.nameAt(index);
      const near = archive.isClassAt(index) ? names.originsOf(archive.pathOf({ name })) : [];
      if (near.length === 0 || isCodeOfKnownFramework({ name })) continue;
      const file = { archive, entry: archive.entryAt(index) };
      for (const origin of near.flatMap((each) => byName.get(each) ?? []))
        if (canSee(rootAround(file), origin)) addTo(found, origin, file);
    }
  }
  return found;
}

/** Those of the files that refer to the origin, and are not named after another class. Damaged ones are passed over. */
export function derivedClassesIn(files: readonly Located[], origin: Origin, artifact: Artifact): DerivedClass[] {
  const isWorthReading = once(() => quickTestFor(origin));
  const all = files.flatMap((file) => {
    const read = (): DerivedClass | undefined => {
      const bytes = artifact.read(file);
      return isWorthReading()(bytes, file) ? readDerived(file, bytes, origin) : undefined;
    };
    return unlessDamaged(read) ?? [];
  });
  // A generator names or marks all its classes alike, so a plain class beside one that looks generated is not its work.
  if (all.some(({ signs }) => signs.looksGenerated)) return all.map((each) => ({ ...each, fitsGenerator: false }));
  // Several implementations, such as `DefaultUser` and `CachingUser`, are someone's design.
  const implementations = new Set(
    all.filter((each) => each.isPartOfSubtype).map(({ model }) => topLevelOf(model.name)),
  );
  return all.map((each) =>
    implementations.size > 1 && !startsLike(each.model, origin.model) ? { ...each, fitsGenerator: false } : each,
  );
}

/** Rules out most classes by their bytes. Where no old value is looked for, only a sign or a library's use can count. */
function quickTestFor({ name, model, edits, declarations }: Origin): (bytes: Buffer, file: Located) => boolean {
  const acting = edits.filter(({ type }) => !isAdvisory(type));
  const takesAny =
    triggerOf(model, declarations) !== undefined ||
    acting.some((edit) => !edit.visible || lostStringsOf(edit).length > 0);
  const types = [...new Set(acting.map(({ type }) => type))].flatMap((type) => withMetaTypes(type, declarations));
  const libraries = new Set(types.filter((type) => !isAdvisory(type)).map(libraryOf));
  libraries.delete(libraryOf(name));
  const marks = ['Generated', ...[...libraries].map((library) => `${library.replaceAll('.', '/')}/`)];
  return (bytes, { entry }) =>
    isClassFile(bytes) &&
    mentions(bytes, name.replaceAll('.', '/')) &&
    (takesAny ||
      hasMechanicalName(entry.name.replace(/\.class\/?$/, '').replaceAll('/', '.'), name) ||
      marks.some((mark) => mentions(bytes, mark)));
}

function readDerived(file: Located, bytes: Buffer, { model: origin, declarations }: Origin): DerivedClass | undefined {
  const { model, raw } = readClass(bytes);
  const inMembers = model.members.flatMap(({ descriptor, signature }) => typesIn(signature ?? descriptor));
  const declared = [...listOf(model.superName), ...model.interfaces, ...typesIn(model.signature ?? ''), ...inMembers];
  const named = new Set([...declared, ...raw.constant_pool.classNames()]);
  if (
    origin.name.startsWith(`${model.name}$`) ||
    !named.has(origin.name) ||
    [...named].some((other) => isNearerOrigin(other, origin.name, model.name))
  )
    return undefined;

  // `InnerClasses` also lists the enums in a copied annotation, such as `JsonInclude.Include`. The code does not use those.
  const onlyListed = new Set(model.nestedClasses().flatMap(({ name, outer }) => [name, outer]));
  const usedPackages = new Set([...declared, ...[...named].filter((name) => !onlyListed.has(name))].map(packageOf));
  const isPartOfSubtype = nearSupertypesOf(model, declarations).has(origin.name);
  return {
    file,
    model,
    usedPackages,
    signs: signsOf(model, origin, declarations),
    isPartOfSubtype,
    fitsGenerator: fitsGenerator(model, origin, isPartOfSubtype),
    strings: once(() => stringConstantsOf(bytes)),
  };
}

/** Such a class completes an abstract one, or is a helper like `UserRoutes`. An author would have annotated it too. */
function fitsGenerator(model: ClassModel, origin: ClassModel, isSubtype: boolean): boolean {
  const isAnnotatedByHand = model.annotations.get(undefined)?.some(({ visible }) => !visible) ?? false;
  if (isAnnotatedByHand || hasAccess(model, Access.abstract) || topLevelOf(model.name) !== model.name) return false;
  if (isCompiledWith(model.name, origin.name)) return false;
  return isSubtype ? hasAccess(origin, Access.abstract) : startsLike(model, origin);
}

function startsLike(model: ClassModel, origin: ClassModel): boolean {
  return lastNameOf(model.name).startsWith(lastNameOf(origin.name));
}

function typesIn(signature: string): string[] {
  return [...signature.matchAll(/L([^;<]+)[;<]/g)].map(([, name = '']) => name.replaceAll('/', '.'));
}

/**
 * Whether `derived` is named after `other` rather than after `origin`. These all refer to `User`, but were not made from
 * it: `UserService_Factory`, `User_Address_Factory` and `User$Address$$serializer`.
 */
function isNearerOrigin(other: string, origin: string, derived: string): boolean {
  if (topLevelOf(other) === topLevelOf(derived))
    return other.startsWith(`${origin}$`) && derived.startsWith(`${other}$$`);
  const flat = (name: string): string => withoutPackage(name).replaceAll('$', '_');
  // FreeBuilder makes `User_Builder` from `User`, for the hand-written `User$Builder` to extend.
  if (hasMechanicalName(other, origin) || flat(other) === flat(topLevelOf(derived))) return false;
  return (
    flat(other).length > flat(origin).length &&
    flat(other).includes(lastNameOf(origin)) &&
    flat(derived).includes(flat(other))
  );
}
