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
import type { Archive, Located } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import { Input } from '../storage/archive/input.js';
import { reading } from '../storage/files/byte-source.js';
import { below, pathsIn } from '../storage/files/paths.js';
import { canSee } from './layout.js';
import { ManifestClassPath } from './manifest-class-path.js';
import { ModulePath } from './module-path.js';
import { NameIndex } from './name-index.js';

/** A `Viewpoint` with its archive at hand. */
interface Vantage {
  readonly archive: Archive;
  readonly release: number;
}

export interface LocatedClass extends FoundClass {
  readonly located?: Located;
}

/** A search for supertypes can touch most of an input, which must not all stay in memory. */
const mostCachedBytes = 4 << 20;

export class ClassPath {
  /** The archives and folders of the module path and the class path, opened when first asked for. */
  readonly archives: () => readonly Archive[];
  private readonly opened: Input[] = [];
  private readonly modulePath: ModulePath;
  private readonly manifests = [new ManifestClassPath(), new ManifestClassPath()] as const;
  /** The archives that a manifest named. A class counts there only at its exact path. */
  private readonly named = new Set<Archive>();
  private readonly inputManifestIndex: () => NameIndex;
  private readonly models = new Map<Entry, ClassModel | undefined>();
  private cachedBytes = 0;
  private readonly inputIndex: () => NameIndex;
  private readonly indexes: readonly { origin: 'input' | 'classpath'; index: () => NameIndex }[];

  constructor(inputs: readonly Archive[], { classpath, modulePath }: ClasspathOptions) {
    const paths = listOf(classpath).flatMap(pathsIn).filter(Boolean).flatMap(expand);
    const modules = (this.modulePath = new ModulePath(listOf(modulePath)));
    const open = (path: string): Archive => {
      const opened = new Input(path, true, new Notices());
      this.opened.push(opened);
      return opened.root;
    };
    const [ofClasspath, ofInputs] = this.manifests;
    const namedBy = (jar: Archive, manifests: ManifestClassPath): Archive[] => {
      const archives = manifests.namedBy(jar);
      for (const archive of archives) this.named.add(archive);
      return archives;
    };
    const withNamed = (jar: Archive): Archive[] => [jar, ...namedBy(jar, ofClasspath)];
    this.inputManifestIndex = once(() => this.indexOf(inputs.flatMap((jar) => namedBy(jar, ofInputs))));
    this.inputIndex = once(() => this.indexOf(inputs));
    this.archives = once(() => [...modules.archives(), ...paths.map(open).flatMap(withNamed)]);
    this.indexes = [
      { origin: 'input', index: this.inputIndex },
      { origin: 'classpath', index: once(() => this.indexOf(this.archives())) },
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
          closeness(b.archive, near?.archive) - closeness(a.archive, near?.archive) ||
          releaseDistance(a, near) - releaseDistance(b, near),
      );
    for (const located of candidates) {
      const model = this.loadableModelOf(located);
      if (model?.name !== name) continue;
      const isOutOfReach = origin === 'classpath' || (near && !canSee(near.archive, located.archive));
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
  modelOf({ archive, entry }: Located): ClassModel | undefined {
    if (this.cachedBytes > mostCachedBytes && !this.models.has(entry)) {
      this.models.clear();
      this.cachedBytes = 0;
    }
    return cached(this.models, entry, () => {
      const bytes = archive.read(entry);
      this.cachedBytes += bytes.length;
      return isClassFile(bytes)
        ? within(
            () => ({ source: archive.labelOf(entry) }),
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
      model && this.named.has(located.archive) && withoutRelease(located.entry.name) !== entryNameOf(model.name);
    return isAstray ? undefined : model;
  }

  private indexOf(roots: readonly Archive[]): NameIndex {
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

/** How many archives, from the outermost, the two share; a little more if `archive` itself is one of them. */
function closeness(archive: Archive, near: Archive | undefined): number {
  const chainOf = (inner: Archive | undefined): Archive[] => (inner ? [...chainOf(inner.parent?.archive), inner] : []);
  const shared = chainOf(archive).filter((outer) => chainOf(near).includes(outer));
  return shared.length + (shared.includes(archive) ? 0.5 : 0);
}
