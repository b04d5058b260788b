// A JAR of only the changed and generated classes, to go first on the class path.
import { readClass } from '../../classfile/read-class.js';
import { loaderOf } from '../../loading/loaders.js';
import { hasLoaderOfItsOwn, isRunningCode } from '../../loading/resources.js';
import { rootOf, type Root } from '../../loading/roots.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached } from '../../model/collections.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { key } from '../../model/keys.js';
import { folderOf, releaseOf, withoutRelease } from '../../model/place.js';
import type { PlannedClass } from '../../model/plan.js';
import { ZipArchive, type Archive, type Located } from '../../storage/archive/archive.js';
import { isClassEntry } from '../../storage/archive/entry.js';
import { sealingOf, signatureEntries, versioningOf, type ManifestContent } from '../../storage/archive/manifest.js';
import { fitsNewJar, withManifest } from '../../storage/archive/new-jar.js';
import type { Draft } from '../draft.js';
import { plannedClassesOf } from '../verify/expected.js';
import { checkNewFile, jarOfGenerated, newFile, type Destination, type NewJar } from './destination.js';

export const overlay: Destination<string> = {
  option: key('text', 'Write only the changed classes, to go first on the class path.', '<jar>'),
  leavesIndexes: 'an overlay',
  needsClassPath: true,
  open: (path, inputs) => {
    checkNewFile(path, inputs, 'overlay');
    return (draft, notices) => {
      const onModule = draft.plan.changes.find(({ kind }) => kind === 'module');
      if (onModule) refuse(onModule.source, "the JVM reads a module's descriptor only from the module itself");
      return newFile(path, inputs.all.length ? buildOverlay(draft, notices) : jarOfGenerated(draft.plan), draft);
    };
  },
};

function buildOverlay(draft: Draft, notices: Notices): NewJar {
  const { patch } = draft;
  const planned = plannedClassesOf(draft);
  const classes = new Map<string, PlannedClass | undefined>();
  const files = new Map<string, Buffer>();
  const origins = new Map<string, Archive>();
  const checks = new Map<Archive, (changed: ChangedFile) => void>();
  for (const changed of loadedClassesOf(draft, notices)) {
    const { archive, className } = changed;
    const assertCanOverlay = cached(checks, archive, () => obstaclesIn(archive, notices));
    // `--patch-module` ignores a module's descriptor, and the class path has no use for one.
    if (className === 'module-info') continue;
    assertCanOverlay(changed);
    const path = entryNameOf(className);
    cached(origins, folderOf(path), () => archive);
    // The overlay hides every copy of the class on the class path, so it must hold all versions, and they must agree.
    const others = draft.lookup.filesFor(className).filter((other) => isOnClassPath(other, className));
    for (const copy of [changed, ...others]) {
      const release = releaseOf(copy.entry.name);
      const overlayName = (release ? `META-INF/versions/${release}/` : '') + path;
      const bytes = copy.entry === changed.entry ? changed.content : patch.read(copy);
      if (files.get(overlayName)?.equals(bytes) === false)
        refuse(copy.archive.labelOf(copy.entry), 'the input has different classes of this name');
      files.set(overlayName, bytes);
      const ofArchive = planned.get(copy.archive);
      classes.set(
        overlayName,
        classes.get(overlayName) ?? ofArchive?.get(copy.entry) ?? ofArchive?.get(copy.entry.name),
      );
    }
  }
  if (!fitsNewJar(files)) fail('overlay-impossible', 'an overlay holds at most 65,534 entries; use --output');
  return { files: withManifest(files, manifestFor(origins)), classes };
}

interface ChangedFile extends Located {
  readonly className: string;
  readonly content: Buffer;
  readonly root: Root;
}

/** The edited and generated classes, without those that are only resources. An overlay would make running code of them. */
function loadedClassesOf({ patch }: Draft, notices: Notices): ChangedFile[] {
  const loaded: ChangedFile[] = [];
  const resources = [];
  for (const archive of patch.archives) {
    const added = patch.addedTo(archive);
    for (const entry of [...patch.replacedIn(archive), ...[...added.keys()].map((name) => ({ name }))]) {
      if (!isClassEntry(entry)) continue;
      const content = added.get(entry.name) ?? patch.read({ archive, entry });
      const className = readClass(content).model.name;
      const root = isRunningCode({ archive, entry }, className) && rootOf({ archive, entry }, className);
      if (root) loaded.push({ archive, entry, className, content, root });
      else resources.push({ source: archive.labelOf(entry), className, isVersion: releaseOf(entry.name) > 0 });
    }
  }
  const reason = 'no class loader looks for this class at this path, so the file is only a resource';
  if (resources[0] && loaded.length === 0) refuse(resources[0].source, reason);
  const loadedNames = new Set(loaded.map(({ className }) => className));
  for (const { source, className, isVersion } of resources) {
    // Shading often leaves versions that nothing loads. No edit is lost if the class that does run has it too.
    if (isVersion && loadedNames.has(className)) continue;
    notices.warn('overlay-unseen', `the overlay leaves out this edit: ${reason}`, { source });
  }
  return loaded;
}

function isOnClassPath(file: Located, className: string): boolean {
  const root = isRunningCode(file, className) && rootOf(file, className);
  return !!root && loaderObstacle(root) === undefined;
}

/** Why `java -cp` does not load the classes of a root, if it does not. */
function loaderObstacle(root: Root): string | undefined {
  const { archive, prefix } = root;
  if (archive.parent && (archive.parent.archive instanceof ZipArchive || loaderOf(root).folder))
    return 'the class is in a nested archive, whose class loader is not the one of the class path';
  if (archive.isJmod) return 'the JVM loads no class from a JMOD';
  return hasLoaderOfItsOwn(root) ? `a class loader of its own reads the classes nested in ${prefix}` : undefined;
}

/**
 * A package takes its version and vendor from the JAR that its first class is loaded from, which may now be the overlay.
 * What all the origins have in their main sections stays in the main section, since some libraries read it from there.
 */
function manifestFor(originsByFolder: ReadonlyMap<string, Archive>): ManifestContent {
  // The JVM reads no manifest from a folder.
  const versionings = new Map(
    [...new Set(originsByFolder.values())].map((origin) => [
      origin,
      origin instanceof ZipArchive ? versioningOf(origin) : () => [],
    ]),
  );
  const [first = [], ...others] = [...versionings.values()].map((versioning) => versioning(''));
  const main = first.filter((attribute) => others.every((other) => other.includes(attribute)));
  const byFolder = new Map<string, string[]>();
  for (const [folder, origin] of originsByFolder) {
    const own = versionings
      .get(origin)?.(folder)
      .filter((attribute) => !main.includes(attribute));
    if (folder && own?.length) byFolder.set(folder, own);
  }
  return { main, byFolder };
}

function refuse(source: string, reason: string): never {
  return fail('overlay-impossible', `an overlay cannot work: ${reason}; use --output or --in-place`, { source });
}

function obstaclesIn(archive: Archive, notices: Notices): (changed: ChangedFile) => void {
  const isZip = archive instanceof ZipArchive;
  const isSigned = isZip && signatureEntries(archive).length > 0;
  const isSealed = isZip ? sealingOf(archive) : () => false;
  if (archive.entries.some(({ name }) => withoutRelease(name) === 'module-info.class')) {
    const message =
      'this is a module: on the module path the overlay works only with --patch-module, and it cannot change the descriptor';
    notices.warn('overlay-module', message, { source: archive.label });
  }
  return ({ entry, className, root }) => {
    const source = archive.labelOf(entry);
    const folder = folderOf(entryNameOf(className));
    const sharesPackage = (): boolean =>
      archive.entries.some((other) => isClassEntry(other) && folderOf(other.name) === folder);
    const obstacle = loaderObstacle(root);
    if (obstacle) refuse(source, obstacle);
    if (isSigned && sharesPackage())
      refuse(source, 'the package is signed, and the JVM refuses an unsigned class in it');
    if (isSealed(folder) && sharesPackage())
      refuse(source, 'the package is sealed, and the JVM refuses a class from another JAR in it');
  };
}
