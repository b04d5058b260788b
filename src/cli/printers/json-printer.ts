import type { Change } from '../../model/change.js';
import type { RuleSet } from '../../model/rule.js';
import type { Finding } from '../../operations/check.js';
import type { Difference } from '../../operations/diff/diff.js';
import { withLiteralBraces } from '../../operations/diff/literal-braces.js';
import type { RulesInput } from '../../operations/list-inputs.js';
import type { FoundAnnotation } from '../../operations/listing.js';
import { escapeControls, type Terminal } from '../terminal.js';
import type { ListingOptions, Printer, RewriteSummary, Total, TypeCount } from './printer.js';

/** Prints JSON Lines: one object on each line, with no value shortened. */
export class JsonPrinter implements Printer {
  constructor(private readonly terminal: Terminal) {}

  listingOptions(): ListingOptions {
    return { onAnnotation: annotationPrinter(this.terminal) };
  }

  async printTypeCounts(counts: readonly TypeCount[]): Promise<void> {
    for (const { type, count } of counts) await this.printLine({ type, count });
  }

  async printFindings(findings: readonly Finding[]): Promise<void> {
    for (const finding of findings) await this.printLine(finding);
  }

  async printInputs(inputs: readonly RulesInput[]): Promise<void> {
    for (const input of inputs) await this.printLine(input);
  }

  async printChanges(changes: readonly Difference[]): Promise<void> {
    for (const change of changes) await this.printLine(changeRecord(change));
  }

  /** Prints a single line, which is a valid rules file in JSON. */
  async printRules(rules: RuleSet): Promise<void> {
    await this.printLine(withLiteralBraces(rules));
  }

  async printTotal({ count }: Total): Promise<void> {
    await this.printLine({ summary: true, count });
  }

  async printRewriteSummary({ result, totals }: RewriteSummary): Promise<void> {
    const { changedClasses, written = null, rules, updates, inputs } = result;
    await this.printLine({
      summary: true,
      ...totals,
      changedClasses,
      written,
      rules,
      ...(updates.length > 0 && { updates }),
      ...(inputs && { inputs: inputs.map(({ input, output = null, changed }) => ({ input, output, changed })) }),
    });
  }

  private printLine(record: object): Promise<void> | undefined {
    return this.terminal.print(`${toJson(record)}\n`);
  }
}

/**
 * A listing can be very long, so the parts of a line that repeat are encoded only once:
 *
 *     {"source":"app.jar!/Foo.class","target":        the start: the same for a whole class
 *     "Foo#run()","kind":"method"                     encoded for each line
 *     ,"type":"java.lang.Deprecated","visible":...}   the end: the same for each use of a marker (no elements)
 */
function annotationPrinter(terminal: Terminal): (found: FoundAnnotation) => Promise<void> | undefined {
  let start = { source: '', json: '' };
  const [hiddenMarkers, visibleMarkers] = [new Map<string, string>(), new Map<string, string>()];
  return ({ source, target, kind, type, visible, text, values, annotation, container, inheritedFrom }) => {
    if (source !== start.source) start = { source, json: `{"source":${toJson(source)},"target":` };
    const isMarker = annotation.elements.length === 0 && container === undefined && inheritedFrom === undefined;
    const ends = isMarker ? (visible ? visibleMarkers : hiddenMarkers) : undefined;
    let end = ends?.get(type);
    if (end === undefined) {
      end = `,${toJson({ type, visible, text, values, container, inheritedFrom }).slice(1)}\n`;
      ends?.set(type, end);
    }
    return terminal.print(`${start.json}${toJson(target)},"kind":"${kind}"${end}`);
  };
}

function changeRecord({ old, new: next, ...rest }: Change): object {
  const change = old && next ? 'changed' : old ? 'removed' : 'added';
  return { change, ...rest, type: (next ?? old)?.annotation.type, old: old?.text ?? null, new: next?.text ?? null };
}

function toJson(value: string | object): string {
  // Printable ASCII with no quote or backslash needs no escaping, and most names are like that.
  const isPlain = typeof value === 'string' && !/[^ !#-[\]-~]/.test(value);
  return isPlain ? `"${value}"` : escapeControls(JSON.stringify(value));
}
