import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';

/** Few runs need a hash, and loading the module takes several milliseconds. */
function createHash(algorithm: string): Crypto.Hash {
  return (createRequire(import.meta.url)('node:crypto') as typeof Crypto).createHash(algorithm);
}

/** Sixteen hexadecimal digits that tell one content from another. */
export function fingerprintOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

/** Whether `digestsOf` knows an algorithm, by the name that CycloneDX gives it. */
export function canDigest(algorithm: string): boolean {
  return /^(?:MD5|SHA-1|SHA3?-(?:256|384|512))$/.test(algorithm);
}

/** The hash of some content by each algorithm, in hexadecimal. */
export function digestsOf(chunks: Iterable<Buffer>, algorithms: readonly string[]): string[] {
  const hashes = algorithms.map((name) => createHash(name.toLowerCase().replace('sha-', 'sha')));
  for (const chunk of chunks) for (const hash of hashes) hash.update(chunk);
  return hashes.map((hash) => hash.digest('hex'));
}
