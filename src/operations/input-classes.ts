import type { ClassFile } from '../classfile/read-class.js';
import { writeClass } from '../classfile/write-class.js';
import { Artifact } from '../deliver/frameworks/artifact.js';
import { checksumBeforeEdit } from '../deliver/verify/untouched-parts.js';
import type { ClassFinder } from '../language/resolve/types/class-finder.js';
import { Declarations } from '../language/resolve/types/declarations.js';
import { printSelector } from '../language/syntax/print-selector.js';
import { ClassLookup } from '../loading/class-lookup.js';
import { ClassPath } from '../loading/class-path.js';
import type { ClassLayout, ClassScan, ClassSource } from '../loading/class-source.js';
import { InputLayout } from '../loading/input-layout.js';
import { Places } from '../loading/places.js';
import type { ClassModel } from '../model/class-model.js';
import { cached } from '../model/collections.js';
import { within, type Whereabouts } from '../model/diagnostic.js';
import type { ClasspathOptions } from '../model/options.js';
import { keyOfViewpoint, prefixOf, type Viewpoint } from '../model/place.js';
import { editedDeclarations, type EditedClass, type GeneratedClass } from '../model/plan.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import { Patch } from '../storage/archive/patch.js';
import type { Job } from './job.js';
import { scanClasses } from './scan-classes.js';
import { SharedEdits } from './shared-edits.js';

/** The inputs of one operation with its class path, as the rooms without I/O see them. */
export class InputClasses implements ClassSource {
  readonly hasInput: boolean;
  readonly places: Places;
  readonly layout: ClassLayout;
  /** Takes the classes that a scan's visitor keeps. */
  readonly patch: Patch;
  readonly lookup: ClassLookup;
  private readonly declarations = new Map<string, Declarations>();
  private readonly sharedEdits = new SharedEdits();

  constructor(
    roots: readonly Archive[],
    paths: ClasspathOptions,
    private readonly job: Job,
  ) {
    this.hasInput = roots.length > 0;
    this.places = new Places(roots);
    this.patch = job.own(new Patch());
    this.lookup = new ClassLookup(this.places, job.own(new ClassPath(roots, paths)));
    this.layout = new InputLayout(this.lookup);
  }

  async scan(scan: ClassScan): Promise<void> {
    await this.collect(scan);
  }

  /** Gives what `visit` returns, a few classes at a time. */
  async *stream<T>(scan: ClassScan<T>): AsyncGenerator<T[]> {
    const { places, patch, sharedEdits } = this;
    const visit = (located: Located, file: ClassFile): T | undefined => {
      const { archive, entry } = located;
      const { model } = file;
      const place = places.placeOf(located, prefixOf(entry.name, model.name));
      const keep = (edited: ClassModel): EditedClass => {
        const where = (): Whereabouts => ({ target: printSelector({ owner: model }) });
        const declarations = editedDeclarations(model, edited, sharedEdits.of);
        const checksumOfRest = checksumBeforeEdit(file, edited, declarations);
        patch.replace(
          { archive, entry: archive.kept(entry) },
          within(where, () => writeClass(file, edited)),
        );
        return { name: model.name, place, declarations, checksumOfRest };
      };
      return scan.visit({ model, place, keep });
    };
    for (const root of places.roots) yield* scanClasses(root, places, this.job, { ...scan, visit });
  }

  async collect<T>(scan: ClassScan<T>): Promise<T[]> {
    const all = [];
    for await (const batch of this.stream(scan)) all.push(...batch);
    return all;
  }

  pause(): Promise<void> {
    return this.job.pause();
  }

  finderAt(viewpoint?: Viewpoint): ClassFinder {
    return this.lookup.finderAt(viewpoint);
  }

  /** For the operations that only read. An edit changes declarations as it goes, so the engine keeps its own. */
  declarationsAt(viewpoint?: Viewpoint): Declarations {
    return cached(this.declarations, keyOfViewpoint(viewpoint), () => new Declarations(this.finderAt(viewpoint)));
  }

  hasFileEndingIn(suffix: string): boolean {
    return this.places.hasFileEndingIn(suffix);
  }

  /** The input as it will be with the patch and these new classes. */
  artifact(generated?: readonly GeneratedClass[]): Artifact {
    return new Artifact(this.lookup, this.patch, generated);
  }

  hasFolder(folder: string): boolean {
    return this.places.archives.some((archive) => archive.hasEntry((name) => `/${name}`.includes(`/${folder}`)));
  }
}
