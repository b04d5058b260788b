import { Option, type Command } from 'commander';
import { describeCount } from '../../model/limits.js';
import { inspectAndCount, type InspectOptions } from '../../operations/inspect.js';
import { addAnnotationOption, addExample, addGeneralOptions, addSelectionOptions } from '../options/shared-options.js';
import type { ListingOptions, Printer } from '../printers/printer.js';
import { ShortListing } from '../printers/short-listing.js';
import type { Flags, Session } from '../session.js';

type InspectFlags = Flags<InspectOptions> & { summary?: boolean; short?: boolean; full?: boolean };

/** How the annotations are printed: as they are read, or by `finish` once all are known. */
interface Output {
  readonly options: ListingOptions;
  readonly finish?: () => Promise<void>;
}

export function defineInspect(program: Command, session: Session): void {
  const command = program
    .command('inspect')
    .description('list annotations, grouped by class')
    .argument('<input...>', 'class files, folders, archives or mvn:G:A:V');
  const short = new Option('--short', 'one line for each annotation, with simple names');
  addAnnotationOption(command)
    .option('--deep', 'also list annotations that are values of others')
    .option('--meta', 'also annotations whose types are annotated with it, as if it ended in +')
    .option('--defaults', 'fill in the defaults of absent elements')
    .option('--inherited', 'add what classes inherit through @Inherited')
    .option('--expect <count>', 'exit with 1 unless exactly this many are listed', (text) => Number(text.trim() || NaN))
    .option('--summary', 'count by type')
    .addOption(short.conflicts(['summary', 'json', 'quiet']))
    .option('--full', 'do not shorten long values');
  addGeneralOptions(addSelectionOptions(command), { matching: true });
  addExample(
    command,
    'inspect app.jar --own --short',
    "inspect app.jar --annotation '@Route(method = POST)' --json",
    "inspect app.jar -a Route --annotated-with '!Retry' --within '!Deprecated' --expect 0",
  );

  command.action(async (inputs: string[], { summary, short: isShort, full = false, ...flags }: InspectFlags) => {
    const { printer, options } = session.prepare<InspectOptions>(flags);
    const output: Output = summary
      ? typeCounts(printer)
      : isShort
        ? shortListing(session, full)
        : { options: printer.listingOptions(full) };
    const { omits, ...listing } = output.options;
    // A run that fails on its count must still show what it found.
    const { diagnostics, count, inLibraries } = await inspectAndCount(
      inputs,
      { ...options, ...listing },
      omits,
    ).finally(() => output.finish?.());
    if (options.quiet && !summary) await printer.printTotal({ count, noun: 'annotation' });
    await session.report(diagnostics);
    const hasChosenClasses = (options.archive ?? options.in ?? options.on) !== undefined;
    if (inLibraries > 0 && !hasChosenClasses && session.surroundings.stdout.isTTY) {
      const share = `${describeCount(inLibraries)} of these ${describeCount(count)} annotations`;
      const { terminal } = session;
      terminal.printError(
        `${terminal.paintError('cyan', 'hint')}: ${share} are in libraries; --own leaves those out\n`,
      );
    }
  });
}

/** How often each type is used, the most frequent first. */
function typeCounts(printer: Printer): Output {
  const counts = new Map<string, number>();
  return {
    options: {
      onAnnotation: ({ type }) => void counts.set(type, (counts.get(type) ?? 0) + 1),
      omits: ['text', 'values'],
    },
    finish: () => {
      const rows = Array.from(counts, ([type, count]) => ({ type, count }));
      return printer.printTypeCounts(rows.sort((a, b) => b.count - a.count || (a.type < b.type ? -1 : 1)));
    },
  };
}

function shortListing({ terminal }: Session, full: boolean): Output {
  const listing = new ShortListing(!full);
  return {
    options: { onAnnotation: (found) => listing.add(found), omits: ['text', 'values'] },
    finish: () => listing.print(terminal),
  };
}
