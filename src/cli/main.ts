// Connects the command line to this process. No other file in this folder uses `process`.
import { setFlagsFromString } from 'node:v8';
import { runCommandLine } from './command-line.js';
import { stopOnSignals } from './signals.js';

export async function main(): Promise<void> {
  // A run lasts a few seconds. That is too short for the JIT compiler to win back the time that it spends on inlining.
  setFlagsFromString('--no-turbo-inlining');

  stopOnSignals(process);

  const { argv, stdout, stderr, env } = process;
  process.exitCode = await runCommandLine(argv.slice(2), { stdout, stderr, env });
}
