// Shared code for the indexes that annotation processors write. Such an index describes the classes of one root, and
// depends only on the annotations of the class declarations, not on those of members.
import { Meta } from '../../language/resolve/types/builtins.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { isSameRoot, mainRootOf, type Root } from '../../loading/roots.js';
import { Access, declarationAnnotations, hasAccess, type ClassModel } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import { unlessDamaged } from '../../model/diagnostic.js';
import { prefixOf, withoutRelease, type Place } from '../../model/place.js';
import { listSome } from '../../model/suggest.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Artifact } from './artifact.js';
import { typesTouchedOnClass, type ChangedClass } from './changed-classes.js';
import type { Edit, Update } from './framework.js';

export interface IndexFile extends Root {
  readonly file: Located;
}

/** A class together with the types that it sees. */
export interface SeenClass {
  readonly model: ClassModel;
  readonly place: Place;
  readonly declarations: Declarations;
}

interface ClassTransition {
  /** Undefined for a class that is new. */
  readonly before: SeenClass | undefined;
  readonly after: SeenClass;
}

/** Every `META-INF/<name>` in the input. If `name` ends with a slash, the files directly in that folder. */
export function indexFilesIn(artifact: Artifact, name: string): IndexFile[] {
  const path = `META-INF/${name}`;
  const files = artifact.places.archives.flatMap((archive) =>
    artifact.resourcesIn(archive, (each) => each.includes(path)),
  );
  return files.flatMap((file) => {
    const { archive, entry } = file;
    const start = entry.name.indexOf(path);
    const [folder, rest] = [entry.name.slice(0, start), entry.name.slice(start + path.length)];
    if (!/(?:^|\/)$/.test(folder) || (name.endsWith('/') ? rest.includes('/') : rest !== '')) return [];
    // Spring Boot moves some files from beside the classes to the top of the archive.
    return { archive, prefix: folder || mainRootOf(archive).prefix, file };
  });
}

function editsClassItself({ declarations, isGenerated }: ChangedClass): boolean {
  return isGenerated || declarations.some(({ member }) => !member);
}

export function editsAnyClassItself({ roots }: Edit): boolean {
  return roots.some(({ classes }) => classes.some(editsClassItself));
}

/** Whether the edit may affect other classes too, because it changes a meta-annotation or an inherited annotation. */
export function reachesOtherClasses({ artifact, roots }: Edit, alsoInherited?: string): boolean {
  return roots.some(({ classes }) =>
    classes.filter(editsClassItself).some((changed) => {
      const declarations = artifact.declarationsAt(changed.place);
      const asAnnotationType = artifact.declarationsBeforeEdit(changed.place).annotationType(changed.name);
      const passesOn = (type: string): boolean => type === alsoInherited || isInherited(type, declarations);
      return asAnnotationType !== undefined || typesTouchedOnClass(changed).some(passesOn);
    }),
  );
}

/** The classes of a root whose own annotations change, or with `all` every class of it. */
export function* transitionsIn({ artifact, roots }: Edit, root: Root, all = false): Generator<ClassTransition> {
  const changed = roots.find((each) => isSameRoot(each, root))?.classes.filter(editsClassItself) ?? [];
  for (const after of classesOf(artifact, root, all ? undefined : changed.map(({ place }) => place))) {
    const { place } = after;
    const model = artifact.classBeforeEdit(place);
    yield { before: model && { model, place, declarations: artifact.declarationsBeforeEdit(place) }, after };
  }
}

/**
 * The classes of a root, or those at `places`, each in its lowest release. A damaged class is skipped here, because the
 * scan of the input reports it.
 */
export function* classesOf(artifact: Artifact, root: Root, places = artifact.classesIn(root)): Generator<SeenClass> {
  for (const versions of groupBy(places, ({ entry }) => withoutRelease(entry)).values()) {
    const place = versions.reduce((lowest, each) => (each.release < lowest.release ? each : lowest));
    const model = unlessDamaged(() => artifact.classAt(place));
    if (!model || prefixOf(place.entry, model.name) !== root.prefix) continue;
    yield { place, model, declarations: artifact.declarationsAt(place) };
  }
}

export function annotationTypesOn(model: ClassModel): string[] {
  return declarationAnnotations(model).map(({ type }) => type);
}

/** Undefined if the type is not found. */
export function isMetaAnnotated(type: string, meta: string, declarations: Declarations): boolean | undefined {
  return declarations.annotationType(type)?.metaAnnotations.some((annotation) => annotation.type === meta);
}

export function isInherited(type: string, declarations: Declarations): boolean {
  return isMetaAnnotated(type, Meta.inherited, declarations) === true;
}

/** An annotation processor does not see synthetic, local or anonymous classes, nor classes nested in the last two. */
export function isSeenByProcessors(model: ClassModel): boolean {
  return !hasAccess(model, Access.synthetic) && nestingOf(model).every(({ outer }) => outer !== undefined);
}

/** The class, if it is nested, and the nested classes around it, from the inside out. */
export function nestingOf(model: ClassModel): ReturnType<ClassModel['nestedClasses']> {
  const nested = model.nestedClasses();
  const names = new Set<string | undefined>([model.name]);
  const chain = [];
  for (const name of names) {
    const found = nested.find((each) => each.name === name);
    if (!found) break;
    chain.push(found);
    names.add(found.outer);
  }
  return chain;
}

interface LineEdit {
  readonly classNames: readonly string[];
  readonly content: Buffer;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** The verdict for a text file whose lines change. `advice` says which framework reads the file. */
export function lineUpdate(file: Located, { classNames, content, added, removed }: LineEdit, advice: string): Update[] {
  if (added.length + removed.length === 0) return [];
  const phrase = (verb: string, lines: readonly string[]): string[] =>
    lines.length ? [`${verb} ${listSome(lines)}`] : [];
  const quoted = (lines: readonly string[]): string[] => lines.map((line) => `\`${line}\``);
  const steps = [...phrase('delete', quoted(removed)), ...phrase('add', quoted(added))];
  const description = [...phrase('removed', removed), ...phrase('added', added)].join('; ');
  const repair = `in the file, ${steps.join(' and ')}`;
  return [{ kind: 'update', file, classNames, content, description, advice, repair }];
}
