import type { Command } from 'commander';
import { listSome } from '../../model/suggest.js';
import { check, type CheckOptions } from '../../operations/check.js';
import { ExitCode } from '../exit-code.js';
import { addExample, addGeneralOptions } from '../options/shared-options.js';
import type { Flags, Session } from '../session.js';
import { counted, escapeControls } from '../terminal.js';

const mostNamed = 3;

export function defineCheck(program: Command, session: Session): void {
  const command = program
    .command('check')
    .description('check stored annotations against their declarations; exit with 1 on a finding')
    .argument('<input...>', 'class files, folders, archives or mvn:G:A:V')
    .option('--list-missing', 'list all the types that were not found');
  addExample(addGeneralOptions(command), 'check app.jar');

  command.action(
    async (inputs: string[], { listMissing, ...flags }: Flags<CheckOptions> & { listMissing?: boolean }) => {
      const { terminal } = session;
      const { printer, options } = session.prepare(flags);
      const { findings, missingTypes, diagnostics } = await check(inputs, options);
      if (findings.length) session.exitCode = ExitCode.problemsFound;
      await printer.printFindings(findings);
      if (options.quiet) await printer.printTotal({ count: findings.length, noun: 'finding' });
      await session.report(diagnostics);
      if (missingTypes.length === 0) return;
      const heading = `${counted(missingTypes.length, 'type')} not found, so what uses them is not checked; pass --classpath`;
      const shown = missingTypes.map(escapeControls);
      const isShort = shown.length <= mostNamed;
      const rest = listMissing
        ? `:\n${shown.map((type) => `  ${type}\n`).join('')}`
        : `: ${listSome(shown, mostNamed)}${isShort ? '' : '; --list-missing lists them'}\n`;
      terminal.printError(`${terminal.paintError('cyan', 'note[unverified]')}: ${heading}${rest}`);
    },
  );
}
