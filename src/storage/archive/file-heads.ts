// The first bytes of files that may be too large to read whole.
import { statSync } from 'node:fs';
import { constants, inflateRawSync } from 'node:zlib';
import { FileSource, succeeds } from '../files/byte-source.js';
import { storedData } from '../zip/entry-data.js';
import { Method } from '../zip/format.js';
import type { ZipRecord } from '../zip/records.js';
import { ZipArchive, type Located } from './archive.js';

/** Undefined if there is no such file, or it is shorter or cannot be read. */
export function headOfFile(path: string, length: number): Buffer | undefined {
  let head: Buffer | undefined;
  succeeds(() => {
    if (!statSync(path).isFile()) return;
    const file = new FileSource(path);
    try {
      head = file.read(0, length);
    } finally {
      file.close();
    }
  });
  return head;
}

/** A block of deflated data starts with its code tables, which are shorter than this. */
const enoughToInflate = 1024;

export function headOf({ archive, entry }: Located, length: number): Buffer | undefined {
  if (!(archive instanceof ZipArchive)) return headOfFile(archive.labelOf(entry), length);
  const record = entry as ZipRecord;
  let head: Buffer | undefined;
  succeeds(() => {
    const data = storedData(archive.source, record);
    const start = data.read(0, Math.min(data.size, enoughToInflate));
    head = record.method === Method.stored ? start : inflateRawSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
  });
  return head?.subarray(0, length);
}
