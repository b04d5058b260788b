/**
 * The sizes at which reading and writing switch to another way of working. Unlike `limits`, they refuse no input. They
 * can be changed, so that a test can lower them all and reach every such switch with a small archive.
 */
export const thresholds = {
  /** Changed data beyond this waits in a temporary file. */
  spooledInMemoryBytes: 32 << 20,
  /** The cache of decompressed nested archives, besides those that are in use. */
  inflatedCacheBytes: 32 << 20,
  /** Files are copied and compared in chunks of this size. */
  chunkBytes: 256 << 10,
  /** Smaller chunks are joined up to this size before they are written, also by the spool. */
  joinedBytes: 128 << 10,
  /** One system call reads or writes no more than this. */
  systemCallBytes: 1 << 30,
  /** After this many bytes, a write starts a flush to disk and lets signal handlers run. */
  bytesBetweenPauses: 8 << 20,
  /** A check lets signal handlers and timers run after this many changed entries. */
  entriesBetweenPauses: 512,
  /** A scan does so after this many names. */
  namesBetweenPauses: 50_000,
  /** The most bytes and the most entries that are inflated in one call. */
  batchBytes: 512 << 10,
  batchEntries: 1024,
  /** The most central headers that are written or compared in one chunk. */
  headersInRun: 2048,
  /** After this many searches by name, an archive builds an index. */
  searchesWithoutIndex: 16,
  /** A size, offset or number of entries that reaches these values is written in ZIP64 form (APPNOTE 4.4.1.4). */
  zip64Bytes: 0xffffffff,
  zip64Entries: 0xffff,
};
