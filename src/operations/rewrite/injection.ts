// Puts a generated class where the input's class loader will find it.
import { ClassContainer, isClassEntry, type Container, type Located } from '../../archive/container.js';
import {
  applicationOf,
  canSee,
  folderOf,
  layoutPrefix,
  listInLayers,
  rootOf,
  withoutRelease,
  type ClassRoot,
} from '../../archive/layout.js';
import type { Patch } from '../../archive/patch.js';
import { createClass } from '../../classfile/create-class.js';
import { exportedPackages, withModulePackages } from '../../classfile/module-info.js';
import { isClassFile } from '../../classfile/structure.js';
import { entryNameOf, firstAnnotatedVersion, packageOf, type ClassModel } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { fail, within, type Notices } from '../../model/diagnostic.js';
import type { ClassPath } from '../../resolve/class-path.js';

/** Java 8: the oldest version that has all an annotation type can hold, and the oldest that current tools read silently. */
const preferredVersion = 52;

export function classBytes(model: ClassModel, neighbourVersion = preferredVersion): Buffer {
  const majorVersion = Math.max(firstAnnotatedVersion, Math.min(preferredVersion, neighbourVersion));
  return within(
    () => ({ target: model.name }),
    () => createClass({ ...model, majorVersion }),
  );
}

export class Injector {
  private readonly versions = new Map<string, number>();

  constructor(
    private readonly input: Container,
    private readonly classPath: ClassPath,
    private readonly patch: Patch,
    private readonly notices: Notices,
  ) {}

  /**
   * Where a class that has no place of its own goes: to the input's own classes, and to each nested application that
   * has its package or has been edited, unless that one sees it already.
   */
  rootsFor(className: string, existing: readonly Located[]): ClassRoot[] {
    const isElsewhere = ({ container }: Located): boolean => applicationOf(container) !== undefined;
    const own = existing.every(isElsewhere) ? this.ownRoot(className) : undefined;
    const edited = new Set(this.patch.containers);
    const applications = this.input.withNested().flatMap((container) => {
      const prefix = applicationOf(container) === container ? layoutPrefix(container) : undefined;
      if (!prefix || (own && canSee(container, own.container))) return [];
      const needsIt =
        edited.has(container) || container.withNested().some((inner) => this.rootOfPackage(inner, className));
      return needsIt ? { container, prefix } : [];
    });
    if (!own && applications.length + existing.length === 0) {
      const advice = 'name a package that one of its archives has, or generate a JAR with no input and add that';
      fail('usage', `this input loads no classes of its own, so there is no place for ${className}; ${advice}`, {
        source: this.input.label,
      });
    }
    return own ? [own, ...applications] : applications;
  }

  /** Gives the place of the new class. */
  inject(model: ClassModel, root: ClassRoot): Located {
    if (this.input instanceof ClassContainer) {
      fail('usage', `a single class file has no room for ${model.name}; give its folder as the input`, {
        source: this.input.label,
      });
    }
    const { container, prefix } = root;
    const name = prefix + entryNameOf(model.name);
    if (container.find(name))
      fail('class-exists', 'this entry is in the way of the generated class', { source: container.labelOf({ name }) });
    this.patch.add(container, name, classBytes(model, this.versionAround(root, name)));
    listInLayers(container, name, this.patch);
    this.joinModule(root, model.name);
    return { container, entry: { name } };
  }

  private ownRoot(className: string): ClassRoot | undefined {
    const { input } = this;
    const prefix = layoutPrefix(input);
    if (prefix) return { container: input, prefix };
    const own = this.rootOfPackage(input, className) ?? this.rootOfFirst(input, () => true);
    const nested = input.withNested().slice(1);
    if (own || nested.length === 0) return own ?? { container: input, prefix: '' };
    // An EAR or AAR has no classes of its own.
    const aarClasses =
      input.find('AndroidManifest.xml') && nested.find(({ parent }) => parent?.entry.name === 'classes.jar');
    const shared = nested.filter((container) => !applicationOf(container));
    return (
      shared.map((container) => this.rootOfPackage(container, className)).find(Boolean) ??
      (aarClasses && { container: aarClasses, prefix: '' })
    );
  }

  private rootOfPackage(container: Container, className: string): ClassRoot | undefined {
    const folder = `/${folderOf(entryNameOf(className))}`;
    return this.rootOfFirst(container, (name) => folderOf(`/${name}`).endsWith(folder), packageOf(className));
  }

  /** The root of the first class whose entry passes `test`, and that is in the package if one is given. */
  private rootOfFirst(
    container: Container,
    test: (name: string) => boolean,
    packageName?: string,
  ): ClassRoot | undefined {
    for (const entry of container.entries) {
      const model = isClassEntry(entry) && test(entry.name) ? this.classPath.modelOf({ container, entry }) : undefined;
      if (!model || (packageName !== undefined && packageOf(model.name) !== packageName)) continue;
      const root = rootOf({ container, entry }, entryNameOf(model.name));
      if (root) return root;
      if (
        container === this.input &&
        container.pathOf(entry) !== entry.name &&
        container.pathOf(entry).endsWith(`/${entryNameOf(model.name)}`)
      ) {
        fail('usage', `this folder is a package; to add a class, give the folder that the packages are in`, {
          source: container.label,
        });
      }
    }
    return undefined;
  }

  /** The oldest version in the class's package, or for a new package among the first classes of its root. */
  private versionAround({ container, prefix }: ClassRoot, name: string): number {
    return cached(this.versions, container.labelOf({ name: folderOf(name) }), () => {
      const classes = container.entries.filter((entry) => isClassEntry(entry) && entry.name.startsWith(prefix));
      const siblings = classes.filter((entry) => folderOf(entry.name) === folderOf(name));
      return (siblings.length ? siblings : classes).slice(0, 200).reduce((oldest, entry) => {
        const bytes = container.read(entry);
        return isClassFile(bytes) && bytes.length >= 8 ? Math.min(oldest, bytes.readUInt16BE(6)) : oldest;
      }, preferredVersion);
    });
  }

  private joinModule({ container, prefix }: ClassRoot, className: string): void {
    const packageName = packageOf(className);
    // Spring Boot moves the descriptor out of `BOOT-INF/classes`, and never runs as a module.
    for (const entry of container.entries.filter(
      ({ name }) => name.endsWith('module-info.class') && withoutRelease(name) === `${prefix}module-info.class`,
    )) {
      const source = container.labelOf(entry);
      if (!packageName) fail('not-applicable', `a module cannot hold ${className}, which has no package`, { source });
      const moduleInfo = this.patch.read({ container, entry });
      within(
        () => ({ source }),
        () => {
          const updated = withModulePackages(moduleInfo, [packageName]);
          if (updated) this.patch.replace({ container, entry }, updated);
          if (exportedPackages(moduleInfo).includes(packageName) || className.endsWith('.package-info')) return;
          this.notices.note(
            'not-exported',
            `the module does not export ${packageName}, so other modules cannot use its types without --add-exports`,
            { source },
          );
        },
      );
    }
  }
}
