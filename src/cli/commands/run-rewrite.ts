// What every writing command does once it has its rules.
import type { Command } from 'commander';
import { flagOf } from '../../model/keys.js';
import { destinationKeys } from '../../operations/catalogue.js';
import { rewriteUntyped, type RewriteOptions, type RewriteResult } from '../../operations/rewrite.js';
import { ExitCode } from '../exit-code.js';
import { notesOnArguments } from '../options/argument-notes.js';
import type { Flags, Session } from '../session.js';

export type WritingFlags = Flags<RewriteOptions> & { exitCode?: boolean };

export async function runRewrite(
  command: Command,
  session: Session,
  input: string | undefined,
  rules: string | object,
  { exitCode, ...flags }: WritingFlags,
): Promise<void> {
  const { printer, options } = session.prepare<RewriteOptions>(flags);
  const destinations = Object.keys(destinationKeys);
  if (!options.dryRun && !destinations.some((name) => name in options)) {
    const choices = destinations.map((name) => (name === 'output' ? '--output (-o)' : flagOf(name)));
    command.error(`error: say where the result goes: ${choices.join(', ')} or --dry-run`);
  }
  for (const [name, path] of Object.entries(options)) {
    if (path === '-' && destinations.includes(name))
      command.error(`error: ${flagOf(name)} cannot write to standard output; give a path, or ./- for a file named -`);
  }
  if (exitCode && !options.dryRun) command.error('error: --exit-code goes with --dry-run');
  const isFromRulesFile = typeof rules === 'string';
  const typed: unknown[] = [
    ...(isFromRulesFile ? [] : Object.values(rules as Record<string, unknown>)),
    ...Object.values(options.variables ?? {}),
  ];
  const texts = typed.flat().filter((each) => typeof each === 'string');
  await session.report(
    notesOnArguments(texts, isFromRulesFile || options.template === true || options.defer !== undefined),
  );
  // The changes are printed before any file is replaced, so that nothing is written if printing them fails.
  session.outlivesReader = true;
  let unprinted: RewriteResult['changes'] | undefined;
  const result = await rewriteUntyped(input, rules, options, async (changes) => {
    await printer.printChanges(changes);
    await session.terminal.probe();
    unprinted = [];
  });
  session.hasWritten = result.written !== undefined;
  if (exitCode && result.changes.length) session.exitCode = ExitCode.differencesFound;

  const total = (key: 'matched' | 'changed' | 'unchanged'): number =>
    result.rules.reduce((sum, rule) => sum + rule[key], 0);
  await printer.printChanges(unprinted ?? result.changes);
  await printer.printRewriteSummary({
    result,
    totals: { matched: total('matched'), changed: total('changed'), unchanged: total('unchanged') },
    isFromRulesFile,
    isDryRun: options.dryRun === true,
  });
  await session.report(result.diagnostics);
}
