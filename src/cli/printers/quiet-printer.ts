import type { Printer, RewriteSummary } from './printer.js';

/** `--quiet`: has another printer print the summary, and nothing that could hold a value. */
export function quietPrinter(printer: Printer): Printer {
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    listingOptions: () => ({ onAnnotation: () => undefined, omits: ['text', 'values'] }),
    printTypeCounts: (counts) => printer.printTypeCounts(counts),
    printFindings: nothing,
    printInputs: nothing,
    printChanges: nothing,
    printRules: nothing,
    printTotal: (total) => printer.printTotal(total),
    printRewriteSummary: (summary) => printer.printRewriteSummary(withoutTexts(summary)),
  };
}

/** The description of a rule quotes its text, and that of an update can quote a value. */
function withoutTexts({ result, ...rest }: RewriteSummary): RewriteSummary {
  const rules = result.rules.map((rule) => ({ ...rule, description: rule.description.split(' ')[0] ?? '' }));
  return { ...rest, result: { ...result, rules, updates: [] }, isFromRulesFile: false };
}
