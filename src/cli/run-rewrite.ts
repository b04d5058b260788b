// What every writing command does once it has its rules.
import type { Command } from 'commander';
import { rewrite, type RewriteOptions, type RewriteResult } from '../index.js';
import { printChanges } from './print-changes.js';
import { ExitCode, type Session } from './session.js';
import { counted, escapeControls } from './terminal.js';

export type WritingFlags = RewriteOptions & { json?: boolean; exitCode?: boolean };

export async function runRewrite(
  command: Command,
  session: Session,
  input: string | undefined,
  rules: Parameters<typeof rewrite>[1],
  { json = false, exitCode, ...options }: WritingFlags,
): Promise<void> {
  if (options.output === undefined && options.overlay === undefined && !options.inPlace && !options.dryRun) {
    command.error('error: say where the result goes: --output (-o), --in-place, --overlay or --dry-run');
  }
  if (exitCode && !options.dryRun) command.error('error: --exit-code goes with --dry-run');
  const { terminal } = session;
  const result = await rewrite(input, rules, { ...options, ...session.control });
  if (exitCode && result.changes.length) session.exitCode = ExitCode.nothingOrSomethingFound;

  await printChanges(result.changes, json, terminal);
  const total = (key: 'matched' | 'changed' | 'unchanged'): number =>
    result.rules.reduce((sum, rule) => sum + rule[key], 0);
  const totals = { matched: total('matched'), changed: total('changed'), unchanged: total('unchanged') };
  if (json) {
    await terminal.printJson({
      summary: true,
      ...totals,
      changedClasses: result.changedClasses,
      written: result.written ?? null,
      rules: result.rules,
    });
  } else {
    const perRule = typeof rules === 'string' ? result.rules : [];
    if (result.changes.length && perRule.length) await terminal.print('\n');
    for (const { rule, description, matched, changed, unchanged } of perRule) {
      await terminal.print(
        `rule ${rule}: ${matched} matched, ${changed} changed, ${unchanged} already as asked  ${terminal.paint('dim', `// ${escapeControls(description)}`)}\n`,
      );
    }
    const classes = result.changedClasses ? ` in ${counted(result.changedClasses, 'class', 'classes')}` : '';
    await terminal.print(
      `${totals.changed} changed${classes}, ${totals.unchanged} already as asked; ${outcomeOf(result, options)}\n`,
    );
  }
  await session.report(result.diagnostics);
}

function outcomeOf({ written }: RewriteResult, { dryRun }: RewriteOptions): string {
  if (written !== undefined) return `wrote ${escapeControls(written)}`;
  return dryRun ? 'dry run, nothing written' : 'nothing to write';
}
