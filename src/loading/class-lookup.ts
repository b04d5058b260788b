// Finds classes by name: in the input, on the module path and the class path, among the built-in JDK types, in what the
// input's manifest names, and last in the parts of the input that the asking class is not known to reach.
import { isClassFile } from '../classfile/format/structure.js';
import { readClass } from '../classfile/read-class.js';
import { builtinClass, isBuiltinAnnotation } from '../language/resolve/types/builtins.js';
import type { ClassFinder, FoundClass } from '../language/resolve/types/class-finder.js';
import type { ClassModel } from '../model/class-model.js';
import { cached, once } from '../model/collections.js';
import { within, type Whereabouts } from '../model/diagnostic.js';
import { keyOfViewpoint, prefixOf, releaseOf, type Viewpoint } from '../model/place.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import type { ClassPath } from './class-path.js';
import { classPathOrder, inputOrder, type Asker } from './load-order.js';
import { NameIndex } from './name-index.js';
import type { Places } from './places.js';
import { mainRootOf } from './roots.js';

export interface LocatedClass extends FoundClass {
  readonly located?: Located;
}

/** The result of a lookup, as it is remembered: without the model if that can be read again. */
type Choice = Omit<LocatedClass, 'model'> & { readonly model: ClassModel | undefined };

/** A search for supertypes can touch most of an input, which must not all stay in memory. */
const mostCachedBytes = 2 << 20;

export class ClassLookup {
  private readonly inInput = once(() => this.indexOf(this.places.roots));
  private readonly onClassPath = once(() => this.indexOf(this.classPath.archives()));
  private readonly namedByInputs = once(() => this.indexOf(this.classPath.namedByInputs()));
  private readonly models = new Map<Entry, ClassModel | undefined>();
  private cachedBytes = 0;
  /** By viewpoint and then by name. */
  private readonly choices = new Map<string, Map<string, Choice | undefined>>();

  constructor(
    readonly places: Places,
    readonly classPath: ClassPath,
  ) {}

  /** The copy that the loader of `asker` would load. Without an asker, any class file of the input will do. */
  find(name: string, asker?: Asker): LocatedClass | undefined {
    // No class loader may define these, so the input need not be indexed to find them.
    if (isBuiltinAnnotation(name)) return findBuiltin(name);

    const [input] = this.places.roots;
    const files = this.inInput().filesFor(name);
    const order = input && inputOrder(files, name, asker ?? { ...mainRootOf(input), release: 0 });
    const { inReach = [], shared = [], lastResort = [] } = order ?? {};
    const release = asker?.release ?? 0;
    const outOfReach = { origin: 'input', isOutOfReach: true } as const;
    return (
      this.firstOf(inReach, name, { origin: 'input' }) ??
      this.firstOf(asker ? shared : [...shared, ...lastResort, ...files], name, outOfReach) ??
      this.findOutside(this.onClassPath(), name, release) ??
      findBuiltin(name) ??
      this.findOutside(this.namedByInputs(), name, release) ??
      this.firstOf(lastResort, name, outOfReach)
    );
  }

  finderAt(viewpoint?: Viewpoint): ClassFinder {
    const asker = viewpoint && { ...this.places.rootAt(viewpoint), release: viewpoint.release };
    const choices = cached(this.choices, keyOfViewpoint(viewpoint), () => new Map<string, Choice | undefined>());
    const find = (name: string): FoundClass | undefined => {
      const choice = cached(choices, name, () => {
        const found = this.find(name, asker);
        return found?.located ? { ...found, model: undefined } : found;
      });
      const model = choice?.located ? this.modelOf(choice.located) : choice?.model;
      return choice && model && { ...choice, model };
    };
    const indexes = [this.inInput, this.onClassPath];
    return {
      find,
      namesEndingIn: (lastName) => {
        const given = indexes.flatMap((index) => index().withLastName(lastName));
        const files = given.length ? given : this.namedByInputs().withLastName(lastName);
        return [...new Set(files.flatMap((located) => this.modelOf(located)?.name ?? []))].filter(find);
      },
      lastNames: () => indexes.flatMap((index) => index().lastNames()),
    };
  }

  /** The class files of the input whose paths end in this name. Their content may still be another class. */
  filesFor(name: string): readonly Located[] {
    return this.inInput().filesFor(name);
  }

  /** Undefined for an entry that is no class. */
  modelOf({ archive, entry }: Located): ClassModel | undefined {
    if (this.cachedBytes > mostCachedBytes && !this.models.has(entry)) {
      this.models.clear();
      this.cachedBytes = 0;
    }
    return cached(this.models, entry, () => {
      const bytes = archive.read(entry);
      this.cachedBytes += bytes.length;
      const where = (): Whereabouts => ({ source: archive.labelOf(entry) });
      return isClassFile(bytes) ? within(where, () => readClass(bytes).model) : undefined;
    });
  }

  private findOutside(index: NameIndex, name: string, release: number): LocatedClass | undefined {
    const files = index
      .filesFor(name)
      .filter(({ archive, entry }) => !this.classPath.isNamedByManifest(archive) || prefixOf(entry.name, name) === '');
    const ordered = classPathOrder(files, name, index.roots, release);
    const found = this.firstOf(ordered, name, { origin: 'classpath' });
    // The class path is given only for its declarations. A class is in reach if the input's own manifest leads to it.
    return found && { ...found, isOutOfReach: this.namedByInputs().filesFor(name).length === 0 };
  }

  private firstOf(files: readonly Located[], name: string, facts: Omit<FoundClass, 'model'>): LocatedClass | undefined {
    for (const located of files) {
      const model = this.modelOf(located);
      if (model?.name !== name) continue;
      const place =
        facts.origin === 'input' ? this.places.placeOf(located, prefixOf(located.entry.name, name)) : undefined;
      return { ...facts, model, located, place, release: releaseOf(located.entry.name) };
    }
    return undefined;
  }

  private indexOf(roots: readonly Archive[]): NameIndex {
    return new NameIndex(roots, (located) => this.modelOf(located)?.name);
  }
}

function findBuiltin(name: string): FoundClass | undefined {
  const model = builtinClass(name);
  return model && { model, origin: 'jdk' };
}
