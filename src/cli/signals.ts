// Removes temporary files on Ctrl-C. A signal handler cannot run while JavaScript is busy, as in a runaway regular
// expression, whereas without one the system ends the process at once. So handlers exist only while such files do.
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { setTemporaryFileGuard } from '../storage/files/temporary-files.js';

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function stopOnSignals(process: NodeJS.Process): void {
  const removals = new Set<() => void>();
  // Process 1, as under Docker, receives only the signals for which it has a handler.
  const alwaysListens = process.pid === 1;

  const listen = (isWanted: boolean): void => {
    for (const signal of stopSignals) {
      if (!isWanted) process.off(signal, stop);
      else if (!process.listeners(signal).includes(stop)) process.on(signal, stop);
    }
  };
  const stop = (signal: NodeJS.Signals): void => {
    try {
      for (const removeFiles of removals) removeFiles();
      // Sending the signal again, with no handler, lets the shell see that the process was interrupted.
      listen(false);
      process.kill(process.pid, signal);
    } finally {
      process.exit(128 + constants.signals[signal]);
    }
  };

  listen(alwaysListens);
  setTemporaryFileGuard((removeFiles) => {
    removals.add(removeFiles);
    listen(true);
    return async () => {
      // Removing the handler would lose a pending signal. The event loop delivers it between these two waits.
      await setImmediate();
      await setImmediate();
      removals.delete(removeFiles);
      listen(alwaysListens || removals.size > 0);
    };
  });
}
