// How the input is packed, and where its class loaders would find a new class.
import { entryNameOf, packageOf } from '../model/class-model.js';
import { listOf } from '../model/collections.js';
import { fail } from '../model/diagnostic.js';
import { fileNameOf, folderOf, prefixOf, type ClassRoot, type Place } from '../model/place.js';
import { LoneClass, type Archive } from '../storage/archive/archive.js';
import { applicationFolderOf } from './application-folder.js';
import type { ClassLookup } from './class-lookup.js';
import type { ClassLayout, PlacedClass } from './class-source.js';
import { canSee, loaderOf } from './loaders.js';
import { hasOwnClasses, isOwnRoot } from './own-classes.js';
import type { Places } from './places.js';
import { loadsFrom } from './resources.js';
import { isSameRoot, mainRootOf, packagesIn, type FoundPackage, type Root } from './roots.js';

export class InputLayout implements ClassLayout {
  private readonly places: Places;

  constructor(private readonly lookup: ClassLookup) {
    this.places = lookup.places;
  }

  hasApplications(): boolean {
    return this.places.archives.some((archive) => this.isSeparateApplication(archive));
  }

  isOwn(root: ClassRoot): boolean {
    return isOwnRoot(this.places.rootAt(root));
  }

  hasOwnClasses(archive?: number): boolean {
    return (archive === undefined ? this.places.archives : [this.places.archiveAt(archive)]).some(hasOwnClasses);
  }

  nestedArchives(): { fileName: string; numbers: number[] }[] {
    return this.places.archives.flatMap((archive) => {
      const numbers = archive.withNested().map((each) => this.places.numberOf(each));
      return archive.parent ? { fileName: fileNameOf(archive.parent.entry.name), numbers } : [];
    });
  }

  shareLoader(a: ClassRoot, b: ClassRoot): boolean {
    return this.canSee(a, b) && this.canSee(b, a);
  }

  canSee(from: ClassRoot, to: ClassRoot): boolean {
    const [asker, holder] = [this.places.rootAt(from), this.places.rootAt(to)];
    return isSameRoot(asker, holder) || (canSee(asker, holder) && loadsFrom(holder));
  }

  labelOf(archive: number): string {
    return this.places.archiveAt(archive).label;
  }

  classesNamed(name: string): PlacedClass[] {
    return this.lookup.filesFor(name).flatMap((located) => {
      const model = this.lookup.modelOf(located);
      const prefix = prefixOf(located.entry.name, name);
      return model?.name === name ? { model, place: this.places.placeOf(located, prefix) } : [];
    });
  }

  /**
   * A new class goes to the own classes of one input. It also goes to each separate application that has its package or
   * has been edited, unless that application sees the class already.
   */
  rootsFor(className: string, existing: readonly ClassRoot[], edited: ReadonlySet<number>): ClassRoot[] {
    const { places } = this;
    const hasPackage = (archive: Archive): boolean => rootOfPackage(archive, className) !== undefined;
    const isEdited = (archive: Archive): boolean => edited.has(places.numberOf(archive));
    const needy = places.archives
      .filter((archive) => this.isSeparateApplication(archive))
      .filter((application) => application.withNested().some((archive) => isEdited(archive) || hasPackage(archive)));
    const isShared = (root: Root): boolean => !this.isSeparateApplication(loaderOf(root).archive) && loadsFrom(root);

    const candidates = places.roots.filter(
      (input) => !this.isSeparateApplication(input) && !(input instanceof LoneClass),
    );
    const firstWith = (test: (archive: Archive) => boolean): Archive | undefined =>
      candidates.length > 1 ? candidates.find((input) => input.withNested().some(test)) : undefined;
    const home = firstWith(hasPackage) ?? firstWith(isEdited) ?? candidates[0];
    const first = places.archiveAt(0);
    const isNeededElsewhere = home === undefined && needy.length + existing.length > 0;
    const own =
      isNeededElsewhere || existing.some((root) => isShared(places.rootAt(root)))
        ? undefined
        : ownRoot(home ?? first, className);
    const applications = needy.map(mainRootOf).filter((root) => !(own && canSee(root, own)));
    if (!own && applications.length + existing.length === 0) {
      const advice = 'name a package that one of its archives has, or generate a JAR with no input and add that';
      fail('usage', `this input loads no classes of its own, so there is no place for ${className}; ${advice}`, {
        source: (home ?? first).label,
      });
    }
    const roots = [...listOf(own), ...applications];
    return roots.map(({ archive, prefix }) => ({ archive: places.numberOf(archive), prefix }));
  }

  placeFor(className: string, root: ClassRoot): Place {
    const { archive, prefix } = this.places.rootAt(root);
    if (archive instanceof LoneClass) {
      fail('usage', `a single class file has no room for ${className}; give its folder as the input`, {
        source: archive.label,
      });
    }
    const place = this.places.placeOf({ archive, entry: { name: prefix + entryNameOf(className) } }, prefix);
    if (archive.find(place.entry))
      fail('class-exists', 'this entry is in the way of the generated class', { source: place.source });
    return place;
  }

  /** A WAR or Boot JAR that is not the whole of the run's input. What is added elsewhere may not reach its classes. */
  private isSeparateApplication(archive: Archive): boolean {
    return (archive.parent !== undefined || this.places.roots.length > 1) && applicationFolderOf(archive) !== undefined;
  }
}

function ownRoot(input: Archive, className: string): Root | undefined {
  const main = mainRootOf(input);
  if (main.prefix || input instanceof LoneClass) return main;
  const own = rootOfPackage(input, className) ?? firstRootOf(packagesIn(input, () => true));
  const nested = input.withNested().slice(1);
  if (own || nested.length === 0) return own ?? main;
  // An EAR or AAR has no classes of its own.
  const aarClasses =
    input.find('AndroidManifest.xml') && nested.find(({ parent }) => parent?.entry.name === 'classes.jar');
  const shared = nested.filter((archive) => canSee(main, mainRootOf(archive)));
  return (
    shared.map((archive) => rootOfPackage(archive, className)).find(Boolean) ?? (aarClasses && mainRootOf(aarClasses))
  );
}

function rootOfPackage(archive: Archive, className: string): Root | undefined {
  const folder = `/${folderOf(entryNameOf(className))}`;
  const packages = [...packagesIn(archive, (name) => folderOf(`/${name}`).endsWith(folder))];
  return firstRootOf(packages.filter(({ packageName }) => packageName === packageOf(className)));
}

/** The top of the archive if it has one of these packages, and otherwise the first folder that is loaded. */
function firstRootOf(packages: Iterable<FoundPackage>): Root | undefined {
  let first: Root | undefined;
  for (const found of packages) {
    if (found.isAboveArchive) {
      const message = 'this folder is a package; to add a class, give the folder that the packages are in';
      fail('usage', message, { source: found.archive.label });
    }
    if (found.prefix === '') return found;
    if (loadsFrom(found)) first ??= found;
  }
  return first;
}
