// Where the input's class loaders would find a new class.
import { entryNameOf, packageOf } from '../model/class-model.js';
import { fail } from '../model/diagnostic.js';
import { folderOf, rootOf, type ClassRoot, type Place } from '../model/place.js';
import { LoneClass, type Archive } from '../storage/archive/archive.js';
import { isClassEntry } from '../storage/archive/entry.js';
import type { Places } from '../storage/archive/places.js';
import type { ClassPath } from './class-path.js';
import type { ClassLayout, PlacedClass } from './class-source.js';
import { applicationOf, canSee } from './layout.js';

export class InputLayout implements ClassLayout {
  constructor(
    private readonly places: Places,
    private readonly classPath: ClassPath,
  ) {}

  private get input(): Archive {
    return this.places.archiveAt(0);
  }

  hasApplications(): boolean {
    return this.places.archives.some(applicationOf);
  }

  applicationOf(archive: number): number | undefined {
    const application = applicationOf(this.places.archiveAt(archive));
    return application && this.places.numberOf(application);
  }

  canSee(from: number, to: number): boolean {
    return canSee(this.places.archiveAt(from), this.places.archiveAt(to));
  }

  labelOf(archive: number): string {
    return this.places.archiveAt(archive).label;
  }

  classesNamed(name: string): PlacedClass[] {
    return this.classPath.allInInput(name).flatMap((located) => {
      const model = this.classPath.modelOf(located);
      return model ? { model, place: this.places.placeOf(located) } : [];
    });
  }

  /**
   * Where a class that has no place of its own goes: to the input's own classes, and to each nested application that
   * has its package or has been edited, unless that one sees it already.
   */
  rootsFor(className: string, existing: readonly number[], edited: ReadonlySet<number>): ClassRoot[] {
    const { places } = this;
    const own = existing.every((holder) => this.applicationOf(holder) !== undefined)
      ? this.ownRoot(className)
      : undefined;
    const applications = places.archives.flatMap((archive, number) => {
      const prefix = applicationOf(archive) === archive ? archive.layoutPrefix : undefined;
      if (!prefix || (own && this.canSee(number, own.archive))) return [];
      const needsIt = archive
        .withNested()
        .some((inner) => edited.has(places.numberOf(inner)) || this.rootOfPackage(inner, className));
      return needsIt ? { archive: number, prefix } : [];
    });
    if (!own && applications.length + existing.length === 0) {
      const advice = 'name a package that one of its archives has, or generate a JAR with no input and add that';
      fail('usage', `this input loads no classes of its own, so there is no place for ${className}; ${advice}`, {
        source: this.input.label,
      });
    }
    return own ? [own, ...applications] : applications;
  }

  placeFor(className: string, root: ClassRoot): Place {
    if (this.input instanceof LoneClass) {
      fail('usage', `a single class file has no room for ${className}; give its folder as the input`, {
        source: this.input.label,
      });
    }
    const archive = this.places.archiveAt(root.archive);
    const place = this.places.placeOf({ archive, entry: { name: root.prefix + entryNameOf(className) } });
    if (archive.find(place.entry))
      fail('class-exists', 'this entry is in the way of the generated class', { source: place.source });
    return place;
  }

  private ownRoot(className: string): ClassRoot | undefined {
    const { input } = this;
    const prefix = input.layoutPrefix;
    if (prefix) return { archive: 0, prefix };
    const own = this.rootOfPackage(input, className) ?? this.rootOfFirst(input, () => true);
    const nested = input.withNested().slice(1);
    if (own || nested.length === 0) return own ?? { archive: 0, prefix: '' };
    // An EAR or AAR has no classes of its own.
    const aarClasses =
      input.find('AndroidManifest.xml') && nested.find(({ parent }) => parent?.entry.name === 'classes.jar');
    const shared = nested.filter((archive) => !applicationOf(archive));
    return (
      shared.map((archive) => this.rootOfPackage(archive, className)).find(Boolean) ??
      (aarClasses && { archive: this.places.numberOf(aarClasses), prefix: '' })
    );
  }

  private rootOfPackage(archive: Archive, className: string): ClassRoot | undefined {
    const folder = `/${folderOf(entryNameOf(className))}`;
    return this.rootOfFirst(archive, (name) => folderOf(`/${name}`).endsWith(folder), packageOf(className));
  }

  /**
   * The root of the first class whose entry passes `test`, and that is in the package if one is given. The top of the
   * archive wins over a folder in it, whose classes may be mere resources.
   */
  private rootOfFirst(archive: Archive, test: (name: string) => boolean, packageName?: string): ClassRoot | undefined {
    let first: ClassRoot | undefined;
    const rootedFolders = new Set<string>();
    for (const entry of archive.entries) {
      if (!isClassEntry(entry) || !test(entry.name) || rootedFolders.has(folderOf(entry.name))) continue;
      const model = this.classPath.modelOf({ archive, entry });
      if (!model || (packageName !== undefined && packageOf(model.name) !== packageName)) continue;
      const root = rootOf(this.places.placeOf({ archive, entry }), model.name);
      if (root?.prefix === '') return root;
      if (root) rootedFolders.add(folderOf(entry.name));
      first ??= root;
      if (!first && archive === this.input && archive.pathOf(entry).endsWith(`/${entryNameOf(model.name)}`)) {
        fail('usage', `this folder is a package; to add a class, give the folder that the packages are in`, {
          source: archive.label,
        });
      }
    }
    return first;
  }
}
