import type { StaleForm } from '../../language/compilers/compiler.js';
import { compilersOf } from '../../language/compilers/compilers.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassLayout, PlacedClass } from '../../loading/class-source.js';
import { addTo, groupBy } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import { listSome } from '../../model/suggest.js';
import type { ClassResult } from './run-rules.js';

/** What the user should know of edited classes besides the edits. Each archive gets one warning of a kind. */
export class SideEffects {
  private readonly raised = new Map<number, string[]>();
  private readonly stale: (StaleForm & { readonly archive: number; readonly className: string })[] = [];

  constructor(private readonly layout: ClassLayout) {}

  consider({ model: before, place }: PlacedClass, { model, steps }: ClassResult, declarations: Declarations): void {
    if (model.majorVersion !== before.majorVersion) addTo(this.raised, place.archive, before.name);
    const edits = steps
      .flatMap(({ outcomes }) => outcomes)
      .filter(({ changed, subject }) => changed && subject !== 'initial-value');
    for (const compiler of edits.length ? compilersOf(before) : []) {
      const form = compiler.staleCopy?.(before, edits, declarations);
      if (form) this.addStale({ model: before, place }, form);
    }
  }

  addStale({ model, place }: PlacedClass, form: StaleForm): void {
    this.stale.push({ ...form, archive: place.archive, className: model.name });
  }

  report(notices: Notices): void {
    for (const [form, ...others] of groupBy(this.stale, ({ archive, message }) => `${archive} ${message}`).values()) {
      if (!form) continue;
      const names = listSome([...new Set([form, ...others].map(({ className }) => className))], 3);
      const effect = form.severity === 'warning' ? 'may have no effect' : 'works at run time';
      const message = `the edit to ${names} ${effect}: ${form.message}`;
      notices.add({
        severity: form.severity,
        code: 'stale-index',
        message,
        source: this.layout.labelOf(form.archive),
      });
    }
    for (const [archive, names] of this.raised) {
      const message = `raised ${listSome(names, 3)} to class file version 49 (Java 5), below which the JVM ignores annotations`;
      notices.warn('class-version-raised', message, { source: this.layout.labelOf(archive) });
    }
  }
}
