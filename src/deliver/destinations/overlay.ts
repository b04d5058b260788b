// A JAR of only the changed and generated classes, to go first on the class path.
import { readClass } from '../../classfile/read-class.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached, groupBy } from '../../model/collections.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { key } from '../../model/keys.js';
import { folderOf, releaseOf, withoutRelease } from '../../model/place.js';
import type { PlannedClass } from '../../model/plan.js';
import { ZipArchive, type Archive } from '../../storage/archive/archive.js';
import { isClassEntry } from '../../storage/archive/entry.js';
import {
  isMultiRelease,
  sealingOf,
  signatureEntries,
  versioningOf,
  type ManifestContent,
} from '../../storage/archive/manifest.js';
import { fitsNewJar, withManifest } from '../../storage/archive/new-jar.js';
import type { Draft } from '../draft.js';
import { plannedClassesOf } from '../verify/expected.js';
import { checkNewFile, jarOfGenerated, newFile, type Destination, type NewJar } from './destination.js';

export const overlay: Destination<string> = {
  option: key('text', 'Write only the changed classes, to go first on the class path.', '<jar>'),
  leavesIndexes: 'an overlay',
  needsClassPath: true,
  open: (path, input) => {
    checkNewFile(path, input, 'overlay');
    return (draft, notices) => {
      const onModule = draft.plan.changes.find(({ kind }) => kind === 'module');
      if (onModule) refuse(onModule.source, "the JVM reads a module's descriptor only from the module itself");
      return newFile(path, input ? buildOverlay(draft, notices) : jarOfGenerated(draft.plan), draft);
    };
  },
};

function buildOverlay(draft: Draft, notices: Notices): NewJar {
  const { patch } = draft;
  const planned = plannedClassesOf(draft);
  const classes = new Map<string, PlannedClass | undefined>();
  const files = new Map<string, Buffer>();
  const origins = new Map<string, Archive>();
  for (const archive of patch.archives) {
    const changed = [
      ...patch
        .replacedIn(archive)
        .filter(isClassEntry)
        .map((entry) => ({ name: entry.name, content: patch.read({ archive, entry }) })),
      ...[...patch.addedTo(archive)].map(([name, content]) => ({ name, content })),
    ];
    if (changed.length === 0) continue;
    const assertCanOverlay = obstaclesIn(archive, notices);
    // Elsewhere the JVM ignores versioned entries, and the overlay must not bring them to life.
    const hasVersions = archive instanceof ZipArchive && isMultiRelease(archive);
    const versions = groupBy(archive.entries.filter(isClassEntry), ({ name }) => withoutRelease(name));
    for (const { name, content } of changed) {
      const path = entryNameOf(readClass(content).model.name);
      // `--patch-module` ignores a module's descriptor, and the class path has no use for one.
      if (path === 'module-info.class') continue;
      assertCanOverlay(name, path);
      cached(origins, folderOf(path), () => archive);
      // The overlay hides every version of the class, so it must hold them all.
      for (const entry of versions.get(withoutRelease(name)) ?? [{ name }]) {
        const release = releaseOf(entry.name);
        if (release && !hasVersions) continue;
        const overlayName = (release ? `META-INF/versions/${release}/` : '') + path;
        const bytes = entry.name === name ? content : patch.read({ archive, entry });
        if (files.get(overlayName)?.equals(bytes) === false)
          refuse(archive.labelOf(entry), 'the input has different classes of this name');
        files.set(overlayName, bytes);
        classes.set(overlayName, planned.get(archive)?.get(entry) ?? planned.get(archive)?.get(entry.name));
      }
    }
  }
  if (!fitsNewJar(files)) fail('overlay-impossible', 'an overlay holds at most 65,534 entries; use --output');
  return { files: withManifest(files, manifestFor(origins)), classes };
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

function obstaclesIn(archive: Archive, notices: Notices): (name: string, classPath: string) => void {
  const isArchive = archive instanceof ZipArchive;
  const isSigned = isArchive && signatureEntries(archive).length > 0;
  const isSealed = isArchive ? sealingOf(archive) : () => false;
  const parent = archive.parent?.archive;
  const isNested = parent !== undefined && (parent instanceof ZipArchive || parent.layoutPrefix !== undefined);
  if (archive.entries.some(({ name }) => withoutRelease(name) === 'module-info.class')) {
    const message =
      'this is a module: on the module path the overlay works only with --patch-module, and it cannot change the descriptor';
    notices.warn('overlay-module', message, { source: archive.label });
  }
  return (name, classPath) => {
    const source = archive.labelOf({ name });
    const folder = folderOf(classPath);
    const sharesPackage = (): boolean =>
      archive.entries.some((entry) => isClassEntry(entry) && folderOf(entry.name) === folder);
    if (isNested)
      refuse(source, 'the class is in a nested archive, whose class loader is not the one of the class path');
    if (archive.isJmod) refuse(source, 'the JVM loads no class from a JMOD');
    const ownLoader = /^(?:BOOT|WEB)-INF\/classes\//.exec(name)?.[0];
    if (ownLoader) refuse(source, `a class loader of its own reads the classes nested in ${ownLoader}`);
    if (isSigned && sharesPackage())
      refuse(source, 'the package is signed, and the JVM refuses an unsigned class in it');
    if (isSealed(folder) && sharesPackage())
      refuse(source, 'the package is sealed, and the JVM refuses a class from another JAR in it');
  };
}
