// Finds the gaps between two inputs: the differences in their annotations, grouped so that one rule can close each.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { printSelector, printWithinMember } from '../../language/syntax/print-selector.js';
import { containedIn } from '../../model/annotation.js';
import type { Change } from '../../model/change.js';
import {
  Access,
  newClassModel,
  packageOf,
  type ClassModel,
  type Member,
  type StoredAnnotation,
} from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import type { Place } from '../../model/place.js';
import { kindOf, sameWithinMember, type Site } from '../../model/site.js';
import {
  comparableSelector,
  itemsIn,
  pairClasses,
  pairMembers,
  sameStored,
  unequalPairs,
  type Item,
  type SideClass,
} from './pairs.js';

/** One site where the two inputs differ in one annotation type. A container counts as the type that it contains. */
export interface Gap {
  /** Identifies the gap. It stays the same while rules edit the first input. */
  readonly key: string;
  /** A site of the first input, unless a rule has yet to create the class or member. */
  readonly site: Site;
  readonly place: Place;
  readonly type: string;
  /** Whether the difference is in the default of an annotation type's element. */
  readonly isDefault: boolean;
  readonly before: readonly StoredAnnotation[];
  readonly after: readonly StoredAnnotation[];
}

/** A class or member that only one input has, and that has annotations or a default. */
interface Unshared {
  readonly site: Site;
  readonly place: Place;
  readonly side: 'first' | 'second';
}

export interface Comparison {
  readonly gaps: Gap[];
  readonly unshared: Unshared[];
}

export function compareInputs(
  before: readonly SideClass[],
  after: readonly SideClass[],
  declarationsAt: (place: Place) => Declarations,
): Comparison {
  const comparison: Comparison = { gaps: [], unshared: [] };
  const packagesOf = (side: readonly SideClass[]): Set<string> => new Set(side.map(({ name }) => packageOf(name)));
  const [oldPackages, newPackages] = [packagesOf(before), packagesOf(after)];
  // A package without annotations needs no `package-info`, so a missing one counts as an empty one.
  const standIn = (other: SideClass | undefined, packages: Set<string>): SideClass | undefined => {
    if (!other?.name.endsWith('.package-info') || !packages.has(packageOf(other.name))) return undefined;
    const content = newClassModel({ name: other.name, access: Access.interface });
    return { ...other, place: { ...other.place, archive: 0 }, content };
  };
  for (const [old, next] of pairClasses(before, after)) {
    const annotated = [old, next].find((each) => each && isAnnotated(each.content));
    if (!annotated) continue;
    const [a, b] = [old ?? standIn(next, oldPackages), next ?? standIn(old, newPackages)];
    const { content: owner, place } = annotated;
    if (a && b) compareClasses(a, b, declarationsAt(a.place), comparison);
    else comparison.unshared.push({ site: { owner }, place, side: old ? 'first' : 'second' });
  }
  return comparison;
}

/**
 * Gives a function that leaves out the differences of `all` that are not among `changes`. It keeps any gap that `all`
 * lacks, since a rule has then opened that gap by editing too much, which the search must see.
 */
export function narrowingTo(changes: readonly Change[], all: Comparison): (comparison: Comparison) => Comparison {
  const wanted = new Set(
    changes.map(({ target, kind, subject, old, new: next }) =>
      [target, kind, subject, (next ?? old)?.annotation.type].join(),
    ),
  );
  const isWanted = ({ site, isDefault, before, after }: Gap): boolean =>
    [...before, ...after].some(({ annotation }) =>
      wanted.has(
        [comparableSelector(site), kindOf(site), isDefault ? 'default' : 'annotation', annotation.type].join(),
      ),
    );
  const ignored = new Set(all.gaps.filter((gap) => !isWanted(gap)).map(({ key }) => key));
  // The class of each change, and its member without a parameter or a position in a type.
  const owners = new Set(changes.flatMap(({ target }) => [target.split(/[#:]/)[0], target.split(/\[-?\d|:/)[0]]));
  return ({ gaps, unshared }) => ({
    gaps: gaps.filter(({ key }) => !ignored.has(key)),
    unshared: unshared.filter(({ site }) => owners.has(comparableSelector(site))),
  });
}

function isAnnotated({ annotations, defaults }: ClassModel): boolean {
  return defaults.size > 0 || [...annotations.values()].some((list) => list.length > 0);
}

/** kotlinc stores a property's annotations on a method like `getName$annotations`, which it writes only for them. */
export function holdsPropertyAnnotations(member: Member | undefined): boolean {
  return member?.kind === 'method' && member.name.endsWith('$annotations');
}

function compareClasses(a: SideClass, b: SideClass, declarations: Declarations, into: Comparison): void {
  const compare = ({ owner, member }: Site, old: readonly Item[] = [], next: readonly Item[] = []): void => {
    // Most declarations have not changed, and the search compares them again after every trial.
    if (old.length === next.length && old.every((item, index) => isSameItem(item, next[index]))) return;
    // Additions come before removals, because a position in code is known only while it has an annotation.
    for (const [type, group] of bySiteAndType([...next, ...old], declarations)) {
      const [before, after] = [old.filter((item) => group.includes(item)), next.filter((item) => group.includes(item))];
      if (!group[0] || unequalPairs(before, after).length === 0) continue;
      const { isDefault } = group[0];
      const site = { ...group[0].site, owner, member };
      const key = [b.path, kindOf(site), printSelector(site), member?.descriptor, type, isDefault].join(' ');
      into.gaps.push({ key, site, place: a.place, type, isDefault, before, after });
    }
  };
  const byMember = ({ content }: SideClass): Map<Member | undefined, Item[]> =>
    groupBy(itemsIn(content), ({ site }) => site.member);
  const [oldItems, newItems] = [byMember(a), byMember(b)];

  compare({ owner: a.content }, oldItems.get(undefined), newItems.get(undefined));
  for (const [x, y] of pairMembers(a.content, b.content)) {
    const [old, next] = [x && oldItems.get(x), y && newItems.get(y)];
    const { content: owner, place } = x ? a : b;
    const site = { owner, member: x ?? y };
    if ((x && y) || holdsPropertyAnnotations(site.member)) compare(site, old, next);
    else if (old ?? next) into.unshared.push({ site, place, side: x ? 'first' : 'second' });
  }
}

function isSameItem(a: Item, b: Item | undefined): boolean {
  return a.isDefault === b?.isDefault && sameWithinMember(a.site, b.site) && sameStored(a, b);
}

/** Groups the items of one class or member, and gives each group with its annotation type. A default comes first. */
function* bySiteAndType(items: readonly Item[], declarations: Declarations): Generator<[string, Item[]]> {
  const [defaults, annotations] = [items.filter((item) => item.isDefault), items.filter((item) => !item.isDefault)];
  if (defaults[0]) yield [defaults[0].annotation.type, defaults];
  const siteKey = ({ site: { owner, parameter, position } }: Item): string =>
    printWithinMember({ owner, parameter, position });
  for (const here of groupBy(annotations, siteKey).values()) yield* byType(here, declarations);
}

/** Groups the annotations of one site. A container joins the repeatable annotations of the type that it contains. */
function byType(here: readonly Item[], declarations: Declarations): Map<string, Item[]> {
  const contentTypes = new Map<string, string>();
  for (const { annotation } of here) {
    const type = containedIn(annotation)[0]?.type;
    if (type === undefined) continue;
    if (declarations.isContainer(annotation) !== false || here.some((other) => other.annotation.type === type))
      contentTypes.set(annotation.type, type);
  }
  return groupBy(here, ({ annotation: { type } }) => contentTypes.get(type) ?? type);
}
