import { fail } from '../../model/diagnostic.js';

/** Ends the run because the result differs from the plan. `source` names the file or entry of the input. */
export function failCheck(problem: string, source: string | undefined, cause?: unknown): never {
  return fail('internal', `the result failed its check, so nothing was written: ${problem}`, { source }, { cause });
}
