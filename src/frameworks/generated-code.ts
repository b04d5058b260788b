import type { Entry } from '../archive/container.js';
import { entryNameOf } from '../model/class-model.js';
import { stale, type Edit, type StaleCopy } from './framework.js';

/**
 * The classes that a build step generated code for. `pattern` matches the entry of such code; its two groups are the
 * folder and the simple name of the top-level class that it is for. `mark` is text that all those entries have.
 */
export function staleGeneratedCode({ roots }: Edit, mark: string, pattern: RegExp, cure: string): StaleCopy[] {
  return roots.flatMap(({ container, prefix, classes }) => {
    const generatedFor = new Map<string, Entry>();
    for (const entry of container.entries) {
      const [, folder = '', simpleName] = (entry.name.includes(mark) && pattern.exec(entry.name)) || [];
      if (simpleName) generatedFor.set(`${folder}${simpleName}.class`, entry);
    }
    return classes.flatMap((changed) => {
      const entry = generatedFor.get(prefix + entryNameOf(changed.name.replace(/\$.*/, '')));
      return entry ? stale({ container, entry }, [changed], cure) : [];
    });
  });
}
