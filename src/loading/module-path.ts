// Finds the modules of a module path, as `java.lang.module.ModuleFinder.of` specifies.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { readModule, type ModuleDeclaration } from '../classfile/module-info.js';
import { once } from '../model/collections.js';
import { fail, Notices, unlessDamaged, within } from '../model/diagnostic.js';
import { releaseOf, withoutRelease } from '../model/place.js';
import { ZipArchive, type Archive } from '../storage/archive/archive.js';
import { Input } from '../storage/archive/input.js';
import { isMultiRelease, mainAttribute } from '../storage/archive/manifest.js';
import { reading } from '../storage/files/byte-source.js';
import { pathsIn } from '../storage/files/path-list.js';
import { below } from '../storage/files/paths.js';

export interface Module extends ModuleDeclaration {
  /** A plain JAR, which is a module once it is on the module path. */
  readonly isAutomatic?: boolean;
}

const descriptorName = 'module-info.class';

export class ModulePath {
  /** The modules, opened when first asked for. One hides all later modules of its name. */
  readonly archives: () => readonly Archive[];
  private readonly opened: Input[] = [];

  constructor(lists: readonly string[]) {
    const entries = lists.flatMap(pathsIn).filter(Boolean).map(modulesAt);
    this.archives = once(() => {
      const byName = new Map<string, Archive>();
      for (const paths of entries) {
        for (const [name, module] of this.openEntry(paths)) if (!byName.has(name)) byName.set(name, module);
      }
      return [...byName.values()];
    });
  }

  close(): void {
    for (const module of this.opened) module.close();
  }

  private openEntry(paths: readonly string[]): Map<string, Archive> {
    const byName = new Map<string, Archive>();
    for (const source of paths) {
      const module = new Input(source, false, new Notices());
      this.opened.push(module);
      const name = within(
        () => ({ source }),
        () => nameOf(module.root),
      );
      const other = byName.get(name)?.label;
      if (other)
        fail('duplicate', `module ${name} is also in ${other}, and java refuses two in one folder`, { source });
      byName.set(name, module.root);
    }
    return byName;
  }
}

/** An entry is a module or a folder of modules. Unlike in java, one that does not exist is an error. */
function modulesAt(entry: string): string[] {
  const stats = reading(entry, () => statSync(entry, { throwIfNoEntry: false }));
  if (!stats) {
    const advice = entry.includes('*') ? '; give the folder, with no wildcard' : '';
    fail('unreadable-input', `this module path entry does not exist${advice}`, { source: entry });
  }
  if (!stats.isDirectory() || isExplodedModule(entry)) return [entry];
  return reading(entry, () => readdirSync(entry))
    .sort()
    .map((name) => below(entry, name))
    .filter((path) => isExplodedModule(path) || isPackagedModule(path));
}

function isExplodedModule(path: string): boolean {
  return existsSync(below(path, descriptorName));
}

function isPackagedModule(path: string): boolean {
  return /\.(?:jar|jmod)$/.test(path) && reading(path, () => statSync(path)).isFile();
}

function nameOf(module: Archive): string {
  const path = (module.isJmod ? 'classes/' : '') + descriptorName;
  const descriptor =
    module.find(path) ??
    module
      .entriesNamedWith('META-INF/versions/')
      .find(({ name }) => releaseOf(name) > 0 && withoutRelease(name) === path && isMultiRelease(module));
  const declaration = descriptor ? readModule(module.read(descriptor)) : automaticModule(module)[0];
  return (
    declaration?.name ?? fail('unreadable-input', 'this is no module: a JAR, a JMOD or a folder with a module-info')
  );
}

/** The module that a plain JAR becomes on the module path, named as `ModuleFinder.of` specifies. */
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
