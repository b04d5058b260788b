// `inspect --short`: one line for each annotation, with simple names. The widths are known only after the last one.
import { printAnnotation } from '../../language/syntax/print-annotation.js';
import type { Annotation } from '../../model/annotation.js';
import { lastNameOf } from '../../model/class-model.js';
import { mapValues } from '../../model/nested-annotation.js';
import type { FoundAnnotation } from '../../operations/listing.js';
import type { Terminal } from '../terminal.js';

export class ShortListing {
  private readonly rows: Pick<FoundAnnotation, 'kind' | 'target' | 'text' | 'visible'>[] = [];

  constructor(private readonly shorten: boolean) {}

  add({ kind, target, annotation, visible }: FoundAnnotation): void {
    // A package has no other name than its full one.
    const simple = kind === 'package' ? target : target.replace(/(?<=^|[(@ ])[^\s#(),@/:]*\./g, '');
    this.rows.push({ kind, target: simple, visible, text: printAnnotation(withSimpleNames(annotation), this.shorten) });
  }

  async print(terminal: Terminal): Promise<void> {
    const widthOf = (column: 'kind' | 'target'): number =>
      this.rows.reduce((widest, row) => Math.max(widest, row[column].length), 0);
    const [kinds, targets, { paint }] = [widthOf('kind'), widthOf('target'), terminal];
    for (const { kind, target, text, visible } of this.rows) {
      const columns = [paint('dim', kind.padEnd(kinds)), target.padEnd(targets), paint('cyan', text)];
      if (!visible) columns.push(paint('dim', '// invisible'));
      await terminal.print(`${columns.join('  ')}\n`);
    }
  }
}

function withSimpleNames(annotation: Annotation): Annotation {
  const simple = (type: string): string => lastNameOf(type) || type;
  const { elements } = mapValues(
    annotation,
    (value) => ('type' in value ? { ...value, type: simple(value.type) } : value),
    withSimpleNames,
  );
  return { type: simple(annotation.type), elements };
}
