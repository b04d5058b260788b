import { fail } from '../../model/diagnostic.js';

/** Ends the run because its result is not what was planned. `source` is the input's file or entry concerned. */
export function failCheck(problem: string, source: string | undefined, cause?: unknown): never {
  return fail('internal', `the result failed its check, so nothing was written: ${problem}`, { source }, { cause });
}
