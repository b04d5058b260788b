import { isClassFile } from '../classfile/format/structure.js';
import { ReannotateError, type Notices } from '../model/diagnostic.js';
import { LoneClass, type Archive } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import { isArchiveName } from '../storage/archive/input.js';

/**
 * An input without classes is most often a wrong path, and every command would otherwise succeed on it in silence.
 * `roots` are those of one input or one list. A list may well have some JARs without classes, such as Boot's starters.
 */
export function warnIfNoClasses(roots: readonly Archive[], notices: Notices): void {
  if (roots.some((root) => root instanceof LoneClass || root.withNested().some(hasClass))) return;
  for (const root of roots) {
    const { label: source } = root;
    // The `launcher-only` warning says the same, with better advice.
    if (notices.all.some((each) => each.code === 'launcher-only' && each.source === source)) continue;
    notices.warn('no-classes', `there is no class file in this input${hintFor(root)}`, { source });
  }
}

function hasClass(archive: Archive): boolean {
  return archive.hasClass((_, index) => mayBeClass(archive, archive.entryAt(index)));
}

function mayBeClass(archive: Archive, entry: Entry): boolean {
  try {
    return isClassFile(archive.read(entry));
  } catch (error) {
    // An entry that cannot be read is reported when its turn comes.
    if (error instanceof ReannotateError) return true;
    throw error;
  }
}

function hintFor({ entries, nested }: Archive): string {
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  if (nested.size === 0 && entries.some(({ name }) => isArchiveName(name))) return ', and its archives were not opened';
  if (has(/\.(?:java|kt|scala|groovy)$/)) return ', only sources; pass the compiled classes';
  return has(/\.(?:tar|tgz|tar\.\w+)$|^oci-layout$/) ? '; unpack the tar archives in it' : '; is the path right?';
}
