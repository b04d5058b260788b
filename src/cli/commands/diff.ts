import { Option, type Command } from 'commander';
import { diff, type DiffOptions } from '../../operations/diff/diff.js';
import { ExitCode } from '../exit-code.js';
import { addAnnotationOption, addExample, addGeneralOptions, addSelectionOptions } from '../options/shared-options.js';
import type { Flags, Session } from '../session.js';

export function defineDiff(program: Command, session: Session): void {
  const command = program
    .command('diff')
    .description('list the annotations that were added, removed or changed; exit with 1 if there are any')
    .argument('<before>', 'a class file, folder, archive or mvn:G:A:V')
    .argument('<after>', 'another')
    .addOption(
      new Option('--rules', 'print the rules file that gives <before> the annotations of <after>').conflicts('quiet'),
    );
  addGeneralOptions(addSelectionOptions(addAnnotationOption(command)), { matching: true });
  addExample(
    command,
    'diff app.jar patched.jar',
    'diff app.jar patched.jar --own -a Something',
    'diff app.jar patched.jar --rules > changes.yaml',
  );

  command.action(async (before: string, after: string, flags: Flags<DiffOptions>) => {
    const { printer, options } = session.prepare(flags);
    const { changes, rules, rulesFile = '', diagnostics } = await diff(before, after, options);
    if (changes.length) session.exitCode = ExitCode.differencesFound;
    await (rules ? printer.printRules(rules, rulesFile) : printer.printChanges(changes));
    if (options.quiet) await printer.printTotal({ count: changes.length, noun: 'difference' });
    await session.report(diagnostics);
  });
}
