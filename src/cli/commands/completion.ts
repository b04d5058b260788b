import { Argument, type Command } from 'commander';
import { addExample } from '../options/shared-options.js';
import type { Session } from '../session.js';

export function defineCompletion(program: Command, { terminal }: Session): void {
  const command = program
    .command('completion')
    .description('print the script that makes a shell complete commands and options')
    .addArgument(new Argument('<shell>', 'the shell').choices(['bash', 'zsh', 'fish']))
    .action(async (shell: string) => {
      await terminal.print((await import('./completion-script.js')).scriptFor(shell, program));
    });
  addExample(command, 'completion bash > reannotate.bash');

  // The scripts call `reannotate complete -- WORDS` at each press of Tab.
  program
    .command('complete', { hidden: true })
    .argument('[words...]')
    .action(async (words: string[]) => {
      await terminal.print((await import('./completion-script.js')).suggestionsFor(words, program));
    });
}
