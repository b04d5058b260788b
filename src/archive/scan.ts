// Reads many classes in order, while the next ones are inflated on other threads.
import { setImmediate } from 'node:timers/promises';
import { ZipContainer, type Container } from './container.js';
import type { Entry } from './entry.js';
import { thresholds } from './thresholds.js';
import { inflateTogether } from './zip-data.js';
import type { ZipRecord } from './zip-records.js';

export interface Batch {
  readonly container: Container;
  readonly entries: readonly Entry[];
  /** The content of each entry. Where this is absent, each has to be read from the container. */
  readonly contents: readonly Buffer[] | undefined;
}

const batchesAhead = 2;

export async function* readInBatches(wanted: Iterable<readonly [Container, readonly Entry[]]>): AsyncGenerator<Batch> {
  const pending: Promise<Batch>[] = [];
  const spare: Buffer[] = [];
  for (const [container, entries] of wanted) {
    for (const group of container instanceof ZipContainer
      ? neighbours(entries as readonly ZipRecord[])
      : slices(entries)) {
      pending.push(load(container, group, spare));
      if (pending.length > batchesAhead) yield await (pending.shift() as Promise<Batch>);
    }
  }
  for (const batch of pending) yield await batch;
}

/** `spare` holds buffers for reuse, because first touching newly allocated memory costs as much as the read itself. */
async function load(container: Container, entries: readonly Entry[], spare: Buffer[]): Promise<Batch> {
  let contents: Buffer[] | undefined;
  if (container instanceof ZipContainer && entries.length > 1) {
    const scratch = spare.pop() ?? Buffer.allocUnsafe(thresholds.batchBytes);
    // An error here comes up again, with the entry's name, when the entries are read one by one.
    contents = await inflateTogether(container.source, entries as ZipRecord[], scratch).catch(() => undefined);
    spare.push(scratch);
  }
  // Yields to the event loop, so that signal handlers and the progress line can run.
  if (!contents) await setImmediate();
  return { container, entries, contents };
}

function* slices(entries: readonly Entry[]): Generator<readonly Entry[]> {
  const { batchEntries } = thresholds;
  for (let start = 0; start < entries.length; start += batchEntries) yield entries.slice(start, start + batchEntries);
}

/** Groups entries that lie next to each other in the file, so that each group takes one read and fits in one buffer. */
export function* neighbours<R extends ZipRecord>(records: readonly R[]): Generator<readonly R[]> {
  const { batchBytes, batchEntries } = thresholds;
  let group: R[] = [];
  let size = 0;
  for (const record of records) {
    const [first, last] = [group[0], group.at(-1)];
    const fits =
      first &&
      last &&
      record.start >= last.end &&
      record.end - first.start <= batchBytes &&
      record.method === last.method;
    if (first && (!fits || size + record.size > batchBytes || group.length === batchEntries)) {
      yield group;
      [group, size] = [[], 0];
    }
    group.push(record);
    size += record.size;
  }
  if (group.length) yield group;
}
