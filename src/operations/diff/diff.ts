import { States } from '../../language/syntax/describe-annotation.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import type { Change } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { listOf } from '../../model/collections.js';
import { fail, type Diagnostic } from '../../model/diagnostic.js';
import { key, type KeysOf } from '../../model/keys.js';
import type { ClasspathOptions } from '../../model/options.js';
import type { RuleSet } from '../../model/rule.js';
import { kindOf } from '../../model/site.js';
import { Job } from '../job.js';
import { assertOptions, classpathKeys, commonKeys } from '../option-keys.js';
import type { CommonOptions, InputSource } from '../options.js';
import { groupBoth, itemsIn, pairClasses, readSide, unequalPairs, type Item, type SideClass } from './pairs.js';

export interface DiffOptions extends CommonOptions, ClasspathOptions {
  /** Also works out the rules that give `before` the annotations of `after`. `classpath` and `modulePath` need it. */
  readonly rules?: boolean | undefined;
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
type NamedItem = Pick<Item, 'annotation' | 'visible'> & Pick<Change, 'target' | 'kind' | 'subject'>;

type ClassItems = SideClass<readonly NamedItem[]>;

const diffKeys: KeysOf<DiffOptions> = { ...commonKeys, ...classpathKeys, rules: key('flag') };

/** Lists the annotations and defaults that differ. Classes are paired by name, so a folder can be compared with a JAR. */
export function diff(before: InputSource, after: InputSource, options: DiffOptions = {}): Promise<DiffResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, diffKeys);
    if (!options.rules && [...listOf(options.classpath), ...listOf(options.modulePath)].length > 0)
      fail('usage', '`diff` compares what is stored, and takes a class path or module path only with --rules');
    const states = new States();
    const [old, next] = [job.openLeniently(before), job.openLeniently(after)];
    const pairs = pairClasses(await readSide(old, job, namedItemsIn), await readSide(next, job, namedItemsIn));
    const changes = pairs.flatMap(([a, b]) => compare(a, b, states));
    const rules = options.rules && (await (await import('./diff-rules.js')).diffRules(old, next, options, job));
    job.refuseWarningsIfStrict();
    return { changes, ...rules, diagnostics: job.notices.all };
  });
}

function namedItemsIn(owner: ClassModel): NamedItem[] {
  return itemsIn(owner).map(({ site, isDefault, annotation, visible }) => {
    // A field's selector ends in `:field` if a method has its name, so a new method would make the field look changed.
    const target = printSelector(site).replace(/:field$/, '');
    return { target, kind: kindOf(site), subject: isDefault ? 'default' : 'annotation', annotation, visible };
  });
}

function compare(a: ClassItems | undefined, b: ClassItems | undefined, states: States): Difference[] {
  const source = (b ?? a)?.place.source ?? '';
  const keyOf = (item: NamedItem): string => [item.target, item.kind, item.subject, item.annotation.type].join(';');
  const pairs = groupBoth(a?.content ?? [], b?.content ?? [], keyOf).flatMap((sides) => unequalPairs(...sides));
  return pairs.flatMap(([x, y]) => {
    const item = y ?? x;
    if (!item) return [];
    const { target, kind, subject } = item;
    const moved = x && y && x.visible !== y.visible && { nowVisible: y.visible };
    return { source, target, kind, subject, ...states.sides(x?.annotation, y?.annotation), ...moved };
  });
}
