// What the result must contain. It is recorded before anything is written, and the written files are compared with it.
import { cached } from '../../model/collections.js';
import type { PlannedClass } from '../../model/plan.js';
import type { Archive } from '../../storage/archive/archive.js';
import type { Entry } from '../../storage/archive/entry.js';
import { crcOfAll } from '../../storage/zip/entry-data.js';
import type { Draft } from '../draft.js';

interface ExpectedFile {
  readonly size: number;
  readonly crc: number;
  /** Set for a class that the rules have edited or generated. */
  readonly planned: PlannedClass | undefined;
}

/** An archive of the result, described by how it differs from the input's archive. */
export interface ExpectedArchive {
  readonly original: Archive;
  /** `null` for an entry that is removed. */
  readonly replaced: ReadonlyMap<Entry, Expected | null>;
  readonly added: ReadonlyMap<string, ExpectedFile>;
}

export type Expected = ExpectedFile | ExpectedArchive;

export function expectedFile(content: Buffer, planned: PlannedClass | undefined): ExpectedFile {
  return { size: content.length, crc: crcOfAll([content]), planned };
}

/** The expected result for the whole input, nested archives included. */
export function expectedResult(root: Archive, draft: Draft): ExpectedArchive {
  const { patch } = draft;
  const classes = plannedClassesOf(draft);
  const expect = (original: Archive): ExpectedArchive => {
    const planned = classes.get(original);
    const replaced = new Map<Entry, Expected | null>();
    for (const [entry, next] of patch.replacementsIn(original))
      replaced.set(entry, next && { size: next.size, crc: next.crc, planned: planned?.get(entry) });
    for (const [entry, nested] of original.nested) if (patch.touches(nested)) replaced.set(entry, expect(nested));
    const added = new Map<string, ExpectedFile>();
    for (const [name, content] of patch.addedTo(original)) added.set(name, expectedFile(content, planned?.get(name)));
    return { original, replaced, added };
  };
  return expect(root);
}

/** The plan's classes in each archive, keyed by the entry that they replace, or by the name of their new entry. */
export function plannedClassesOf({ plan, places }: Draft): Map<Archive, Map<Entry | string, PlannedClass>> {
  const classes = new Map<Archive, Map<Entry | string, PlannedClass>>();
  for (const planned of [...plan.edited, ...plan.generated]) {
    if (!planned.place) continue;
    const { archive, entry } = places.locate(planned.place);
    const isNew = 'replaces' in planned && !planned.replaces;
    cached(classes, archive, () => new Map<Entry | string, PlannedClass>()).set(isNew ? entry.name : entry, planned);
  }
  return classes;
}
