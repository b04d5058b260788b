// Checks that the changes which we report for a class agree with the annotations that the plan stores in the class.
//
// The report has a change for each rule and each annotation of the source. The class has only the final state, with the
// compiler's copies and the containers of repeatable annotations. To compare them, we count facts in both. A fact is an
// annotation's type with its plain values, which are those that are not annotations. A nested annotation is a fact of
// its own.
import { metadataType } from '../../language/compilers/kotlin/metadata/header.js';
import { printValue } from '../../language/syntax/print-annotation.js';
import { itemsOf, sameAnnotation, type Annotation, type Element } from '../../model/annotation.js';
import type { Change } from '../../model/change.js';
import { cached } from '../../model/collections.js';
import { withNested } from '../../model/nested-annotation.js';
import type { EditedClass, EditedDeclaration } from '../../model/plan.js';
import { failCheck } from './mismatch.js';

export type StoredEdit = Pick<EditedClass, 'name' | 'declarations'>;

interface Fact {
  readonly type: string;
  /** Equal facts have equal keys. Without plain values, the key is the type. */
  readonly key: string;
  /** Whether the element `value` is an array of annotations, as in the container of a repeatable annotation. */
  readonly mayBeContainer: boolean;
}

interface Counts {
  readonly type: string;
  /** How many more times the class stores the fact after the edit than before. */
  stored: number;
  /** How often the report adds the fact, and how often it removes the fact. */
  added: number;
  removed: number;
}

const mostRecent = 4;

export class ReportCheck {
  /** Caches the facts of the last few annotations of each type, because a large edit repeats the same change often. */
  private readonly recent = new Map<string, { annotation: Annotation; facts: Fact[] }[]>();

  /** `edits` has more than one class where a ZIP stores one name twice, or a compiler adds a class for the edit. */
  check(source: string, changes: readonly Change[], edits: readonly StoredEdit[]): void {
    const wrong = this.countFacts(changes, edits).find((counts) => !agree(counts));
    if (wrong) failCheck(`the report and the class disagree on @${wrong.type}`, source);

    const declarations = edits.flatMap((edit) => edit.declarations);
    const unmoved = changes.some(({ nowVisible }) => nowVisible !== undefined) && unmovedType(changes, declarations);
    if (unmoved) failCheck(`the report and the class disagree on whether @${unmoved} is visible`, source);

    const fields = new Set(changes.filter(({ subject }) => subject === 'initial-value').map(({ target }) => target));
    if (fields.size > declarations.filter(({ initialValue }) => initialValue).length)
      failCheck('the report has an initial value that the class lacks', source);
  }

  private factsOf(annotation: Annotation): Fact[] {
    const recent = cached(this.recent, annotation.type, () => []);
    const known = recent.find((each) => sameAnnotation(each.annotation, annotation));
    if (known) return known.facts;
    const facts = withNested(annotation).map(factOf);
    if (recent.unshift({ annotation, facts }) > mostRecent) recent.pop();
    return facts;
  }

  private countFacts(changes: readonly Change[], edits: readonly StoredEdit[]): Counts[] {
    const byKey = new Map<string, Counts>();
    const containers = new Set<string>();
    const count = (annotation: Annotation, column: Exclude<keyof Counts, 'type'>, amount: number): void => {
      // We update `@kotlin.Metadata` to match an edit, but do not report that.
      if (annotation.type === metadataType) return;
      for (const { type, key, mayBeContainer } of this.factsOf(annotation)) {
        cached(byKey, key, () => ({ type, stored: 0, added: 0, removed: 0 }))[column] += amount;
        if (mayBeContainer) containers.add(type);
      }
    };
    for (const change of changes) {
      if (change.subject === 'initial-value' || change.subject === 'constant') continue;
      if (change.old) count(change.old.annotation, 'removed', 1);
      if (change.new) count(change.new.annotation, 'added', 1);
    }
    for (const { name: type, declarations } of edits) {
      for (const { member, annotations, defaultValue } of declarations) {
        for (const [side, other, amount] of sides) {
          for (const stored of annotations?.[side] ?? [])
            if (!annotations?.[other].includes(stored)) count(stored.annotation, 'stored', amount);
          const value = defaultValue?.[side];
          if (value) count({ type, elements: [{ name: member?.name ?? '', value }] }, 'stored', amount);
        }
      }
    }
    // A container is added and removed with its repeated annotations, and the report does not list it.
    for (const type of containers) byKey.delete(type);
    return [...byKey.values()];
  }
}

const sides = [
  ['before', 'after', -1],
  ['after', 'before', 1],
] as const;

/** One reported change can stand for several stored copies, so any count fits a fact that is both added and removed. */
function agree({ stored, added, removed }: Counts): boolean {
  if (added > 0) return removed > 0 || stored >= added;
  return removed > 0 ? stored <= -removed : stored === 0;
}

function factOf({ type, elements }: Annotation): Fact {
  // An empty array is not plain, because it may be an array of annotations from which all were removed.
  const isPlain = ({ value }: Element): boolean => itemsOf(value).some(({ kind }) => kind !== 'annotation');
  const values = elements.filter(isPlain).map(({ name, value }) => `;${name}=${printValue(value)}`);
  const mayBeContainer = elements.some(
    (each) => each.name === 'value' && each.value.kind === 'array' && !isPlain(each),
  );
  return { type, key: type + values.sort().join(''), mayBeContainer };
}

/** Finds a type whose visibility the report changes, though the class never stores it with the new visibility. */
function unmovedType(changes: readonly Change[], declarations: readonly EditedDeclaration[]): string | undefined {
  const typesIn = (annotation: Annotation | undefined): string[] =>
    annotation ? withNested(annotation).map(({ type }) => type) : [];
  const moves = changes.flatMap(({ old, new: next, nowVisible }) =>
    [...typesIn(old?.annotation), ...typesIn(next?.annotation)].map((type) => ({ type, nowVisible })),
  );
  const stored = declarations.flatMap(({ annotations }) => annotations?.after ?? []);
  for (const { new: next, nowVisible } of changes) {
    const type = next?.annotation.type;
    if (type === undefined || nowVisible === undefined) continue;
    if (moves.some((move) => move.type === type && move.nowVisible !== nowVisible)) continue;
    if (!stored.some(({ annotation, visible }) => visible === nowVisible && typesIn(annotation).includes(type)))
      return type;
  }
  return undefined;
}
