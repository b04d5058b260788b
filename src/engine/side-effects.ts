import { compilersOf } from '../compilers/compilers.js';
import { addTo, cached } from '../model/collections.js';
import type { Notices } from '../model/diagnostic.js';
import { listSome } from '../model/suggest.js';
import type { ClassLayout, PlacedClass } from '../resolve/class-source.js';
import type { ClassResult } from './run-rules.js';

/** What the user should know of edited classes besides the edits. Each archive gets one warning of a kind. */
export class SideEffects {
  private readonly raised = new Map<number, string[]>();
  private readonly staleByCure = new Map<string, Map<number, string[]>>();

  constructor(private readonly layout: ClassLayout) {}

  consider({ model: before, place }: PlacedClass, { model, steps }: ClassResult): void {
    if (model.majorVersion !== before.majorVersion) addTo(this.raised, place.container, before.name);
    const edits = steps
      .flatMap(({ outcomes }) => outcomes)
      .filter(({ changed, subject }) => changed && subject !== 'initial-value');
    for (const compiler of edits.length ? compilersOf(before) : []) {
      const cure = compiler.staleCopy?.(before, edits);
      if (cure)
        addTo(
          cached(this.staleByCure, cure, () => new Map<number, string[]>()),
          place.container,
          before.name,
        );
    }
  }

  report(notices: Notices): void {
    for (const [cure, byContainer] of this.staleByCure) {
      for (const [container, names] of byContainer) {
        const message = `the edit to ${listSome([...new Set(names)], 3)} may have no effect: ${cure}`;
        notices.warn('stale-index', message, { source: this.layout.labelOf(container) });
      }
    }
    for (const [container, names] of this.raised) {
      const message = `raised ${listSome(names, 3)} to class file version 49 (Java 5), below which the JVM ignores annotations`;
      notices.warn('class-version-raised', message, { source: this.layout.labelOf(container) });
    }
  }
}
