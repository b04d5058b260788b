import type { ClassFile } from '../classfile/read-class.js';
import type { ClassLookup } from '../loading/class-lookup.js';
import type { ClassFilter, ClassPathSource } from '../loading/class-source.js';
import { Places } from '../loading/places.js';
import type { ClassModel } from '../model/class-model.js';
import { once } from '../model/collections.js';
import { hasCode, Notices, ReannotateError } from '../model/diagnostic.js';
import type { Archive, Located } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import type { Job } from './job.js';
import { scanClasses } from './scan-classes.js';

/** Searches the class path. It passes over what it cannot read, which stops a run only if a declaration is needed. */
export class ClassPathClasses implements ClassPathSource {
  private readonly roots = once((): readonly Archive[] => {
    try {
      return this.lookup.classPath.archives();
    } catch (error) {
      throwUnlessUnreadable(error);
      return [];
    }
  });

  constructor(
    private readonly lookup: ClassLookup,
    private readonly job: Job,
  ) {}

  hasFileEndingIn(suffix: string): boolean {
    return new Places([...this.lookup.places.roots, ...this.roots()]).hasFileEndingIn(suffix);
  }

  async scan(filter: ClassFilter, visit: (model: ClassModel, archive: string) => void): Promise<void> {
    // A build tool puts the libraries of a Boot JAR on the class path too, and there is no need to read them twice.
    const inInput = new Set(
      this.lookup.places.archives.flatMap((archive) =>
        Array.from({ length: archive.count }, (_, index) => archive.nameAt(index)),
      ),
    );
    const scan = {
      ...filter,
      wantsPath: (path: string, archive: number, entry: Entry): boolean =>
        !inInput.has(entry.name) && (filter.wantsPath?.(path, archive, entry) ?? true),
      visit: ({ archive }: Located, { model }: ClassFile): void => visit(model, archive.label),
    };
    const silent = { notices: new Notices(), checkpoint: (): void => this.job.checkpoint() };
    for (const root of this.roots()) {
      const batches = scanClasses(root, new Places([root]), silent, scan);
      try {
        while (!(await batches.next()).done);
      } catch (error) {
        throwUnlessUnreadable(error);
      }
    }
  }
}

function throwUnlessUnreadable(error: unknown): void {
  if (!(error instanceof ReannotateError) || hasCode(error, 'aborted', 'internal')) throw error;
}
