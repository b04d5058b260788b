import type { RuleSet } from '../../model/rule.js';
import type { Finding } from '../../operations/check.js';
import type { Difference } from '../../operations/diff/diff.js';
import type { RulesInput } from '../../operations/list-inputs.js';
import { counted, escapeControls, type Terminal } from '../terminal.js';
import { printClass } from './print-listing.js';
import type { ListingOptions, Printer, RewriteSummary, Total, TypeCount } from './printer.js';

const subjects = {
  annotation: '',
  default: 'default, ',
  'initial-value': 'initial value, ',
  class: 'generated, ',
  constant: 'string constant, ',
};

/** Prints for people to read, in colour where the terminal has it. */
export class TextPrinter implements Printer {
  constructor(private readonly terminal: Terminal) {}

  listingOptions(full: boolean): ListingOptions {
    const { terminal } = this;
    return {
      onClass: (inspected) => terminal.print(printClass(inspected, terminal.paint)),
      shorten: !full,
      omits: ['values'],
    };
  }

  async printTypeCounts(counts: readonly TypeCount[]): Promise<void> {
    const { terminal } = this;
    const width = counts.reduce((widest, { count }) => Math.max(widest, String(count).length), 0);
    for (const { type, count } of counts) {
      await terminal.print(`${String(count).padStart(width)}  ${terminal.paint('cyan', `@${escapeControls(type)}`)}\n`);
    }
  }

  async printFindings(findings: readonly Finding[]): Promise<void> {
    const { paint } = this.terminal;
    for (const { target, source, code, message } of findings) {
      const heading = `${paint('bold', target)}  ${paint('dim', `// ${escapeControls(source)}`)}`;
      await this.terminal.print(`${heading}\n  ${paint('red', code)}: ${escapeControls(message)}\n`);
    }
  }

  async printInputs(inputs: readonly RulesInput[]): Promise<void> {
    for (const { kind, name } of inputs) await this.terminal.print(`${kind.padEnd(11)} ${escapeControls(name)}\n`);
  }

  async printChanges(changes: readonly Difference[]): Promise<void> {
    const { paint } = this.terminal;
    let heading = '';
    for (const change of changes) {
      const { target, kind, subject, source, old, nowVisible } = change;
      const moved = nowVisible === undefined ? '' : `now ${nowVisible ? 'visible' : 'invisible'}, `;
      const next = `${paint('bold', target)}  ${paint('dim', `// ${subjects[subject] || `${kind}, `}${moved}${escapeControls(source)}`)}\n`;
      let text = next === heading ? '' : (heading = next);
      const [before, after] = aroundDifference(
        old?.text,
        subject === 'class' ? `@interface ${target}` : change.new?.text,
      );
      if (before) text += `${paint('red', `  - ${before}`)}\n`;
      if (after) text += `${paint('green', `  + ${after}`)}\n`;
      await this.terminal.print(text);
    }
  }

  async printRules(_: RuleSet, yaml: string): Promise<void> {
    await this.terminal.print(yaml);
  }

  async printTotal({ count, noun }: Total): Promise<void> {
    await this.terminal.print(`${counted(count, noun)}\n`);
  }

  async printRewriteSummary(summary: RewriteSummary): Promise<void> {
    const { terminal } = this;
    const { result, totals } = summary;
    for (const { source, description } of result.updates) {
      await terminal.print(
        `${terminal.paint('bold', escapeControls(source))}  ${terminal.paint('dim', '// index')}\n  ~ ${escapeControls(description)}\n`,
      );
    }
    const listedRules = summary.isFromRulesFile ? result.rules : [];
    if (result.changes.length && listedRules.length) await terminal.print('\n');
    for (const { rule, description, matched, changed, unchanged } of listedRules) {
      const counts = `${matched} matched, ${changed} changed, ${unchanged} already as asked`;
      await terminal.print(`rule ${rule}: ${counts}  ${terminal.paint('dim', `// ${escapeControls(description)}`)}\n`);
    }
    const classes = result.changedClasses ? ` in ${counted(result.changedClasses, 'class', 'classes')}` : '';
    const changedInputs = result.inputs?.filter(({ changed }) => changed).length;
    const inputs = changedInputs ? ` of ${counted(changedInputs, 'input')}` : '';
    await terminal.print(
      `${totals.changed} changed${classes}${inputs}, ${totals.unchanged} already as asked; ${whatWasWritten(summary)}\n`,
    );
  }
}

function whatWasWritten({ result: { written }, isDryRun }: RewriteSummary): string {
  if (written !== undefined) return `wrote ${escapeControls(written)}`;
  return isDryRun ? 'dry run, nothing written' : 'nothing to write';
}

const [longestShared, context] = [300, 60];

/** Shortens a long start or end that the old and the new text have in common, so that the change stands out. */
function aroundDifference(old: string | undefined, next: string | undefined): (string | undefined)[] {
  if (!old || !next) return [old, next];
  const shortest = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === next[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return [old, next].map((text) => {
    const start =
      head > longestShared ? `${text.slice(0, context)} … ${text.slice(head - context, head)}` : text.slice(0, head);
    return start + (tail > longestShared ? `${text.slice(head, context - tail)} …` : text.slice(head));
  });
}
