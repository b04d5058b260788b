// Walks a written ZIP and the input ZIP side by side, from front to back, and accounts for every byte of the entries.
import { foldersAbove } from '../../model/place.js';
import type { ZipArchive } from '../../storage/archive/archive.js';
import type { ByteSource } from '../../storage/files/byte-source.js';
import { thresholds } from '../../storage/files/thresholds.js';
import { entryEnd } from '../../storage/zip/entry-data.js';
import { dataDescriptorSignature, Flag, LocalHeader } from '../../storage/zip/format.js';
import type { ZipRecord } from '../../storage/zip/records.js';
import { expectedFile, type Expected, type ExpectedArchive } from './expected.js';
import { failCheck } from './mismatch.js';
import type { ByteComparison } from './same-bytes.js';
import { keepsHeader, localEntryOf, localHeaderAt, type LocalEntry } from './stored-headers.js';

const shortestDescriptor = 12;

/** An entry of the result that has new content. */
export interface WrittenEntry extends ZipRecord {
  readonly expected: Expected;
  readonly label: string;
}

export interface StoredEntries {
  /** Where each entry of the input starts in the result, by its index. */
  readonly starts: Float64Array;
  readonly replaced: ReadonlyMap<ZipRecord, WrittenEntry>;
  readonly added: readonly (WrittenEntry & LocalEntry)[];
}

/** `directoryStart` is where the result's end record says that its central directory begins. */
export async function checkEntries(
  original: ZipArchive,
  expected: ExpectedArchive,
  bytes: ByteComparison,
  directoryStart: number,
): Promise<StoredEntries> {
  const { records } = original.directory;
  const starts = new Float64Array(records.count);
  const replaced = new Map<ZipRecord, WrittenEntry>();
  let [inInput, inResult] = [0, 0];
  let noted = 0;
  const noteStartsUpTo = (end: number): void => {
    for (let index; (index = records.byPosition[noted]) !== undefined; noted++) {
      const start = records.starts[index] ?? 0;
      if (start > end) break;
      starts[index] = inResult + start - inInput;
    }
  };
  // Checks the bytes that the writer only copies: a launch script, untouched entries and gaps.
  const checkCopiedUpTo = async (end: number, next: string): Promise<void> => {
    noteStartsUpTo(end);
    if (!(await bytes.areSame(inInput, inResult, end - inInput)))
      failCheck(`the bytes in front of ${next} are not those of the input`, original.label);
    inResult += end - inInput;
  };
  const nextEntry = (label: string): LocalEntry => {
    const header = localHeaderAt(bytes.result, inResult) ?? failCheck('a local header is missing', label);
    const entry = localEntryOf(header, inResult);
    if (entry.flags & Flag.dataDescriptor) failCheck('its local header announces a data descriptor', label);
    inResult = entry.end;
    return entry;
  };

  let checked = 0;
  const changes = expected.replaced as ReadonlyMap<ZipRecord, Expected | null>;
  for (const record of [...changes.keys()].sort((a, b) => a.start - b.start)) {
    const next = changes.get(record);
    if (++checked % thresholds.entriesBetweenPauses === 0) await bytes.pause();
    await checkCopiedUpTo(record.start, record.name);
    if (next) {
      const label = original.labelOf(record);
      const [old, entry] = [localHeaderAt(bytes.input, record.start), nextEntry(label)];
      if (!old || !keepsHeader(old, entry.header, LocalHeader)) failCheck('its local header has changed', label);
      const { crc, size, compressedSize, start, end } = entry;
      const { name, index, method } = record;
      // If the input's two headers disagree, Java follows the central header, and so do we.
      const flags = record.flags & ~Flag.dataDescriptor;
      replaced.set(record, {
        name,
        index,
        flags,
        method,
        crc,
        compressedSize,
        size,
        start,
        end,
        expected: next,
        label,
      });
    }
    inInput = entryEnd(bytes.input, record);
    if (startsWithDescriptor(bytes.input, inInput, record))
      failCheck('its old data descriptor is left over', original.labelOf(record));
  }
  await checkCopiedUpTo(original.directory.start, 'the central directory');

  const added = [];
  const missing = new Map(expected.added);
  const folders = newFoldersFor(missing.keys(), original);
  while (inResult < directoryStart) {
    const entry = nextEntry(original.label);
    const label = original.labelOf(entry);
    const next = folders.delete(entry.name) ? expectedFile(Buffer.alloc(0), undefined) : missing.get(entry.name);
    added.push({ ...entry, expected: next ?? failCheck('this entry was not planned', label), label });
    missing.delete(entry.name);
  }
  for (const name of [...missing.keys(), ...folders]) failCheck('this entry is missing', original.labelOf({ name }));
  if (inResult !== directoryStart) failCheck('the entries run into the central directory', original.label);
  return { starts, replaced, added };
}

/** Looks for a leftover data descriptor without `entryEnd`, whose bugs the writer and this check would share. */
function startsWithDescriptor(input: ByteSource, at: number, { end, flags, crc }: ZipRecord): boolean {
  const gap = input.read(at, Math.min(end - at, shortestDescriptor));
  if (!(flags & Flag.dataDescriptor) || gap.length < shortestDescriptor) return false;
  return [dataDescriptorSignature, crc].includes(gap.readInt32LE(0));
}

/** The folder entries that the writer must add above new files. A JMOD gets none. */
function newFoldersFor(names: Iterable<string>, original: ZipArchive): Set<string> {
  const folders = [...names].flatMap(foldersAbove);
  return new Set(original.isJmod ? [] : folders.filter((folder) => !original.find(folder)));
}
