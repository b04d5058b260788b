// Finds the classes that are named after an edited class and refer to it. Only those that the name leads to are read.
import { stringConstantsOf, type StringConstant } from '../../classfile/constants/string-constants.js';
import { mentions } from '../../classfile/quick-look.js';
import { readClass } from '../../classfile/read-class.js';
import { DerivedNames } from '../../language/compilers/generators/derived-names.js';
import { hasMechanicalName, signsOf, type Signs } from '../../language/compilers/generators/signs.js';
import { canSee } from '../../loading/loaders.js';
import { rootAround } from '../../loading/roots.js';
import { lastNameOf, type ClassModel } from '../../model/class-model.js';
import { addTo, groupBy, listOf, once } from '../../model/collections.js';
import type { Located } from '../../storage/archive/archive.js';
import { isClassEntry } from '../../storage/archive/entry.js';
import type { Artifact } from '../frameworks/artifact.js';
import { isCodeOfKnownFramework } from '../frameworks/copy-files.js';
import type { ClassWithEdits, Origin } from './annotation-edits.js';

/** A class that may have been generated from an edited one, as the draft has it. */
export interface DerivedClass {
  readonly file: Located;
  readonly model: ClassModel;
  readonly signs: Signs;
  /** The classes that its code and its members use. */
  readonly uses: ReadonlySet<string>;
  readonly strings: () => readonly StringConstant[];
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
    const entries = names.words?.flatMap((word) => archive.entriesNamedWith(word)) ?? archive.entries;
    for (const entry of new Set(entries)) {
      if (!isClassEntry(entry) || isCodeOfKnownFramework(entry)) continue;
      const file = { archive, entry };
      for (const origin of names.originsOf(archive.pathOf(entry)).flatMap((name) => byName.get(name) ?? []))
        if (canSee(rootAround(file), origin)) addTo(found, origin, file);
    }
  }
  return found;
}

/** Undefined if the class does not refer to the origin, or is named after another one. */
export function readDerived(
  file: Located,
  { model: origin, declarations }: Origin,
  artifact: Artifact,
): DerivedClass | undefined {
  const bytes = artifact.read(file);
  if (!mentions(bytes, origin.name.replaceAll('.', '/'))) return undefined;
  const { model, raw } = readClass(bytes);
  const inMembers = model.members.flatMap(({ descriptor, signature }) => typesIn(signature ?? descriptor));
  const declared = [...listOf(model.superName), ...model.interfaces, ...typesIn(model.signature ?? ''), ...inMembers];
  const named = new Set([...declared, ...raw.constant_pool.classNames()]);
  if (!named.has(origin.name) || [...named].some((other) => isNearerOrigin(other, origin.name, model.name)))
    return undefined;

  // `InnerClasses` also lists the enums in a copied annotation, such as `JsonInclude.Include`. Those are no use.
  const onlyListed = new Set(model.nestedClasses().flatMap(({ name, outer }) => [name, outer]));
  const uses = new Set([...declared, ...[...named].filter((name) => !onlyListed.has(name))]);
  return {
    file,
    model,
    uses,
    signs: signsOf(model, origin, declarations),
    strings: once(() => stringConstantsOf(bytes)),
  };
}

function typesIn(signature: string): string[] {
  return [...signature.matchAll(/L([^;<]+)[;<]/g)].map(([, name = '']) => name.replaceAll('/', '.'));
}

/** `UserService_Factory` refers to `User` too, but was made from `UserService`. So was `App_Client_Factory` not from `App`. */
function isNearerOrigin(other: string, origin: string, derived: string): boolean {
  const flat = (name: string): string => name.slice(name.lastIndexOf('.') + 1).replaceAll('$', '_');
  const topOf = (name: string): string => name.replace(/(?<=[^.$])\$.*/, '');
  if (topOf(other) === topOf(derived) || hasMechanicalName(other, origin)) return false;
  return (
    flat(other).length > flat(origin).length &&
    flat(other).includes(lastNameOf(origin)) &&
    flat(derived).includes(flat(other))
  );
}
