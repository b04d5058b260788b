import type { Command } from 'commander';
import { check, type CheckOptions } from '../index.js';
import { addExample, addGeneralOptions } from './options.js';
import { ExitCode, type Session } from './session.js';
import { counted, escapeControls } from './terminal.js';

export function defineCheck(program: Command, session: Session): void {
  const command = program
    .command('check')
    .description('check stored annotations against their declarations; exit with 1 on a finding')
    .argument('<input...>', 'class files, folders or archives');
  addExample(addGeneralOptions(command, { classpath: true }), 'check app.jar');

  command.action(async (inputs: string[], { json, ...options }: CheckOptions & { json?: boolean }) => {
    const { terminal } = session;
    const { paint } = terminal;
    const { findings, missingTypes, diagnostics } = await check(inputs, { ...options, ...session.control });
    if (findings.length) session.exitCode = ExitCode.nothingOrSomethingFound;
    for (const finding of findings) {
      const { target, source, code, message } = finding;
      const text = `${paint('bold', target)}  ${paint('dim', `// ${escapeControls(source)}`)}\n  ${paint('red', code)}: ${escapeControls(message)}\n`;
      await (json ? terminal.printJson(finding) : terminal.print(text));
    }
    await session.report(diagnostics);
    if (missingTypes.length === 0) return;
    const heading = `${counted(missingTypes.length, 'type')} not found, so what uses them is not checked; pass --classpath:`;
    const list = missingTypes.map((type) => `  ${escapeControls(type)}\n`).join('');
    terminal.printError(`${terminal.paintError('cyan', 'note[unverified]')}: ${heading}\n${list}`);
  });
}
