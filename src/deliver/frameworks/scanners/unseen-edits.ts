import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { lastNameOf } from '../../../model/class-model.js';
import { listSome } from '../../../model/suggest.js';
import { touchedTypes, type ChangedClass } from '../changed-classes.js';
import { remark, type Edit, type Remark } from '../framework.js';

/** One warning for all the edits that a scanner misses because the input's class files stay as they are. */
export function unseenEdits(
  { roots, artifact }: Edit,
  code: 'agent-unseen' | 'overlay-unseen',
  reason: string,
  missedTypes: (changed: ChangedClass, declarations: Declarations) => readonly string[],
): Remark[] {
  const missed = roots
    .flatMap(({ classes }) => classes)
    .map((changed) => ({ ...changed, types: missedTypes(changed, artifact.declarationsAt(changed.place)) }))
    .filter(({ types }) => types.length > 0);
  if (missed.length === 0) return [];
  const edits = new Set(missed.flatMap(({ name, types }) => types.map((type) => `@${lastNameOf(type)} on ${name}`)));
  const message = `the edit to ${listSome([...edits], 3)} may have no effect. ${reason}; use --output or --in-place`;
  const covers = missed
    .filter(({ declarations, types }) => [...touchedTypes(declarations)].every((type) => types.includes(type)))
    .map(({ name }) => name);
  return [{ ...remark('warning', code, message), covers }];
}
