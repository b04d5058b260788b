// The public types that the operations share. They have a file of their own, so that users need no types of Node.
import type { OneOrMore } from '../model/rule.js';

/** The path of a class file, folder or archive, or the bytes of a class file or archive. */
export type InputSource = string | Uint8Array;

export interface Progress {
  readonly phase: 'reading' | 'writing';
  /** Classes while reading, bytes while writing. */
  readonly done: number;
  /** Absent where it is not known in advance. */
  readonly total?: number | undefined;
}

export interface CommonOptions {
  /** Whether archives inside an input are part of it. They are unless this is `false`. */
  readonly nested?: boolean | undefined;
  /** Makes a warning a failure. */
  readonly strict?: boolean | undefined;
  /** The codes of warnings that `strict` lets pass. */
  readonly allow?: OneOrMore<string> | undefined;
  /** Keeps values, and the lines of text that may hold them, out of the diagnostics. */
  readonly quiet?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}
