const mebibyte = 1024 * 1024;

/** Each limit is far above real use; docs/reference/archives.md and docs/reference/rules.md state them. */
export const limits = {
  archiveNesting: 8,
  valueNesting: 64,
  classBytes: 64 * mebibyte,
  /** One compressed nested archive, or one central directory: both are held in memory. */
  bufferedBytes: 2047 * mebibyte,
  /** The total uncompressed size of all nested archives of one input, and of the classes in them. */
  nestedBytes: 8192 * mebibyte,
  /** One file of rules, values or Java source. */
  textFileBytes: 4 * mebibyte,
  /** The tokens of one YAML, JSON or Java text. A parser's time and memory follow this count, not the file's size. */
  tokens: 300_000,
  /** What aliases, joined names, variables or a replacement may grow to. */
  expandedCharacters: 16_000_000,
  /** One name or pattern in a selector, which becomes a regular expression. */
  patternCharacters: 4096,
  /** Faults in the syntax and shape of one rules file. Finding the line of each takes a pass over the file. */
  rulesFileFaults: 200,
  /** The entries, types and values of one Jandex index, with those that are shared counted at each use. */
  indexParts: 20_000_000,
  /** One class name in a Jandex index. */
  indexNameCharacters: 2048,
} as const;

export function describeCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function describeBytes(bytes: number): string {
  return bytes >= 1024 * mebibyte && bytes % (1024 * mebibyte) === 0
    ? `${bytes / 1024 / mebibyte} GiB`
    : `${Math.ceil(bytes / mebibyte)} MiB`;
}
