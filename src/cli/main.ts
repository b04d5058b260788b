// Connects the command line to this process. No other file in this folder uses `process`.
import { setFlagsFromString } from 'node:v8';
import { runCommandLine } from './command-line.js';

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function main(): Promise<void> {
  // A run lasts a few seconds. That is too short for the JIT compiler to win back the time that it spends on inlining.
  setFlagsFromString('--no-turbo-inlining');

  // A signal asks the operation to stop, so that it can remove its temporary files. Each handler runs only once, so
  // pressing Ctrl-C again ends the process immediately.
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  for (const signal of stopSignals) process.once(signal, interrupt);

  const { argv, stdout, stderr, env } = process;
  process.exitCode = await runCommandLine(argv.slice(2), { stdout, stderr, env, signal: interruption.signal });

  // Sending the signal again, with no handler, lets the shell see that the process was interrupted.
  for (const signal of stopSignals) process.off(signal, interrupt);
  if (interruption.signal.aborted) process.kill(process.pid, interruption.signal.reason as NodeJS.Signals);
}
