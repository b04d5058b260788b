// What every writing command does once it has its rules.
import type { Command } from 'commander';
import { rewrite, type RewriteOptions } from '../index.js';
import { ExitCode } from './exit-code.js';
import type { Flags, Session } from './session.js';

export type WritingFlags = Flags<RewriteOptions> & { exitCode?: boolean };

export async function runRewrite(
  command: Command,
  session: Session,
  input: string | undefined,
  rules: Parameters<typeof rewrite>[1],
  { exitCode, ...flags }: WritingFlags,
): Promise<void> {
  const { printer, options } = session.prepare<RewriteOptions>(flags);
  if (options.output === undefined && options.overlay === undefined && !options.inPlace && !options.dryRun) {
    command.error('error: say where the result goes: --output (-o), --in-place, --overlay or --dry-run');
  }
  if (exitCode && !options.dryRun) command.error('error: --exit-code goes with --dry-run');
  const result = await rewrite(input, rules, options);
  if (exitCode && result.changes.length) session.exitCode = ExitCode.differencesFound;

  const total = (key: 'matched' | 'changed' | 'unchanged'): number =>
    result.rules.reduce((sum, rule) => sum + rule[key], 0);
  await printer.printChanges(result.changes);
  await printer.printRewriteSummary({
    result,
    totals: { matched: total('matched'), changed: total('changed'), unchanged: total('unchanged') },
    isFromRulesFile: typeof rules === 'string',
    isDryRun: options.dryRun === true,
  });
  await session.report(result.diagnostics);
}
