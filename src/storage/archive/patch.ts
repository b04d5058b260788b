// The changes to an input and to its nested archives, gathered before anything is written.
import { constants, crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { cached } from '../../model/collections.js';
import { fail, within } from '../../model/diagnostic.js';
import { foldersAbove } from '../../model/place.js';
import { bufferSource, chunksOf, type ByteSource } from '../files/byte-source.js';
import { Spool } from '../files/spool.js';
import { crcOf, verifyCrc } from '../zip/entry-data.js';
import { CentralHeader, dosTimeOf, Method } from '../zip/format.js';
import { patchZip, type PackedData, type ZipPatch } from '../zip/patch-zip.js';
import type { ZipRecord } from '../zip/records.js';
import { ZipArchive, type Archive, type Located, type LoneClass } from './archive.js';
import type { Entry } from './entry.js';

/** The default level is slower, and would only make the changed entries a little smaller. */
const deflateLevel = 3;

interface ArchiveChanges {
  /** `null` drops the entry. */
  readonly replaced: Map<Entry, PackedData | null>;
  readonly added: Map<string, Buffer>;
}

/** The standard environment variable for reproducible builds. */
export const sourceDateVariable = 'SOURCE_DATE_EPOCH';

/** The time in that variable, if it is set. */
export function sourceDate(): Date | undefined {
  const seconds = process.env[sourceDateVariable];
  if (!seconds) return undefined;
  if (!/^\d{1,11}$/.test(seconds)) fail('usage', `SOURCE_DATE_EPOCH must be a number of seconds, but is "${seconds}"`);
  return new Date(1000 * Number(seconds));
}

function methodOf({ archive, entry }: Located): number {
  return archive instanceof ZipArchive ? (entry as ZipRecord).method : Method.stored;
}

export class Patch {
  private readonly changes = new Map<Archive, ArchiveChanges>();
  private readonly packedArchives = new Map<ZipArchive, PackedData>();
  private readonly spool = new Spool();

  /** The archives in which something changes, directly or in a nested archive. */
  get archives(): Archive[] {
    return [...this.changes.keys()];
  }

  /** Whether something changes in this archive, directly or in a nested one. */
  touches(archive: Archive): boolean {
    return this.changes.has(archive);
  }

  replace(located: Located, content: Buffer): void {
    this.changesOf(located.archive).replaced.set(located.entry, this.pack(content, methodOf(located)));
  }

  remove({ archive, entry }: Located): void {
    this.changesOf(archive).replaced.set(entry, null);
  }

  add(archive: Archive, name: string, content: Buffer): void {
    this.changesOf(archive).added.set(name, content);
  }

  replaces({ archive, entry }: Located): boolean {
    return this.changes.get(archive)?.replaced.has(entry) ?? false;
  }

  addedTo(archive: Archive): ReadonlyMap<string, Buffer> {
    return this.changes.get(archive)?.added ?? new Map<string, Buffer>();
  }

  /** The size and CRC of each replaced entry's new content, or `null` for an entry that is removed. */
  replacementsIn(archive: Archive): ReadonlyMap<Entry, Pick<PackedData, 'crc' | 'size'> | null> {
    return this.changes.get(archive)?.replaced ?? new Map<Entry, null>();
  }

  replacedIn(archive: Archive): Entry[] {
    return [...this.replacementsIn(archive)].flatMap(([entry, packed]) => (packed ? entry : []));
  }

  /** The content of a small entry, with the changes made so far. */
  read(located: Located): Buffer {
    const { data } = this.changes.get(located.archive)?.replaced.get(located.entry) ?? {};
    if (!data) return located.archive.read(located.entry);
    return methodOf(located) === Method.stored ? data.read(0, data.size) : inflateRawSync(data.read(0, data.size));
  }

  /** The new content of a file in a folder, or undefined if unchanged. Each chunk is valid only until the next. */
  fileChunks(folder: Archive, entry: Entry): Iterable<Buffer> | undefined {
    const nested = folder.nested.get(entry);
    if (nested && this.changes.has(nested)) return this.chunks(nested);
    const packed = this.changes.get(folder)?.replaced.get(entry);
    return packed ? chunksOf(packed.data) : undefined;
  }

  /**
   * The new content of a ZIP or class file. Nested archives are packed into the spool during this call, and not while
   * the chunks are read, because the spool itself may be the reader and cannot store two things at once.
   */
  chunks(archive: ZipArchive | LoneClass): Iterable<Buffer> {
    const changes = this.changes.get(archive);
    if (!changes) return chunksOf(archive.source);
    if (archive instanceof ZipArchive)
      return patchZip(archive.source, archive.directory, this.zipPatch(archive, changes));
    return chunksOf(changes.replaced.get(archive.entries[0])?.data ?? archive.source);
  }

  /** Packs the changed nested archives now, so that `chunks` need not. The patch must not be changed afterwards. */
  packNestedArchives(): void {
    for (const archive of this.archives) if (archive instanceof ZipArchive) this.packedArchivesIn(archive);
  }

  close(): void {
    this.spool.close();
  }

  private changesOf(archive: Archive): ArchiveChanges {
    if (archive.parent) this.changesOf(archive.parent.archive);
    return cached(this.changes, archive, () => ({ replaced: new Map(), added: new Map() }));
  }

  private pack(content: Buffer, method: number): PackedData {
    // By default, zlib would take a new buffer of 16 KB for each class.
    const options = {
      level: deflateLevel,
      chunkSize: Math.min(content.length + constants.Z_MIN_CHUNK, constants.Z_DEFAULT_CHUNK),
    };
    const packed = method === Method.stored ? content : deflateRawSync(content, options);
    return { data: this.spool.keep([packed]), crc: crc32(content), size: content.length };
  }

  private zipPatch(zip: ZipArchive, changes: ArchiveChanges): ZipPatch {
    const replaced = new Map([
      ...(changes.replaced as Map<ZipRecord, PackedData | null>),
      ...this.packedArchivesIn(zip),
    ]);
    if (changes.added.size === 0) return { replaced, added: [] };

    const date = sourceDate();
    const dosTime = date ? dosTimeOf(date) : latestTimeIn(zip);
    const added = new Map<string, ZipPatch['added'][number]>();
    for (const [name, content] of changes.added) {
      // Class path scanners, Spring's among them, find a package through its folder entry. A JMOD has no folder
      // entries, and its tools would mistake one for a file.
      for (const folder of zip.isJmod ? [] : foldersAbove(name)) {
        const empty = { data: bufferSource(Buffer.alloc(0)), crc: 0, size: 0 };
        if (!zip.find(folder)) added.set(folder, { ...empty, name: folder, method: Method.stored, dosTime });
      }
      added.set(name, { ...this.pack(content, Method.deflated), name, method: Method.deflated, dosTime });
    }
    return { replaced, added: [...added.values()] };
  }

  /** The new content of each nested archive in which something changes. */
  private packedArchivesIn(zip: ZipArchive): [ZipRecord, PackedData][] {
    return [...(zip.nested as Map<ZipRecord, ZipArchive>)]
      .filter(([, nested]) => this.changes.has(nested))
      .map(([record, nested]) => [record, cached(this.packedArchives, nested, () => this.packArchive(nested, record))]);
  }

  private packArchive(nested: ZipArchive, record: ZipRecord): PackedData {
    // An uncompressed nested archive is read in parts, so its CRC has not been checked yet. Check it now, or the new
    // CRC would hide any damage.
    if (record.method === Method.stored)
      within(
        () => ({ source: nested.label }),
        () => verifyCrc(crcOf(nested.source), record),
      );
    const data: ByteSource = this.spool.keep(this.chunks(nested));
    return record.method === Method.stored
      ? { data, crc: crcOf(data), size: data.size }
      : this.pack(data.read(0, data.size), record.method);
  }
}

function latestTimeIn({ directory }: ZipArchive): number {
  const { records } = directory;
  return records.byPosition.reduce(
    (latest, index) => Math.max(latest, records.field(index, CentralHeader.modified)),
    dosTimeOf(new Date(0)),
  );
}
