// Reads many classes in order, while the next ones are inflated on other threads.
import { setImmediate } from 'node:timers/promises';
import type { ByteSource } from '../files/byte-source.js';
import { thresholds } from '../files/thresholds.js';
import { inflateTogether } from '../zip/entry-data.js';
import type { ZipRecord } from '../zip/records.js';
import { ZipArchive, type Archive } from './archive.js';
import type { Entry } from './entry.js';

interface Batch {
  readonly archive: Archive;
  /** For a ZIP these are short-lived. One that is to be compared or used as a key goes through `Archive.kept`. */
  readonly entries: readonly Entry[];
  /** The content of each entry. If this is undefined, the caller must read each entry from the archive. */
  readonly contents: readonly Buffer[] | undefined;
}

const batchesAhead = 2;

/** `wanted` has the indexes of the entries to read in each archive. */
export function readInBatches(wanted: Iterable<readonly [Archive, readonly number[]]>): AsyncGenerator<Batch> {
  function* groups(): Generator<[Archive, readonly Entry[]]> {
    for (const [archive, indexes] of wanted) {
      const isZip = archive instanceof ZipArchive;
      for (const group of isZip ? neighbours(recordsOf(archive, indexes)) : slices(archive, indexes))
        yield [archive, group];
    }
  }
  const spare: Buffer[] = [];
  return loadingAhead(groups(), async ([archive, entries]) => {
    const isBatch = archive instanceof ZipArchive && entries.length > 1;
    // If this fails, the entries are read one by one, which finds the cause and names the entry.
    const contents = isBatch ? await inflateGroup(archive.source, entries as ZipRecord[], spare) : undefined;
    return { archive, entries, contents };
  });
}

/** Gives the results in order, while the next ones are being loaded. `load` must not reject. */
export async function* loadingAhead<T, R>(items: Iterable<T>, load: (item: T) => Promise<R>): AsyncGenerator<R> {
  const pending: Promise<R>[] = [];
  for (const item of items) {
    pending.push(load(item));
    if (pending.length > batchesAhead) yield await afterTurn(pending.shift() as Promise<R>);
  }
  for (const result of pending) yield await afterTurn(result);
}

/** A result that is ready would not let the event loop turn, which signal handlers and timers wait for. */
async function afterTurn<R>(result: Promise<R>): Promise<R> {
  await setImmediate();
  return result;
}

/**
 * Inflates one group from `neighbours`, or gives undefined if that fails. `spare` holds buffers for reuse, because the
 * first use of newly allocated memory costs as much as the read itself.
 */
export async function inflateGroup(
  source: ByteSource,
  group: readonly ZipRecord[],
  spare: Buffer[],
): Promise<Buffer[] | undefined> {
  const length = (group.at(-1)?.end ?? 0) - (group[0]?.start ?? 0);
  const isUsual = length <= thresholds.batchBytes;
  const scratch = (isUsual ? spare.pop() : undefined) ?? Buffer.allocUnsafe(Math.max(length, thresholds.batchBytes));
  const contents = await inflateTogether(source, group, scratch).catch(() => undefined);
  if (isUsual) spare.push(scratch);
  return contents;
}

function* recordsOf({ directory }: ZipArchive, indexes: readonly number[]): Generator<ZipRecord> {
  for (const index of indexes) yield directory.records.recordAt(index);
}

function* slices(archive: Archive, indexes: readonly number[]): Generator<readonly Entry[]> {
  const { batchEntries } = thresholds;
  for (let start = 0; start < indexes.length; start += batchEntries)
    yield indexes.slice(start, start + batchEntries).map((index) => archive.entryAt(index));
}

/** Groups entries that lie next to each other in the file, so that each group takes one read and fits in one buffer. */
export function* neighbours<R extends ZipRecord>(records: Iterable<R>): Generator<readonly R[]> {
  const { batchBytes, batchEntries } = thresholds;
  let group: R[] = [];
  let size = 0;
  for (const record of records) {
    const first = group[0] ?? record;
    const last = group.at(-1);
    const isNeighbour = last && record.start >= last.end && record.method === last.method;
    const isFull =
      record.end - first.start > batchBytes || size + record.size > batchBytes || group.length === batchEntries;
    if (last && (!isNeighbour || isFull)) {
      yield group;
      [group, size] = [[], 0];
    }
    group.push(record);
    size += record.size;
  }
  if (group.length) yield group;
}
