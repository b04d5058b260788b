import type { Command } from 'commander';
import { diff, type DiffOptions } from '../index.js';
import { addExample, addGeneralOptions } from './options.js';
import { printChanges } from './print-changes.js';
import { ExitCode, type Session } from './session.js';

export function defineDiff(program: Command, session: Session): void {
  const command = program
    .command('diff')
    .description('list the annotations that were added, removed or changed; exit with 1 if there are any')
    .argument('<before>', 'a class file, folder or archive')
    .argument('<after>', 'another');
  addExample(addGeneralOptions(command, {}), 'diff app.jar patched.jar');

  command.action(
    async (before: string, after: string, { json = false, ...options }: DiffOptions & { json?: boolean }) => {
      const { changes, diagnostics } = await diff(before, after, { ...options, ...session.control });
      if (changes.length) session.exitCode = ExitCode.nothingOrSomethingFound;
      await printChanges(changes, json, session.terminal);
      await session.report(diagnostics);
    },
  );
}
