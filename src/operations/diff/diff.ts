import { States } from '../../language/syntax/describe-annotation.js';
import { printSelector } from '../../language/syntax/print-selector.js';
import { sameAnnotation, type Annotation } from '../../model/annotation.js';
import type { Change } from '../../model/change.js';
import type { ClassModel } from '../../model/class-model.js';
import { groupBy, listOf } from '../../model/collections.js';
import { fail, type Diagnostic } from '../../model/diagnostic.js';
import { key, type KeysOf } from '../../model/keys.js';
import type { ClasspathOptions } from '../../model/options.js';
import type { RuleSet } from '../../model/rule.js';
import { kindOf, storedAnnotations, type Site, type TargetKind } from '../../model/site.js';
import { Job } from '../job.js';
import { assertOptions, classpathKeys, commonKeys } from '../option-keys.js';
import type { CommonOptions, InputSource } from '../options.js';
import { pairClasses, readSide, type SideClass } from './class-pairs.js';
import { pair } from './pairs.js';

export interface DiffOptions extends CommonOptions, ClasspathOptions {
  /** Also works out the rules that give `before` the annotations of `after`. Only this uses `classpath` and `modulePath`. */
  readonly rules?: boolean | undefined;
}

export type Difference = Change;

export interface DiffResult {
  readonly changes: readonly Difference[];
  /** With the option `rules`: the rules as `rewrite` takes them when it is given no variables. */
  readonly rules?: RuleSet;
  /** With the option `rules`: the same as the text of a rules file. */
  readonly rulesFile?: string;
  readonly diagnostics: readonly Diagnostic[];
}

interface Item {
  readonly target: string;
  readonly kind: TargetKind;
  readonly subject: 'annotation' | 'default';
  readonly annotation: Annotation;
  readonly visible: boolean;
}

type ClassItems = SideClass<readonly Item[]>;

const diffKeys: KeysOf<DiffOptions> = { ...commonKeys, ...classpathKeys, rules: key('flag') };

/** Lists the annotations and defaults that differ. Classes are paired by name, so a folder can be compared with a JAR. */
export function diff(before: InputSource, after: InputSource, options: DiffOptions = {}): Promise<DiffResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, diffKeys);
    if (!options.rules && [...listOf(options.classpath), ...listOf(options.modulePath)].length > 0)
      fail('usage', '`diff` compares what is stored, and takes a class path or module path only with --rules');
    const states = new States();
    const [old, next] = [job.openLeniently(before).root, job.openLeniently(after).root];
    const pairs = pairClasses(await readSide(old, job, itemsOf), await readSide(next, job, itemsOf));
    const changes = pairs.flatMap(([a, b]) => compare(a, b, states));
    const rules = options.rules && (await (await import('./diff-rules.js')).diffRules(old, next, options, job));
    job.refuseWarningsIfStrict();
    return { changes, ...rules, diagnostics: job.notices.all };
  });
}

function itemsOf(owner: ClassModel): Item[] {
  // The suffix depends on the class's other members, and would make an untouched field look changed.
  const targetOf = (site: Site): string => printSelector(site).replace(/:field$/, '');
  return [
    ...storedAnnotations(owner).map(({ site, stored: { annotation, visible } }): Item => {
      return { target: targetOf(site), kind: kindOf(site), subject: 'annotation', annotation, visible };
    }),
    ...[...owner.defaults].map(([member, value]): Item => {
      const annotation = { type: owner.name, elements: [{ name: member.name, value }] };
      return { target: targetOf({ owner, member }), kind: 'method', subject: 'default', annotation, visible: true };
    }),
  ];
}

function compare(a: ClassItems | undefined, b: ClassItems | undefined, states: States): Difference[] {
  const grouped = (side: ClassItems | undefined): Map<string, Item[]> =>
    groupBy(side?.content ?? [], ({ target, kind, subject, annotation }) =>
      [target, kind, subject, annotation.type].join(';'),
    );
  const [old, next] = [grouped(a), grouped(b)];
  const isSame = (x: Item, y: Item): boolean => x.visible === y.visible && sameAnnotation(x.annotation, y.annotation);
  return [...new Set([...old.keys(), ...next.keys()])].flatMap((key) =>
    pair(old.get(key) ?? [], next.get(key) ?? [], isSame).flatMap(([x, y]) => {
      const item = y ?? x;
      if (!item || (x && y && isSame(x, y))) return [];
      const { target, kind, subject } = item;
      const moved = x && y && x.visible !== y.visible && { nowVisible: y.visible };
      return {
        source: (b ?? a)?.place.source ?? '',
        target,
        kind,
        subject,
        ...states.sides(x?.annotation, y?.annotation),
        ...moved,
      };
    }),
  );
}
