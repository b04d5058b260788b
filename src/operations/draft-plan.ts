// From the plan to the new content of the input's entries.
import { generatedClassBytes } from '../classfile/create-class.js';
import { isClassFile } from '../classfile/format/structure.js';
import type { Draft } from '../deliver/draft.js';
import { cached } from '../model/collections.js';
import { folderOf, type Place } from '../model/place.js';
import type { Plan } from '../model/plan.js';
import type { Archive } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import type { Input } from '../storage/archive/input.js';
import type { InputClasses } from './input-classes.js';

/** The edited classes are in the patch already, since each was encoded while it was at hand. This adds the generated ones. */
export function draftPlan(plan: Plan, inputs: readonly Input[], { places, lookup, patch }: InputClasses): Draft {
  const versions = new Map<string, number | undefined>();
  for (const { model, place, replaces } of plan.generated) {
    if (!place) continue;
    const located = places.locate(place);
    const { archive } = located;
    if (replaces) {
      patch.replace(located, generatedClassBytes(model, oldestVersion(archive, [located.entry])));
      continue;
    }
    const version = cached(versions, `${place.archive}/${folderOf(place.entry)}`, () =>
      oldestVersion(archive, neighboursOf(place, archive)),
    );
    patch.add(archive, place.entry, generatedClassBytes(model, version));
  }
  return { plan, inputs, places, lookup, patch };
}

/** So many classes are enough to tell which class file version a new class beside them should get. */
const mostNeighbours = 200;

/** The classes of its package, or for a new package the first classes of its root. */
function neighboursOf(place: Place, archive: Archive): Entry[] {
  const folder = folderOf(place.entry);
  const isInRoot = (name: string, index: number): boolean => archive.isClassAt(index) && name.startsWith(place.prefix);
  const siblings = archive.indexesWhere((name, index) => isInRoot(name, index) && folderOf(name) === folder);
  const indexes = siblings.length ? siblings : archive.indexesWhere(isInRoot);
  return indexes.slice(0, mostNeighbours).map((index) => archive.entryAt(index));
}

function oldestVersion(archive: Archive, entries: readonly Entry[]): number | undefined {
  const versions = entries.flatMap((entry) => {
    const bytes = archive.read(entry);
    return isClassFile(bytes) && bytes.length >= 8 ? bytes.readUInt16BE(6) : [];
  });
  return versions.length ? Math.min(...versions) : undefined;
}
