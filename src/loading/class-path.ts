// Finds classes by name: in the input, in its nested archives, on the module path and the class path, among the
// built-ins, and then in what the input's manifest names.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isClassFile } from '../classfile/format/structure.js';
import { readClass } from '../classfile/read-class.js';
import { builtinClass, isBuiltinAnnotation } from '../language/resolve/types/builtins.js';
import type { ClassFinder, FoundClass } from '../language/resolve/types/class-finder.js';
import { entryNameOf, type ClassModel } from '../model/class-model.js';
import { cached, listOf, once } from '../model/collections.js';
import { fail, Notices, within } from '../model/diagnostic.js';
import { releaseOf, withoutRelease } from '../model/place.js';
import type { ClasspathOptions } from '../operations/options.js';
import type { Container, Located } from '../storage/archive/container.js';
import type { Entry } from '../storage/archive/entry.js';
import { Input } from '../storage/archive/input.js';
import { reading } from '../storage/files/byte-source.js';
import { below, pathsIn } from '../storage/files/paths.js';
import { canSee } from './layout.js';
import { ManifestClassPath } from './manifest-class-path.js';
import { ModulePath } from './module-path.js';
import { NameIndex } from './name-index.js';

/** A `Viewpoint` with its container at hand. */
interface Vantage {
  readonly container: Container;
  readonly release: number;
}

export interface LocatedClass extends FoundClass {
  readonly located?: Located;
}

/** A search for supertypes can touch most of an input, which must not all stay in memory. */
const mostCachedBytes = 4 << 20;

export class ClassPath {
  /** The archives and folders of the module path and the class path, opened when first asked for. */
  readonly containers: () => readonly Container[];
  private readonly opened: Input[] = [];
  private readonly modulePath: ModulePath;
  private readonly manifests = [new ManifestClassPath(), new ManifestClassPath()] as const;
  /** The containers that a manifest named. A class counts there only at its exact path. */
  private readonly named = new Set<Container>();
  private readonly inputManifestIndex: () => NameIndex;
  private readonly models = new Map<Entry, ClassModel | undefined>();
  private cachedBytes = 0;
  private readonly inputIndex: () => NameIndex;
  private readonly indexes: readonly { origin: 'input' | 'classpath'; index: () => NameIndex }[];

  constructor(inputs: readonly Container[], { classpath, modulePath }: ClasspathOptions) {
    const paths = listOf(classpath).flatMap(pathsIn).filter(Boolean).flatMap(expand);
    const modules = (this.modulePath = new ModulePath(listOf(modulePath)));
    const open = (path: string): Container => {
      const opened = new Input(path, true, new Notices());
      this.opened.push(opened);
      return opened.root;
    };
    const [ofClasspath, ofInputs] = this.manifests;
    const namedBy = (jar: Container, manifests: ManifestClassPath): Container[] => {
      const containers = manifests.namedBy(jar);
      for (const container of containers) this.named.add(container);
      return containers;
    };
    const withNamed = (jar: Container): Container[] => [jar, ...namedBy(jar, ofClasspath)];
    this.inputManifestIndex = once(() => this.indexOf(inputs.flatMap((jar) => namedBy(jar, ofInputs))));
    this.inputIndex = once(() => this.indexOf(inputs));
    this.containers = once(() => [...modules.containers(), ...paths.map(open).flatMap(withNamed)]);
    this.indexes = [
      { origin: 'input', index: this.inputIndex },
      { origin: 'classpath', index: once(() => this.indexOf(this.containers())) },
    ];
  }

  /** Of several classes of one name, as the WARs of an EAR or the versions in a JAR can have, takes what `near` loads. */
  find(name: string, near?: Vantage): LocatedClass | undefined {
    // No class loader may define these, so the input need not be indexed to find them.
    const builtin = isBuiltinAnnotation(name) ? builtinClass(name) : undefined;
    if (builtin) return { model: builtin, origin: 'jdk' };
    for (const { origin, index } of this.indexes) {
      const found = this.findIn(index(), origin, name, near);
      if (found) return found;
    }
    const model = builtinClass(name);
    return model ? { model, origin: 'jdk' } : this.findIn(this.inputManifestIndex(), 'classpath', name, near);
  }

  private findIn(
    index: NameIndex,
    origin: 'input' | 'classpath',
    name: string,
    near: Vantage | undefined,
  ): LocatedClass | undefined {
    const candidates = index
      .filesFor(name)
      .toSorted(
        (a, b) =>
          closeness(b.container, near?.container) - closeness(a.container, near?.container) ||
          releaseDistance(a, near) - releaseDistance(b, near),
      );
    for (const located of candidates) {
      const model = this.loadableModelOf(located);
      if (model?.name !== name) continue;
      const isOutOfReach = origin === 'classpath' || (near && !canSee(near.container, located.container));
      return { model, origin, located, isOutOfReach };
    }
    return undefined;
  }

  /** Every class of this name in the input. */
  allInInput(name: string): Located[] {
    return this.inputIndex()
      .filesFor(name)
      .filter((located) => this.modelOf(located)?.name === name);
  }

  finderNear(near?: Vantage): ClassFinder {
    return {
      find: (name) => this.find(name, near),
      namesEndingIn: (lastName) => {
        const given = this.indexes.flatMap(({ index }) => index().withLastName(lastName));
        const entries = given.length ? given : this.inputManifestIndex().withLastName(lastName);
        return [...new Set(entries.flatMap((located) => this.loadableModelOf(located)?.name ?? []))];
      },
      lastNames: () => this.indexes.flatMap(({ index }) => index().lastNames()),
    };
  }

  /** Undefined for an entry that is no class. */
  modelOf({ container, entry }: Located): ClassModel | undefined {
    if (this.cachedBytes > mostCachedBytes && !this.models.has(entry)) {
      this.models.clear();
      this.cachedBytes = 0;
    }
    return cached(this.models, entry, () => {
      const bytes = container.read(entry);
      this.cachedBytes += bytes.length;
      return isClassFile(bytes)
        ? within(
            () => ({ source: container.labelOf(entry) }),
            () => readClass(bytes).model,
          )
        : undefined;
    });
  }

  close(): void {
    for (const each of [...this.opened, this.modulePath, ...this.manifests]) each.close();
  }

  private loadableModelOf(located: Located): ClassModel | undefined {
    const model = this.modelOf(located);
    const isAstray =
      model && this.named.has(located.container) && withoutRelease(located.entry.name) !== entryNameOf(model.name);
    return isAstray ? undefined : model;
  }

  private indexOf(roots: readonly Container[]): NameIndex {
    return new NameIndex(roots, (located) => this.modelOf(located)?.name);
  }
}

/** As in `java -cp`, a last `*` means the JARs of that folder. Unlike there, a path that does not exist is an error. */
function expand(path: string): string[] {
  const isWildcard = basename(path) === '*';
  if (!reading(path, () => statSync(isWildcard ? dirname(path) : path, { throwIfNoEntry: false }))) {
    const advice = path.includes('*') && !isWildcard ? '; the only wildcard is a whole last part, as in lib/*' : '';
    fail('unreadable-input', `this class path entry does not exist${advice}`, { source: path });
  }
  if (!isWildcard) return [path];
  const names = reading(path, () => readdirSync(dirname(path)));
  return names
    .filter((name) => /\.(?:jar|jmod)$/i.test(name))
    .sort()
    .map((name) => below(dirname(path), name));
}

/** The JVM takes the newest version that is not newer than itself. Only where there is none does a newer one count. */
function releaseDistance({ entry }: Located, near: Vantage | undefined): number {
  const [release, own] = [releaseOf(entry.name), near?.release ?? 0];
  return release <= own ? own - release : release;
}

/** How many containers, from the outermost, the two share; a little more if `container` itself is one of them. */
function closeness(container: Container, near: Container | undefined): number {
  const chainOf = (inner: Container | undefined): Container[] =>
    inner ? [...chainOf(inner.parent?.container), inner] : [];
  const shared = chainOf(container).filter((outer) => chainOf(near).includes(outer));
  return shared.length + (shared.includes(container) ? 0.5 : 0);
}
