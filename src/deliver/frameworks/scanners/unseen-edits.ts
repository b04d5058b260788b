import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { lastNameOf } from '../../../model/class-model.js';
import { listSome } from '../../../model/suggest.js';
import { touchedTypes, type ChangedClass } from '../changed-classes.js';
import { remark, type Edit, type Remark } from '../framework.js';

/** Whatever reads the input's class files, which an agent or an overlay leaves as they are. */
export interface FileReader {
  readonly reason: string;
  readonly missedTypes: (changed: ChangedClass, declarations: Declarations) => readonly string[];
}

/** One warning for each reader that misses edits. An edit is named only for the first that misses it. */
export function unseenEdits(
  { roots, artifact }: Edit,
  code: 'agent-unseen' | 'overlay-unseen',
  readers: readonly FileReader[],
): Remark[] {
  const classes = roots.flatMap((root) => root.classes).map((changed) => ({ changed, named: new Set<string>() }));
  return readers.flatMap(({ reason, missedTypes }) => {
    const edits = classes.flatMap(({ changed, named }) => {
      const types = new Set(
        missedTypes(changed, artifact.declarationsAt(changed.place)).filter((type) => !named.has(type)),
      );
      for (const type of types) named.add(type);
      return [...types].map((type) => `@${lastNameOf(type)} on ${changed.name}`);
    });
    if (edits.length === 0) return [];

    const message = `the edit to ${listSome([...new Set(edits)], 3)} may have no effect. ${reason}; use --output or --in-place`;
    const covers = classes
      .filter(
        ({ changed, named }) =>
          named.size > 0 && [...touchedTypes(changed.declarations)].every((type) => named.has(type)),
      )
      .map(({ changed }) => changed.name);
    return { ...remark('warning', code, message), covers };
  });
}
