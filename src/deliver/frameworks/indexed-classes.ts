// What the indexes that annotation processors write have in common: each describes the classes of one root, by the
// annotations on the classes themselves.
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
import { touchedTypes, type ChangedClass } from './changed-classes.js';
import type { Edit, Update } from './framework.js';

export interface IndexFile extends Root {
  readonly file: Located;
}

/** A class together with the types that it sees. */
export interface SeenClass {
  readonly model: ClassModel;
  readonly declarations: Declarations;
}

export interface ClassTransition {
  /** Undefined for a class that is new. */
  readonly before: SeenClass | undefined;
  readonly after: SeenClass;
}

/** The files of the input with this name in a `META-INF`. A name that ends with a slash gives those in that folder. */
export function indexFilesIn(artifact: Artifact, name: string): IndexFile[] {
  const path = `META-INF/${name}`;
  return artifact.places.archives.flatMap((archive) => {
    const files = [];
    for (const entry of artifact.resourcesOf(archive).values()) {
      const start = entry.name.indexOf(path);
      if (start < 0) continue;
      const [folder, rest] = [entry.name.slice(0, start), entry.name.slice(start + path.length)];
      if (!/(?:^|\/)$/.test(folder) || (name.endsWith('/') ? rest.includes('/') : rest !== '')) continue;
      // Spring Boot moves some files from beside the classes to the top of the archive.
      files.push({ archive, prefix: folder || mainRootOf(archive).prefix, file: { archive, entry } });
    }
    return files;
  });
}

export function editsClassItself({ declarations, isGenerated }: ChangedClass): boolean {
  return isGenerated || declarations.some(({ member }) => !member);
}

export function editsAnyClassItself({ roots }: Edit): boolean {
  return roots.some(({ classes }) => classes.some(editsClassItself));
}

/** The types of the annotations that come, go or change on the class itself. */
export function typesTouchedOnClass({ declarations }: ChangedClass): Set<string> {
  return touchedTypes(declarations.filter(({ member }) => !member));
}

/** Whether other classes get something from the edit, through a meta-annotation or an inherited annotation. */
export function reachesOtherClasses({ artifact, roots }: Edit, alsoInherited?: string): boolean {
  return roots.some(({ classes }) =>
    classes.filter(editsClassItself).some((changed) => {
      const declarations = artifact.declarationsAt(changed.place);
      const isAnnotationType =
        artifact.declarationsBeforeEdit(changed.place).annotationType(changed.name) !== undefined;
      const passesOn = (type: string): boolean => type === alsoInherited || isInherited(type, declarations);
      return isAnnotationType || [...typesTouchedOnClass(changed)].some(passesOn);
    }),
  );
}

/** The classes of a root whose own annotations change, or with `all` every class of it. */
export function* transitionsIn({ artifact, roots }: Edit, root: Root, all = false): Generator<ClassTransition> {
  const changed = roots.find((each) => isSameRoot(each, root))?.classes.filter(editsClassItself) ?? [];
  const places = all ? artifact.classesIn(root) : changed.map(({ place }) => place);
  for (const { place, ...after } of readAll(artifact, root, places)) {
    const model = artifact.classBeforeEdit(place);
    yield { before: model && { model, declarations: artifact.declarationsBeforeEdit(place) }, after };
  }
}

export function classesOf(artifact: Artifact, root: Root): Iterable<SeenClass> {
  return readAll(artifact, root, artifact.classesIn(root));
}

/** One version of each class. A damaged class is passed over, since whatever scans the classes reports it. */
function* readAll(artifact: Artifact, root: Root, places: readonly Place[]): Generator<SeenClass & { place: Place }> {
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

/** Processors see neither local and anonymous classes nor what is inside them. */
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

export interface LineEdit {
  readonly classNames: readonly string[];
  readonly content: Buffer;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** The update of a text file. Where it cannot be made, the cure quotes the lines after `reader`, who reads them. */
export function lineUpdate(file: Located, { classNames, content, added, removed }: LineEdit, reader: string): Update[] {
  if (added.length + removed.length === 0) return [];
  const phrase = (verb: string, lines: readonly string[]): string[] =>
    lines.length ? [`${verb} ${listSome(lines)}`] : [];
  const quoted = (lines: readonly string[]): string[] => lines.map((line) => `\`${line}\``);
  const steps = [...phrase('delete', quoted(removed)), ...phrase('add', quoted(added))];
  const description = [...phrase('removed', removed), ...phrase('added', added)].join('; ');
  return [
    {
      kind: 'update',
      file,
      classNames,
      content,
      description,
      advice: reader,
      repair: `in the file, ${steps.join(' and ')}`,
    },
  ];
}
