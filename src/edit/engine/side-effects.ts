import type { StaleForm } from '../../language/compilers/compiler.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassLayout } from '../../loading/class-source.js';
import { addTo, groupBy } from '../../model/collections.js';
import type { Notices } from '../../model/diagnostic.js';
import type { Place } from '../../model/place.js';
import { listSome } from '../../model/suggest.js';
import type { ClassResult } from './run-rules.js';

/** Collects warnings of stale compiler metadata and raised class file versions. An archive gets one of each kind. */
export class SideEffects {
  private readonly raised = new Map<number, string[]>();
  private readonly stale: (StaleForm & { readonly archive: number; readonly className: string })[] = [];

  constructor(private readonly layout: ClassLayout) {}

  consider(source: SourceView, place: Place, { model, steps }: ClassResult, declarations: Declarations): void {
    const before = source.model;
    if (model.majorVersion !== before.majorVersion) addTo(this.raised, place.archive, before.name);
    const editsAnnotations = steps.some(({ outcomes }) =>
      outcomes.some(({ changed, subject }) => changed && subject !== 'initial-value'),
    );
    for (const { description } of editsAnnotations ? source.compilers() : []) {
      if (description && 'stale' in description)
        this.addStale(before.name, place, description.stale(before, declarations));
    }
  }

  addStale(className: string, { archive }: Place, form: StaleForm): void {
    this.stale.push({ ...form, archive, className });
  }

  report(notices: Notices): void {
    for (const [form, ...others] of groupBy(this.stale, ({ archive, message }) => `${archive} ${message}`).values()) {
      if (!form) continue;
      const names = listSome([...new Set([form, ...others].map(({ className }) => className))], 3);
      const effect = form.severity === 'warning' ? 'may have no effect' : 'works at run time';
      const message = `the edit to ${names} ${effect}: ${form.message}`;
      notices.add({ severity: form.severity, code: 'stale-index', message, source: this.layout.labelOf(form.archive) });
    }
    for (const [archive, names] of this.raised) {
      const message = `raised ${listSome(names, 3)} to class file version 49 (Java 5), below which the JVM ignores annotations`;
      notices.warn('class-version-raised', message, { source: this.layout.labelOf(archive) });
    }
  }
}
