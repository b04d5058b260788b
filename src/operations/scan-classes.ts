// Reads the classes of an input: each is inflated only if its path is wanted, and parsed only if its bytes are.
import { ClassContainer, isClassEntry, type Container, type Entry, type Located } from '../archive/container.js';
import { readInBatches } from '../archive/scan.js';
import { readClass, type ClassFile } from '../classfile/read-class.js';
import { isClassFile } from '../classfile/structure.js';
import { memoized } from '../model/collections.js';
import { faultsOf, hasCode, within } from '../model/diagnostic.js';
import type { Job } from './job.js';

export interface ScannedClass extends Located {
  readonly file: ClassFile;
  readonly source: string;
}

export interface Scan<T> {
  readonly wantsPath?: (path: string, entry: Entry) => boolean;
  readonly wantsBytes?: (bytes: Buffer, path: string) => boolean;
  /** By default a damaged class is a warning. */
  readonly failsOnDamage?: boolean;
  readonly visit: (scanned: ScannedClass) => T | undefined;
}

/** What is handed on soon is garbage before the collector has to move it. */
const mostResultsHeld = 16;

/** Gives what `visit` returns, a few classes at a time. */
export async function* scanClasses<T>(root: Container, job: Job, scan: Scan<T>): AsyncGenerator<T[]> {
  const wanted = root.withNested().map((container) => {
    const isWanted = (entry: Entry): boolean =>
      isClassEntry(entry) &&
      (container instanceof ClassContainer || (scan.wantsPath?.(container.pathOf(entry), entry) ?? true));
    return [container, container.entries.filter(isWanted)] as const;
  });
  const total = wanted.reduce((sum, [, entries]) => sum + entries.length, 0);
  let done = 0;
  for await (const { container, entries, contents } of readInBatches(wanted)) {
    let results: T[] = [];
    for (const [index, entry] of entries.entries()) {
      const result = visitEntry(container, entry, contents?.[index] ?? container.read(entry), job, scan);
      if (result === undefined || results.push(result) < mostResultsHeld) continue;
      yield results;
      results = [];
    }
    job.checkpoint({ phase: 'reading', done: (done += entries.length), total });
    yield results;
  }
}

export async function collectClasses<T>(root: Container, job: Job, scan: Scan<T>): Promise<T[]> {
  const all = [];
  for await (const batch of scanClasses(root, job, scan)) all.push(...batch);
  return all;
}

function visitEntry<T>(container: Container, entry: Entry, bytes: Buffer, job: Job, scan: Scan<T>): T | undefined {
  const isAlone = container instanceof ClassContainer;
  if (!isClassFile(bytes) && !isAlone) {
    job.notices.note('not-a-class', 'passed over: this is not a class file', { source: container.labelOf(entry) });
    return undefined;
  }
  if (!isAlone && scan.wantsBytes?.(bytes, container.pathOf(entry)) === false) return undefined;
  const source = container.labelOf(entry);
  try {
    return within(
      () => ({ source }),
      () => {
        const file = readClass(bytes);
        for (const name of file.model.junkAttributes ?? []) {
          job.notices.warn(
            'junk-attribute',
            `a ${name} attribute cannot be decoded; the JVM ignores it, and it is kept as it is`,
            { source },
          );
        }
        return scan.visit({ container, entry, file, source });
      },
    );
  } catch (error) {
    if (scan.failsOnDamage === true || isAlone || !hasCode(error, 'damaged-class')) throw error;
    for (const { code, message, source: at } of faultsOf(error))
      job.notices.warn(code, `passed over, damaged: ${message}`, { source: at });
    return undefined;
  }
}

const encoded = memoized((mark) => Buffer.from(mark));

export function mentions(bytes: Buffer, mark: string): boolean {
  return bytes.includes(encoded(mark));
}
