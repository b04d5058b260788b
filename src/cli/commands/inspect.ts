import type { Command } from 'commander';
import { inspect, type InspectOptions, type InspectResult } from '../../operations/inspect.js';
import { addExample, addGeneralOptions, addSelectionOptions, repeatable } from '../options/shared-options.js';
import type { Printer } from '../printers/printer.js';
import type { Flags, Session } from '../session.js';

type InspectFlags = Flags<InspectOptions> & { summary?: boolean; full?: boolean };

export function defineInspect(program: Command, session: Session): void {
  const command = program
    .command('inspect')
    .description('list annotations, grouped by class')
    .argument('<input...>', 'class files, folders, archives or mvn:G:A:V')
    .option(
      '-a, --annotation <annotation>',
      "only this type, pattern or value: Column, 'com.acme.*', '@Size(max = 5)'",
      repeatable,
    )
    .option('--deep', 'also list annotations that are values of others')
    .option('--meta', 'also annotations whose types are annotated with it')
    .option('--defaults', 'fill in the defaults of absent elements')
    .option('--inherited', 'add what classes inherit through @Inherited')
    .option('--summary', 'count by type')
    .option('--full', 'do not shorten long values');
  addGeneralOptions(addSelectionOptions(command), { matching: true });
  addExample(command, 'inspect app.jar --in Foobar', "inspect app.jar --annotation '@Route(method = POST)' --json");

  command.action(async (inputs: string[], { summary, full = false, ...flags }: InspectFlags) => {
    const { printer, options } = session.prepare<InspectOptions>(flags);
    const { diagnostics } = summary
      ? await summarise(inputs, options, printer)
      : await inspect(inputs, { ...options, ...printer.listingOptions(full) });
    await session.report(diagnostics);
  });
}

/** Prints how often each type is used, the most frequent first. */
async function summarise(inputs: string[], options: InspectOptions, printer: Printer): Promise<InspectResult> {
  const counts = new Map<string, number>();
  const result = await inspect(inputs, {
    ...options,
    onAnnotation: ({ type }) => void counts.set(type, (counts.get(type) ?? 0) + 1),
  });
  const rows = Array.from(counts, ([type, count]) => ({ type, count }));
  await printer.printTypeCounts(rows.sort((a, b) => b.count - a.count || (a.type < b.type ? -1 : 1)));
  return result;
}
