import { readClass } from '../../classfile/read-class.js';
import { withClasses, type ClassFinder, type FoundClass } from '../../language/resolve/types/class-finder.js';
import { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { within } from '../../model/diagnostic.js';
import { keyOfViewpoint, type Place, type Viewpoint } from '../../model/place.js';
import type { GeneratedClass } from '../../model/plan.js';
import type { Archive, Located } from '../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../storage/archive/entry.js';
import type { Patch } from '../../storage/archive/patch.js';
import type { Places } from '../../storage/archive/places.js';

/** The input as it will be once the patch is written; for `check`, as it is. Nothing is read until it is asked for. */
export class Artifact {
  private readonly resources = new Map<Archive, Map<string, Entry>>();
  private readonly declarations = new Map<string, Declarations>();

  /** `finderAt` finds the classes as they were before the edit. */
  constructor(
    readonly places: Places,
    private readonly patch: Patch,
    private readonly finderAt: (viewpoint: Viewpoint) => ClassFinder,
    readonly classPath: () => readonly Archive[],
    private readonly generated: readonly GeneratedClass[] = [],
  ) {}

  /** The files of an archive that are not classes, by name. */
  resourcesOf(archive: Archive): ReadonlyMap<string, Entry> {
    return cached(this.resources, archive, () => {
      const files = archive.resources().filter((entry) => !entry.name.endsWith('/'));
      return new Map(files.map((entry) => [entry.name, entry]));
    });
  }

  /** A file in `META-INF` for the classes under `prefix`. Spring Boot moves some from there to the top of the archive. */
  metaInf(archive: Archive, prefix: string, name: string): Located | undefined {
    const resources = this.resourcesOf(archive);
    const entry = resources.get(`${prefix}META-INF/${name}`) ?? resources.get(`META-INF/${name}`);
    return entry && { archive, entry };
  }

  read(file: Located): Buffer {
    return this.patch.addedTo(file.archive).get(file.entry.name) ?? this.patch.read(file);
  }

  classAt(place: Place): ClassModel {
    return within(
      () => ({ source: place.source }),
      () => readClass(this.read(this.places.locate(place))).model,
    );
  }

  /** Undefined for a class that is new. */
  classBeforeEdit(place: Place): ClassModel | undefined {
    const archive = this.places.archiveAt(place.archive);
    const entry = archive.find(place.entry);
    return (
      entry &&
      within(
        () => ({ source: place.source }),
        () => readClass(archive.read(entry)).model,
      )
    );
  }

  /** The places of the class files under a root, new ones included. */
  classesIn(archive: Archive, prefix: string): Place[] {
    const added = [...this.patch.addedTo(archive).keys()].map((name) => ({ name }));
    return [...archive.entries, ...added]
      .filter((entry) => isClassEntry(entry) && entry.name.startsWith(prefix))
      .map((entry) => this.places.placeOf({ archive, entry }));
  }

  /** The types that a class sees after the edit. */
  declarationsAt(viewpoint: Viewpoint): Declarations {
    return cached(this.declarations, keyOfViewpoint(viewpoint), () => {
      const before = this.finderAt(viewpoint);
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
    return cached(
      this.declarations,
      `before ${keyOfViewpoint(viewpoint)}`,
      () => new Declarations(this.finderAt(viewpoint)),
    );
  }
}
