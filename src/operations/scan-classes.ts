// Reads the classes of an input: each is inflated only if its path is wanted, and parsed only if its bytes are.
import { setImmediate } from 'node:timers/promises';
import { isClassFile } from '../classfile/format/structure.js';
import { readClass, type ClassFile } from '../classfile/read-class.js';
import type { ClassFilter, ClassScan } from '../loading/class-source.js';
import type { Places } from '../loading/places.js';
import { faultsOf, hasCode, within } from '../model/diagnostic.js';
import { LoneClass, type Archive, type Located } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import { readInBatches } from '../storage/archive/scan.js';
import { thresholds } from '../storage/files/thresholds.js';
import type { Job } from './job.js';

interface Scan<T> extends Omit<ClassScan, 'visit'> {
  readonly visit: (located: Located, file: ClassFile) => T | undefined;
}

type ScanningJob = Pick<Job, 'notices' | 'checkpoint'>;

/** Small batches keep results short-lived, which makes them cheap to collect. */
const mostResultsHeld = 16;

/** Gives what `visit` returns, a few classes at a time. */
export async function* scanClasses<T>(
  root: Archive,
  places: Places,
  job: ScanningJob,
  scan: Scan<T>,
): AsyncGenerator<T[]> {
  const wanted: [Archive, number[]][] = [];
  for (const archive of root.withNested())
    wanted.push([archive, await wantedIn(archive, places.numberOf(archive), scan)]);
  const total = wanted.reduce((sum, [, indexes]) => sum + indexes.length, 0);
  let done = 0;
  for await (const { archive, entries, contents } of readInBatches(wanted)) {
    let results: T[] = [];
    for (const [index, entry] of entries.entries()) {
      const result = visitEntry(archive, entry, contents?.[index] ?? archive.read(entry), job, scan);
      if (result === undefined || results.push(result) < mostResultsHeld) continue;
      yield results;
      results = [];
    }
    job.checkpoint({ phase: 'reading', done: (done += entries.length), total });
    yield results;
  }
}

/** The indexes of the class files whose paths the scan wants. */
async function wantedIn(archive: Archive, number: number, { wantsPath }: ClassFilter): Promise<number[]> {
  const asksPath = wantsPath !== undefined && !(archive instanceof LoneClass);
  const indexes = [];
  for (let index = 0; index < archive.count; index++) {
    if ((index + 1) % thresholds.namesBetweenPauses === 0) await setImmediate();
    if (!archive.isClassAt(index)) continue;
    const entry = asksPath && archive.glanceAt(index);
    if (!entry || wantsPath(archive.pathOf(entry), number, entry)) indexes.push(index);
  }
  return indexes;
}

function visitEntry<T>(archive: Archive, entry: Entry, bytes: Buffer, job: ScanningJob, scan: Scan<T>): T | undefined {
  const isAlone = archive instanceof LoneClass;
  if (!isClassFile(bytes) && !isAlone) {
    job.notices.note('not-a-class', 'passed over: this is not a class file', { source: archive.labelOf(entry) });
    return undefined;
  }
  if (!isAlone && scan.wantsBytes?.(bytes, archive.pathOf(entry)) === false) return undefined;
  try {
    return within(
      () => ({ source: archive.labelOf(entry) }),
      () => {
        const file = readClass(scan.mayHold?.(bytes) ? Buffer.from(bytes) : bytes);
        for (const name of file.model.junkAttributes ?? []) {
          job.notices.warn(
            'junk-attribute',
            `a ${name} attribute cannot be decoded; the JVM ignores it, and it is kept as it is`,
            { source: archive.labelOf(entry) },
          );
        }
        return scan.visit({ archive, entry }, file);
      },
    );
  } catch (error) {
    if (scan.failsOnDamage === true || isAlone || !hasCode(error, 'damaged-class')) throw error;
    for (const { code, message, source: at } of faultsOf(error))
      job.notices.warn(code, `passed over, damaged: ${message}`, { source: at });
    return undefined;
  }
}
