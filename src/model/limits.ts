const mebibyte = 1024 * 1024;

/** Each is far above real use; docs/archives.md states them. */
export const limits = {
  archiveNesting: 8,
  valueNesting: 64,
  classBytes: 64 * mebibyte,
  /** One compressed nested archive, or one central directory: both are held in memory. */
  bufferedBytes: 2047 * mebibyte,
  /** The total uncompressed size of all nested archives of one input, and of the classes in them. */
  nestedBytes: 8192 * mebibyte,
} as const;

export function describeBytes(bytes: number): string {
  return bytes >= 1024 * mebibyte && bytes % (1024 * mebibyte) === 0
    ? `${bytes / 1024 / mebibyte} GiB`
    : `${Math.ceil(bytes / mebibyte)} MiB`;
}
