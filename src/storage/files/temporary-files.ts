// Tells the command line when temporary files exist, so that it can delete them if a signal ends the run.

/** Called before the first temporary file is made. Returns the function to call once all of them are gone. */
type TemporaryFileGuard = (removeFiles: () => void) => () => Promise<void>;

/** As a library, we leave signals to the program that calls us. */
let guard: TemporaryFileGuard = () => () => Promise.resolve();

export function setTemporaryFileGuard(next: TemporaryFileGuard): void {
  guard = next;
}

export const guardTemporaryFiles: TemporaryFileGuard = (removeFiles) => guard(removeFiles);
