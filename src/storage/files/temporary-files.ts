// Tells the owner of the process when temporary files exist, so that it can remove them if a signal ends the run.

/** Called before the first file is made. Gives the function to call once they are all gone. */
type TemporaryFileGuard = (removeFiles: () => void) => () => Promise<void>;

/** As a library, we leave signals to the program that calls us. */
let guard: TemporaryFileGuard = () => () => Promise.resolve();

export function setTemporaryFileGuard(next: TemporaryFileGuard): void {
  guard = next;
}

export const guardTemporaryFiles: TemporaryFileGuard = (removeFiles) => guard(removeFiles);
