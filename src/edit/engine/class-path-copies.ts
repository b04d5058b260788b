// A subclass in another JAR can have a bridge with a copy of an edited annotation. The class path is never edited.
import type { SourceView } from '../../language/compilers/source-view.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import type { ClassPathSource } from '../../loading/class-source.js';
import { cached } from '../../model/collections.js';
import { listSome } from '../../model/suggest.js';
import { CopySearch } from './copy-search.js';
import type { Run } from './run.js';
import { runRules, type ClassResult } from './run-rules.js';

/** Warns of the copies on the class path that the rules would change if they were in the input. */
export class ClassPathCopies {
  private readonly search: CopySearch;

  constructor(
    private readonly run: Run,
    private readonly classPath: ClassPathSource,
  ) {
    this.search = new CopySearch(classPath);
  }

  follow(source: SourceView, { steps }: ClassResult): void {
    for (const { outcomes } of steps) if (outcomes.length) this.search.wantCopies(source, outcomes, true);
  }

  async report(): Promise<void> {
    const { source, timeline, tally, notices } = this.run;
    const scan = this.search.nextScan();
    if (!scan || tally.failed.size > 0) return;
    const isInInput = (name: string): boolean => source.layout.classesNamed(name).length > 0;
    const staleByArchive = new Map<string, Set<string>>();
    await this.classPath.scan(scan, (model, archive) => {
      // The edited class takes the place of one with the same name on the class path.
      if (isInInput(model.name)) return;
      for (const { outcomes } of runRules(timeline.subjectOf(model, undefined), timeline, {}).steps) {
        for (const { site, original, changed } of outcomes) {
          if (changed && original && isInInput(original.owner.name))
            cached(staleByArchive, archive, () => new Set<string>()).add(printSelector(site));
        }
      }
    });
    for (const [archive, copies] of staleByArchive) {
      const message =
        `the compiler copied annotations of the input to ${listSome([...copies], 3)}, where they stay as they were; ` +
        'make this class path entry one of the inputs, or compile it again against the result';
      notices.warn('split-copies', message, { source: archive });
    }
  }
}
