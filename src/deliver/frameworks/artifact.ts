import { readClass } from '../../classfile/read-class.js';
import { withClasses, type FoundClass } from '../../language/resolve/types/class-finder.js';
import { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassLookup } from '../../loading/class-lookup.js';
import type { Places } from '../../loading/places.js';
import { rootOf, type Root } from '../../loading/roots.js';
import type { ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { unlessDamaged, within } from '../../model/diagnostic.js';
import { keyOfViewpoint, type Place, type Viewpoint } from '../../model/place.js';
import type { GeneratedClass } from '../../model/plan.js';
import type { Archive, Located } from '../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../storage/archive/entry.js';
import type { Patch } from '../../storage/archive/patch.js';

/**
 * The input as it will be once the patch is written. For `check` the patch is empty, so this is the input as it is.
 * Files are read only on demand.
 */
export class Artifact {
  private readonly resources = new Map<Archive, Map<string, Entry>>();
  private readonly declarations = new Map<string, Declarations>();
  readonly places: Places;
  readonly classPath: () => readonly Archive[];

  constructor(
    private readonly lookup: ClassLookup,
    private readonly patch: Patch,
    private readonly generated: readonly GeneratedClass[] = [],
  ) {
    this.places = lookup.places;
    this.classPath = lookup.classPath.archives;
  }

  /** The file of this name in an archive, unless it is a class file. */
  resource(archive: Archive, name: string): Located | undefined {
    const entry = this.resourcesOf(archive).get(name);
    return entry && { archive, entry };
  }

  /** The files of an archive whose names pass `test`, except for class files. */
  resourcesIn(archive: Archive, test: (name: string) => boolean): Located[] {
    return [...this.resourcesOf(archive).values()]
      .filter(({ name }) => test(name))
      .map((entry) => ({ archive, entry }));
  }

  /** A file in the `META-INF` of a root, or else at the top of the archive, where Spring Boot moves some such files. */
  metaInf({ archive, prefix }: Root, name: string): Located | undefined {
    return this.resource(archive, `${prefix}META-INF/${name}`) ?? this.resource(archive, `META-INF/${name}`);
  }

  read(file: Located): Buffer {
    return this.patch.addedTo(file.archive).get(file.entry.name) ?? this.patch.read(file);
  }

  classAt(place: Place): ClassModel {
    const parse = (): ClassModel => readClass(this.read(this.places.locate(place))).model;
    return within(() => ({ source: place.source }), parse);
  }

  /** Undefined for a class that is new. */
  classBeforeEdit(place: Place): ClassModel | undefined {
    const located = this.places.locate(place);
    return located.archive.find(place.entry) && this.lookup.modelOf(located);
  }

  /** The root from which the classes under `near` load a type: in the input, the module path or the class path. */
  homeOf(type: string, near: Root): Root | undefined {
    const { located, place } = this.lookup.find(type, { ...near, release: 0 }) ?? {};
    return located && (place ?? this.classPath().includes(located.archive)) ? rootOf(located, type) : undefined;
  }

  /** The places of the class files under a root, new ones included. */
  classesIn({ archive, prefix }: Root): Place[] {
    const stored = archive
      .indexesWhere((name, index) => archive.isClassAt(index) && name.startsWith(prefix))
      .map((index) => archive.glanceAt(index));
    const added = [...this.patch.addedTo(archive).keys()]
      .map((name) => ({ name }))
      .filter((entry) => isClassEntry(entry) && entry.name.startsWith(prefix));
    return [...stored, ...added].map((entry) => this.places.placeOf({ archive, entry }, prefix));
  }

  /** The classes under a root whose bytes contain `text`. Only those are parsed, and damaged ones are skipped. */
  *classesMentioning(text: string, root: Root): Generator<ClassModel> {
    for (const place of this.classesIn(root)) {
      const model = unlessDamaged(() => {
        const bytes = this.read(this.places.locate(place));
        return bytes.includes(text) ? readClass(bytes).model : undefined;
      });
      if (model) yield model;
    }
  }

  /** The types that a class sees after the edit. */
  declarationsAt(viewpoint: Viewpoint): Declarations {
    return cached(this.declarations, keyOfViewpoint(viewpoint), () => {
      const before = this.lookup.finderAt(viewpoint);
      const find = (name: string): FoundClass | undefined => {
        const found = before.find(name);
        const isEdited = found?.place && this.patch.replaces(this.places.locate(found.place));
        return isEdited ? { ...found, model: this.classAt(found.place) } : found;
      };
      const generated = new Map(this.generated.map(({ model }) => [model.name, model]));
      return new Declarations(withClasses({ ...before, find }, generated));
    });
  }

  declarationsBeforeEdit(viewpoint: Viewpoint): Declarations {
    const key = `before ${keyOfViewpoint(viewpoint)}`;
    return cached(this.declarations, key, () => new Declarations(this.lookup.finderAt(viewpoint)));
  }

  private resourcesOf(archive: Archive): ReadonlyMap<string, Entry> {
    return cached(this.resources, archive, () => {
      const files = archive.resources().filter((entry) => !entry.name.endsWith('/'));
      return new Map(files.map((entry) => [entry.name, entry]));
    });
  }
}
