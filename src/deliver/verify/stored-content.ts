// Checks a written file. In a ZIP it checks each entry with new content, also inside nested archives.
import { hasCode } from '../../model/diagnostic.js';
import { ZipArchive } from '../../storage/archive/archive.js';
import { inflateGroup, loadingAhead, neighbours } from '../../storage/archive/scan.js';
import { bufferSource, windowOf, type ByteSource } from '../../storage/files/byte-source.js';
import { findTrailer } from '../../storage/zip/directory.js';
import { crcOf } from '../../storage/zip/entry-data.js';
import { Method } from '../../storage/zip/format.js';
import type { Expected, ExpectedArchive } from './expected.js';
import { failCheck } from './mismatch.js';
import { ByteComparison, type Pause } from './same-bytes.js';
import { checkStoredClass } from './stored-class.js';
import { checkDirectory } from './stored-directory.js';
import { checkEntries, type WrittenEntry } from './stored-entries.js';

/** `crc` is the CRC of `content`, if the caller knows it already. */
export async function checkContent(
  content: ByteSource,
  expected: Expected,
  label: string,
  pause: Pause,
  crc?: number,
): Promise<void> {
  try {
    if ('original' in expected) {
      await checkArchive(content, expected, pause);
      return;
    }
    if (content.size !== expected.size || ((crc ?? crcOf(content)) ^ expected.crc) !== 0)
      failCheck('its content is not the planned one', label);
    if (expected.planned) checkStoredClass(content.read(0, content.size), expected.planned, label);
  } catch (error) {
    // The input was readable, so a result that cannot be read back is a bug of ours.
    if (hasCode(error, 'damaged-class', 'damaged-archive', 'unsupported-archive'))
      failCheck(error.message, label, error);
    throw error;
  }
}

async function checkArchive(result: ByteSource, expected: ExpectedArchive, pause: Pause): Promise<void> {
  const { original } = expected;
  if (!(original instanceof ZipArchive)) failCheck('only an archive can have entries', original.label);
  const trailer = findTrailer(result) ?? failCheck('it is not a ZIP archive', original.label);
  const bytes = new ByteComparison(original.source, result, pause);
  const entries = await checkEntries(original, expected, bytes, trailer.start);
  await checkDirectory(original, expected, entries, result, trailer, pause);

  const spare: Buffer[] = [];
  const groups = neighbours([...entries.replaced.values(), ...entries.added]);
  const isStored = (group: readonly WrittenEntry[]): boolean => group[0]?.method === Method.stored;
  const batches = loadingAhead(groups, async (group) => ({
    group,
    inflated: isStored(group) ? undefined : await inflateGroup(result, group, spare),
  }));
  for await (const { group, inflated } of batches) {
    const contents = isStored(group) ? storedContentsOf(group, result) : inflated?.map(bufferSource);
    for (const [index, entry] of group.entries()) {
      const content = contents?.[index] ?? failCheck('its data does not fit its header', entry.label);
      await checkContent(content, entry.expected, entry.label, pause, entry.crc);
    }
    await pause();
  }
}

/** The contents of uncompressed entries. Undefined unless each has the size and the CRC that its header declares. */
function storedContentsOf(entries: readonly WrittenEntry[], archive: ByteSource): ByteSource[] | undefined {
  const contents = entries.map(({ end, compressedSize }) => windowOf(archive, end - compressedSize, compressedSize));
  const fits = (content: ByteSource, index: number): boolean =>
    content.size === entries[index]?.size && (crcOf(content) | 0) === entries[index].crc;
  return contents.every(fits) ? contents : undefined;
}
