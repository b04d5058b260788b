import { States } from '../../language/syntax/describe-annotation.js';
import type { PlacedClass } from '../../loading/class-source.js';
import type { Change } from '../../model/change.js';
import { listOf } from '../../model/collections.js';
import { fail, type Diagnostic } from '../../model/diagnostic.js';
import { key, type KeysOf } from '../../model/keys.js';
import type { ClasspathOptions } from '../../model/options.js';
import type { AnnotationSelection, RuleSet } from '../../model/rule.js';
import { kindOf } from '../../model/site.js';
import type { Archive } from '../../storage/archive/archive.js';
import { InputClasses } from '../input-classes.js';
import { Job } from '../job.js';
import { assertOptions, classpathKeys, commonKeys } from '../option-keys.js';
import type { CommonOptions, InputSource } from '../options.js';
import { annotationSelectionKeys, InputQuestion } from '../question.js';
import {
  comparableSelector,
  groupBoth,
  itemsIn,
  pairClasses,
  readSide,
  unequalPairs,
  type Item,
  type SideClass,
} from './pairs.js';
import { refuseMistakes, selectedDifferences, type ItemAt } from './selected-differences.js';

export interface DiffOptions extends AnnotationSelection, CommonOptions, ClasspathOptions {
  /** Also works out the rules that give `before` the annotations of `after`. */
  readonly rules?: boolean | undefined;
  /** A selector that names nothing in either input is no failure. */
  readonly allowNoMatch?: boolean | undefined;
}

export type Difference = Change;

export interface DiffResult {
  readonly changes: readonly Difference[];
  /** With the option `rules`: the rules as `rewrite` takes them when it is given no variables. */
  readonly rules?: RuleSet;
  /** With the option `rules`: the same rules as the text of a rules file. */
  readonly rulesFile?: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** An item whose site is kept only as text, so that the bytes of its class need not stay in memory. */
type NamedItem = ItemAt & Pick<Item, 'annotation' | 'visible'> & Pick<Change, 'target' | 'kind' | 'subject'>;

type ClassItems = SideClass<readonly NamedItem[]>;

/** One difference. `source` is its class in the second input, or in the first if only that has it. */
type ItemPair = readonly [NamedItem | undefined, NamedItem | undefined, source: string];

const diffKeys: KeysOf<DiffOptions> = {
  ...commonKeys,
  ...classpathKeys,
  ...annotationSelectionKeys,
  rules: key('flag'),
  allowNoMatch: key('flag'),
};

/** Lists the annotations and defaults that differ. Classes are paired by name, so a folder can be compared with a JAR. */
export function diff(before: InputSource, after: InputSource, options: DiffOptions = {}): Promise<DiffResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, diffKeys);
    const isNarrowed = Object.entries(options).some(([name, value]) => value && name in annotationSelectionKeys);
    if (!options.rules && !isNarrowed && [...listOf(options.classpath), ...listOf(options.modulePath)].length > 0)
      fail(
        'usage',
        '`diff` compares what is stored, and takes a class path or module path only with --rules or a selection',
      );
    const [old, next] = [job.openLeniently(before), job.openLeniently(after)];
    // A difference inside a nested annotation is reported as one of its holder, so a nested match selects the holder.
    const ask = (root: Archive): InputQuestion =>
      new InputQuestion(new InputClasses([root], options, job), { ...options, deep: true }, job.notices);
    const questions = isNarrowed ? ([ask(old), ask(next)] as const) : undefined;
    if (questions && !options.allowNoMatch) await refuseMistakes(questions);

    const read = (root: Archive, question: InputQuestion | undefined): Promise<ClassItems[]> =>
      readSide(root, job, namedItemsIn, (archive) => question?.filter.mayConcernArchive(archive) ?? true);
    const classes = pairClasses(await read(old, questions?.[0]), await read(next, questions?.[1]));
    const all = classes.flatMap(([a, b]) => compare(a, b));
    const pairs = questions ? await selectedDifferences(all, questions, job.notices) : all;
    if (questions && pairs.length === 0) job.refuseIncompleteAnswer();
    const states = new States();
    const changes = pairs.flatMap((pair) => describe(pair, states));
    const only = questions && changes;
    const rules = options.rules && (await (await import('./diff-rules.js')).diffRules([old, next], only, options, job));
    job.refuseWarningsIfStrict();
    return { changes, ...rules, diagnostics: job.diagnostics };
  });
}

function namedItemsIn({ model, place }: PlacedClass): NamedItem[] {
  return itemsIn(model).map(({ site, isDefault, annotation, visible }, index) => {
    const subject = isDefault ? 'default' : 'annotation';
    return { place, index, target: comparableSelector(site), kind: kindOf(site), subject, annotation, visible };
  });
}

function compare(a: ClassItems | undefined, b: ClassItems | undefined): ItemPair[] {
  const source = (b ?? a)?.place.source ?? '';
  const keyOf = (item: NamedItem): string => [item.target, item.kind, item.subject, item.annotation.type].join(';');
  const pairs = groupBoth(a?.content ?? [], b?.content ?? [], keyOf).flatMap((sides) => unequalPairs(...sides));
  return pairs.map(([x, y]) => [x, y, source]);
}

function describe([x, y, source]: ItemPair, states: States): Difference[] {
  const item = y ?? x;
  if (!item) return [];
  const { target, kind, subject } = item;
  const moved = x && y && x.visible !== y.visible && { nowVisible: y.visible };
  return [{ source, target, kind, subject, ...states.sides(x?.annotation, y?.annotation), ...moved }];
}
