import { createHash } from 'node:crypto';

/** Sixteen hexadecimal digits that tell one content from another. */
export function fingerprintOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}
