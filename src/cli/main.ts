// Connects the command line to this process. The other files get the streams and the environment as arguments.
import { runCommandLine } from './command-line.js';
import { stopOnSignals } from './signals.js';

export async function main(): Promise<void> {
  stopOnSignals(process);

  const { argv, stdout, stderr, env } = process;
  process.exitCode = await runCommandLine(argv.slice(2), { stdout, stderr, env });
}
