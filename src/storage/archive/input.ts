// Opens an input, with the archives inside it.
import { statSync } from 'node:fs';
import { fail, faultsOf, hasCode, within, type Fault, type Notices } from '../../model/diagnostic.js';
import { describeBytes, limits } from '../../model/limits.js';
import { assertUnchanged, bufferSource, FileSource, reading, type ByteSource } from '../files/byte-source.js';
import { thresholds } from '../files/thresholds.js';
import { readZipDirectory, type ZipDirectory } from '../zip/directory.js';
import { readEntry, storedData } from '../zip/entry-data.js';
import { Method } from '../zip/format.js';
import { adviceToUnpack, formatAround, knownFormatOf } from '../zip/outer-format.js';
import type { ZipRecord } from '../zip/records.js';
import { FolderArchive, LoneClass, ZipArchive, type Archive } from './archive.js';
import { isClassEntry, type Entry } from './entry.js';

const archiveName = /\.(?:jar|war|ear|aar|rar|sar|har|par|nar|kar|hpi|jpi|jmod|zip)$/i;

export function isArchiveName(name: string): boolean {
  return archiveName.test(name);
}

export class Input {
  readonly root: Archive;
  /** The file that is the input, if it is one. */
  readonly file: FileSource | undefined;
  /** Why some nested archives could not be opened. */
  readonly unopened: Fault[] = [];
  private readonly files: FileSource[] = [];
  private readonly inflated = new Map<ZipRecord, Buffer>();
  private nestedBytes = 0;

  constructor(
    from: string | Uint8Array,
    nested: boolean,
    private readonly notices: Notices,
  ) {
    try {
      const stats = typeof from === 'string' ? reading(from, () => statSync(from)) : undefined;
      if (typeof from !== 'string') this.root = openFile('<bytes>', bufferSource(from));
      else if (stats?.isDirectory()) this.root = new FolderArchive(from);
      else if (stats?.isFile()) this.root = openFile(from, (this.file = this.open(from)));
      else fail('unreadable-input', 'this is a pipe or device; an input is a file or a folder', { source: from });
      if (nested) this.openNested(this.root, 1);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Undefined for an input that was given as bytes. */
  get path(): string | undefined {
    return this.root instanceof FolderArchive ? this.root.label : this.file?.path;
  }

  assertUnchanged(): void {
    for (const file of this.files) assertUnchanged(file.path, file.stats);
    if (!(this.root instanceof FolderArchive)) return;
    for (const [entry, stats] of this.root.seen) assertUnchanged(this.root.labelOf(entry), stats);
  }

  close(): void {
    for (const file of this.files.splice(0)) file.close();
    this.inflated.clear();
  }

  private open(path: string): FileSource {
    const file = new FileSource(path);
    this.files.push(file);
    return file;
  }

  private openNested(archive: Archive, depth: number): void {
    const archives = archive.resourcesWhere(isArchiveName);
    if (archive instanceof ZipArchive) this.chargeFor(archive, archives as ZipRecord[]);
    for (const entry of archives) {
      const label = archive.labelOf(entry);
      if (depth > limits.archiveNesting) {
        fail('limit-exceeded', `archives are nested deeper than the limit of ${limits.archiveNesting}`, {
          source: label,
        });
      }
      try {
        const source = within(
          () => ({ source: label }),
          () => this.sourceOf(archive, entry),
        );
        const { directory, format } = zipIn(label, source);
        if (format)
          this.notices.warn('unsupported-archive', `passed over: ${adviceToUnpack(format)}`, { source: label });
        else if (directory) archive.nested.set(entry, new ZipArchive(label, source, directory, { archive, entry }));
        else this.notices.note('not-an-archive', 'passed over: this is not a ZIP archive', { source: label });
      } catch (error) {
        if (!hasCode(error, 'damaged-archive', 'unsupported-archive')) throw error;
        this.unopened.push(...faultsOf(error));
      }
      const opened = archive.nested.get(entry);
      // An archive in a folder is a file of its own, so it does not count towards the limit on nesting.
      if (opened) this.openNested(opened, archive instanceof FolderArchive ? depth : depth + 1);
    }
  }

  /**
   * Counts an archive towards the limit on decompressed bytes. It uses the sizes that the entries declare, so that an
   * input is refused before it is decompressed. An entry that exceeds its declared size fails when it is read.
   */
  private chargeFor(zip: ZipArchive, archives: readonly ZipRecord[]): void {
    const isNested = zip.parent?.archive instanceof ZipArchive;
    const { records } = zip.directory;
    const all = (): ZipRecord[] => Array.from(records.byPosition, (index) => records.recordAt(index));
    for (const record of isNested ? all() : archives) {
      if (record.method === Method.stored) continue;
      if (isClassEntry(record) || isArchiveName(record.name)) this.nestedBytes += record.size;
    }
    if (this.nestedBytes > limits.nestedBytes) {
      const message = `the nested archives inflate to more than the limit of ${describeBytes(limits.nestedBytes)}`;
      fail('limit-exceeded', `${message}; --no-nested leaves them closed`, { source: zip.label });
    }
  }

  private sourceOf(archive: Archive, entry: Entry): ByteSource {
    if (!(archive instanceof ZipArchive)) return this.open(archive.labelOf(entry));
    const record = entry as ZipRecord;
    const stored = storedData(archive.source, record);
    if (record.method === Method.stored) return stored;
    if (Math.max(record.size, record.compressedSize) > limits.bufferedBytes) {
      fail('limit-exceeded', `a compressed nested archive is over the limit of ${describeBytes(limits.bufferedBytes)}`);
    }
    return {
      size: record.size,
      read: (position, length, into) => {
        // A copy, so that what the caller keeps does not keep the whole archive in memory.
        const inflated = bufferSource(this.inflate(archive, record));
        return into ? inflated.read(position, length, into) : Buffer.from(inflated.read(position, length));
      },
    };
  }

  private inflate(archive: ZipArchive, record: ZipRecord): Buffer {
    const content = this.inflated.get(record) ?? readEntry(archive.source, record);
    this.inflated.delete(record);
    let total = 0;
    for (const { length } of this.inflated.values()) total += length;
    // The two most recent archives stay cached whatever their size, since a scan of one often looks up declarations in
    // another.
    for (const [oldest, { length }] of this.inflated) {
      if (total <= thresholds.inflatedCacheBytes || this.inflated.size <= 1) break;
      this.inflated.delete(oldest);
      total -= length;
    }
    this.inflated.set(record, content);
    return content;
  }
}

function openFile(label: string, source: ByteSource): Archive {
  const head = source.read(0, Math.min(source.size, 4));
  if (head.toString('hex') === 'cafebabe') return new LoneClass(label, source);
  const { directory, format = directory ? undefined : knownFormatOf(source) } = zipIn(label, source);
  if (format) fail('unreadable-input', adviceToUnpack(format), { source: label });
  if (directory) return new ZipArchive(label, source, directory);
  const reason =
    source.size === 0 ? 'the file is empty' : 'this is not a class file or a ZIP archive, or its end is cut off';
  return fail('unreadable-input', reason, { source: label });
}

/** Gives a ZIP's directory, or the format of a file that only has a ZIP inside, or neither. */
function zipIn(label: string, source: ByteSource): { directory?: ZipDirectory | undefined; format?: string } {
  try {
    const directory = within(
      () => ({ source: label }),
      () => readZipDirectory(source),
    );
    const format = directory && formatAround(source, directory);
    return format ? { format } : { directory };
  } catch (error) {
    // Parts of a ZIP inside another format look like a damaged ZIP.
    const format = hasCode(error, 'damaged-archive', 'unsupported-archive') && knownFormatOf(source);
    if (format) return { format };
    throw error;
  }
}
