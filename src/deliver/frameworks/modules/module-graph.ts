// The modules of the input and the class path, and which of them reads which (see `java.lang.module`).
import { readModule, type ModuleDeclaration } from '../../../classfile/module-info.js';
import type { Root } from '../../../loading/roots.js';
import { addTo, cached, once } from '../../../model/collections.js';
import { unlessDamaged } from '../../../model/diagnostic.js';
import { releaseOf, withoutRelease } from '../../../model/place.js';
import { ZipArchive, type Archive, type Located } from '../../../storage/archive/archive.js';
import { isMultiRelease, mainAttribute } from '../../../storage/archive/manifest.js';
import type { Artifact } from '../artifact.js';
import { impliedByJdkModule, jdkModuleOf } from './jdk-modules.js';

export interface Module extends ModuleDeclaration {
  /** A plain JAR, which is a module once it is on the module path. */
  readonly isAutomatic?: boolean;
}

export interface Descriptor extends ModuleDeclaration {
  readonly file: Located;
  readonly prefix: string;
}

export interface Readability {
  readonly reads: (module: Module) => boolean;
  /** Required modules that were not found, and that may pass on others. */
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
    // Of two with one name the first wins, as on a module path.
    return new Map(modules.reverse().map((module) => [module.name, module]));
  });

  constructor(private readonly artifact: Artifact) {}

  /** A multi-release JAR can have one for each version of Java. */
  descriptorsIn(archive: Archive): Descriptor[] {
    return cached(this.descriptors, archive, () =>
      archive
        .entriesNamedWith('module-info.class')
        .filter(({ name }) => name.endsWith('module-info.class'))
        .filter(({ name }) => !releaseOf(name) || unlessDamaged(() => isMultiRelease(archive)))
        .flatMap((entry) => {
          const file = { archive, entry };
          const module = unlessDamaged(() => readModule(this.artifact.read(file)));
          const prefix = withoutRelease(entry.name).slice(0, -'module-info.class'.length);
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

  /** At run time, `requires static` brings no module in. */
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

  /** Whether one module needs another, at any distance. */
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

/** The name is derived as `ModuleFinder.of` specifies. */
export function automaticModule(archive: Archive): Module[] {
  if (!(archive instanceof ZipArchive) || !archive.label.endsWith('.jar')) return [];
  const fromFile = archive.label
    .replace(/^.*[/\\]|\.jar$/gs, '')
    .replace(/-\d+(?:\..*)?$/, '')
    .split(/[^A-Za-z0-9]+/)
    .filter(Boolean)
    .join('.');
  const name = unlessDamaged(() => mainAttribute(archive, 'Automatic-Module-Name')) ?? fromFile;
  return [{ name, requires: [], isAutomatic: true }];
}
