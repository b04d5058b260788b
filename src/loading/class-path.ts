// The archives around an input: its module path, its class path, and what their manifests name.
import { listOf, once } from '../model/collections.js';
import { Notices } from '../model/diagnostic.js';
import type { ClasspathOptions } from '../model/options.js';
import type { Archive } from '../storage/archive/archive.js';
import { Input } from '../storage/archive/input.js';
import { expandPathList } from '../storage/files/path-list.js';
import { ManifestClassPath } from './manifest-class-path.js';
import { ModulePath } from './module-path.js';

export class ClassPath {
  /** The modules and then the items of the class path, opened when first asked for. */
  readonly archives: () => readonly Archive[];
  /** What the `Class-Path` of the inputs' own manifests names. */
  readonly namedByInputs: () => readonly Archive[];
  readonly isEmpty: boolean;
  private readonly opened: { close(): void }[] = [];
  private readonly named = new Set<Archive>();

  constructor(inputs: readonly Archive[], { classpath, modulePath }: ClasspathOptions) {
    const paths = listOf(classpath).flatMap((list) => expandPathList(list, 'class path entry'));
    this.isEmpty = paths.length === 0 && listOf(modulePath).length === 0;
    const modules = this.own(new ModulePath(listOf(modulePath)));
    this.archives = once(() => {
      const manifests = this.own(new ManifestClassPath());
      const items = paths.map((path) => this.own(new Input(path, true, new Notices())).root);
      return [...modules.archives(), ...items.flatMap((item) => [item, ...this.namedBy(item, manifests)])];
    });
    this.namedByInputs = once(() => {
      const manifests = this.own(new ManifestClassPath());
      return inputs.flatMap((input) => this.namedBy(input, manifests));
    });
  }

  /** The user did not choose such an archive, so only the classes at its top count, as they do for the JVM. */
  isNamedByManifest(archive: Archive): boolean {
    return this.named.has(archive);
  }

  close(): void {
    for (const each of this.opened) each.close();
  }

  private namedBy(jar: Archive, manifests: ManifestClassPath): Archive[] {
    const archives = manifests.namedBy(jar);
    for (const archive of archives) this.named.add(archive);
    return archives;
  }

  private own<T extends { close(): void }>(resource: T): T {
    this.opened.push(resource);
    return resource;
  }
}
