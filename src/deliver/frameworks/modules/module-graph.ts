// The modules of the input and the class path, and which of them reads which (see `java.lang.module`).
import { readModule, type ModuleDeclaration } from '../../../classfile/module-info.js';
import { automaticModule, type Module } from '../../../loading/module-path.js';
import type { Root } from '../../../loading/roots.js';
import { addTo, cached, once } from '../../../model/collections.js';
import { unlessDamaged } from '../../../model/diagnostic.js';
import { releaseOf, withoutRelease } from '../../../model/place.js';
import type { Archive, Located } from '../../../storage/archive/archive.js';
import { isClassEntry, type Entry } from '../../../storage/archive/entry.js';
import { isMultiRelease } from '../../../storage/archive/manifest.js';
import type { Artifact } from '../artifact.js';
import { impliedByJdkModule, jdkModuleOf } from './jdk-modules.js';

export interface Descriptor extends ModuleDeclaration {
  readonly file: Located;
  readonly prefix: string;
}

interface Readability {
  readonly reads: (module: Module) => boolean;
  /** Required modules that were not found. Their `requires transitive` could make further modules readable. */
  readonly unknown: readonly string[];
}

export class ModuleGraph {
  private readonly descriptors = new Map<Archive, Descriptor[]>();
  private readonly added = new Map<string, string[]>();
  private readonly byName = once(() => {
    const archives = [...this.artifact.places.archives, ...this.artifact.classPath()];
    const modules = archives.flatMap((archive): Module[] => {
      const explicit = this.descriptorsIn(archive);
      return explicit.length ? explicit : automaticModule(archive);
    });
    // Of two modules with the same name the first wins, as on a module path.
    return new Map(modules.reverse().map((module) => [module.name, module]));
  });

  constructor(private readonly artifact: Artifact) {}

  /** The descriptors that the JVM can use. Damaged ones are left out. */
  descriptorsIn(archive: Archive): Descriptor[] {
    const isUsed = ({ name }: Entry): boolean | undefined =>
      !name.endsWith('/') && (!releaseOf(name) || unlessDamaged(() => isMultiRelease(archive)));
    return cached(this.descriptors, archive, () =>
      descriptorFilesIn(archive).flatMap(({ file, prefix }) => {
        const module = isUsed(file.entry) && unlessDamaged(() => readModule(this.artifact.read(file)));
        return module ? { ...module, file, prefix } : [];
      }),
    );
  }

  descriptorsOf({ archive, prefix }: Root): Descriptor[] {
    return this.descriptorsIn(archive).filter((descriptor) => descriptor.prefix === prefix);
  }

  /** Undefined if the type is not found, or is in a plain folder, which can only be on the class path. */
  moduleOf(type: string, near: Root): Module | undefined {
    const home = type.startsWith('java.') ? undefined : this.artifact.homeOf(type, near);
    if (home) return this.descriptorsOf(home)[0] ?? automaticModule(home.archive)[0];
    const name = jdkModuleOf(type);
    return name ? { name, requires: [] } : undefined;
  }

  /** Which modules this module reads. A `requires static` counts only at compile time. */
  readabilityOf(module: ModuleDeclaration, phase: 'compile' | 'run'): Readability {
    const requiredBy = ({ requires }: ModuleDeclaration): ModuleDeclaration['requires'] =>
      requires.filter(({ isStatic }) => phase === 'compile' || !isStatic);
    const read = new Set([module.name, 'java.base', ...requiredBy(module).map(({ name }) => name)]);
    const unknown = [];
    let readsAutomatic = false;
    for (const name of read) {
      if (name === module.name) continue;
      const implied = impliedByJdkModule(name);
      const found = implied ? undefined : this.byName().get(name);
      if (!implied && !found) unknown.push(name);
      if (found?.isAutomatic) readsAutomatic = true;
      const transitive = (found ? requiredBy(found) : []).filter(({ isTransitive }) => isTransitive);
      for (const next of implied ?? transitive.map((each) => each.name)) read.add(next);
    }
    // A module that reads one automatic module reads them all.
    return { reads: ({ name, isAutomatic }) => read.has(name) || (readsAutomatic && !!isAutomatic), unknown };
  }

  /** Whether one module requires another, directly or indirectly. */
  dependsOn(from: string, to: string): boolean {
    const reached = new Set([from]);
    for (const name of reached) {
      for (const next of this.byName().get(name)?.requires ?? []) reached.add(next.name);
      for (const next of this.added.get(name) ?? []) reached.add(next);
    }
    return reached.has(to);
  }

  addRequires(from: string, to: string): void {
    addTo(this.added, from, to);
  }
}

/** Each `module-info.class` with the prefix of its root. A multi-release JAR can have one for each version of Java. */
export function descriptorFilesIn(archive: Archive): Pick<Descriptor, 'file' | 'prefix'>[] {
  const fileName = 'module-info.class';
  return archive
    .entriesNamedWith(fileName)
    .filter((entry) => isClassEntry(entry) && withoutRelease(entry.name).endsWith(fileName))
    .map((entry) => ({ file: { archive, entry }, prefix: withoutRelease(entry.name).slice(0, -fileName.length) }));
}
