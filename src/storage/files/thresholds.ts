/**
 * The sizes at which reading and writing switch to another way of working. Unlike `limits`, they refuse nothing. They
 * stand together, and are not constants, so that a test can lower them all and cross each with a small archive.
 */
export const thresholds = {
  /** Changed data beyond this waits in a temporary file. */
  spooledInMemoryBytes: 32 << 20,
  /** The cache of decompressed nested archives, besides those that are in use. */
  inflatedCacheBytes: 32 << 20,
  /** One piece of a copy or comparison. */
  chunkBytes: 256 << 10,
  /** Smaller pieces are joined up to this size before they are written. */
  joinedBytes: 128 << 10,
  /** One system call reads or writes no more than this. */
  systemCallBytes: 1 << 30,
  /** After this much, a write starts a flush to disk and lets signal handlers run. */
  bytesBetweenPauses: 8 << 20,
  /** Entries that are inflated in one call. */
  batchBytes: 512 << 10,
  batchEntries: 1024,
  /** Central headers that are written in one piece. */
  headersInRun: 2048,
  /** After this many searches by name, an archive builds an index. */
  searchesWithoutIndex: 16,
  /** From these on, a size or offset and a count of entries are written in ZIP64 form (APPNOTE 4.4.1.4). */
  zip64Bytes: 0xffffffff,
  zip64Entries: 0xffff,
};
