import { sameAnnotation, type Annotation } from '../model/annotation.js';
import type { Change } from '../model/change.js';
import type { ClassModel } from '../model/class-model.js';
import { groupBy } from '../model/collections.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { kindOf, storedAnnotations, type Site, type TargetKind } from '../model/site.js';
import { States } from '../syntax/describe-annotation.js';
import { printSelector } from '../syntax/print-selector.js';
import { InputClasses } from './input-classes.js';
import { Job } from './job.js';
import { assertOptions, commonKeys } from './option-keys.js';
import type { CommonOptions, InputSource } from './options.js';

export type DiffOptions = CommonOptions;

export interface Difference extends Change {
  /** Set when the annotation moved between the visible and the invisible ones: whether it is visible now. */
  readonly nowVisible?: boolean;
}

export interface DiffResult {
  readonly changes: readonly Difference[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Item {
  readonly target: string;
  readonly kind: TargetKind;
  readonly subject: 'annotation' | 'default';
  readonly annotation: Annotation;
  readonly visible: boolean;
}

interface ClassItems {
  /** The class's name, and the Java version of a copy in a multi-release JAR. */
  readonly key: string;
  readonly source: string;
  /** The source without the input's own name. */
  readonly path: string;
  readonly items: readonly Item[];
}

/** Lists the annotations and defaults that differ. Classes are paired by name, so a folder can be compared with a JAR. */
export function diff(before: InputSource, after: InputSource, options: DiffOptions = {}): Promise<DiffResult> {
  return Job.run(options, async (job) => {
    assertOptions(options, commonKeys);
    const states = new States();
    const sides = [];
    for (const { root } of [job.openLeniently(before), job.openLeniently(after)]) {
      const classes = await new InputClasses([root], [], job).collect({
        visit: ({ model, place: { release, source } }): ClassItems => ({
          key: `${model.name};${release}`,
          source,
          path: source.slice(root.label.length).replace(/^[!/]+/, ''),
          items: itemsOf(model),
        }),
      });
      sides.push(groupBy(classes, ({ key }) => key));
    }
    const [old, next] = sides;
    const changes = [...new Set(sides.flatMap((side) => [...side.keys()]))].flatMap((key) =>
      pair(old?.get(key) ?? [], next?.get(key) ?? [], (a, b) => a.path === b.path).flatMap(([a, b]) =>
        compare(a, b, states),
      ),
    );
    job.refuseWarningsIfStrict();
    return { changes, diagnostics: job.notices.all };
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
    groupBy(side?.items ?? [], ({ target, kind, subject, annotation }) =>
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
        source: (b ?? a)?.source ?? '',
        target,
        kind,
        subject,
        ...states.sides(x?.annotation, y?.annotation),
        ...moved,
      };
    }),
  );
}

/** Pairs those that belong together first, and then the rest in their order. */
function pair<T>(
  left: readonly T[],
  right: readonly T[],
  belong: (a: T, b: T) => boolean,
): [T | undefined, T | undefined][] {
  const free = [...right];
  const firstChoice = left.map((a) => {
    const index = free.findIndex((b) => belong(a, b));
    return index < 0 ? undefined : free.splice(index, 1)[0];
  });
  const pairs = left.map((a, index): [T, T | undefined] => [a, firstChoice[index] ?? free.shift()]);
  return [...pairs, ...free.map((b): [undefined, T] => [undefined, b])];
}
