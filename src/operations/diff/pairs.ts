// What `diff` and `diff --rules` compare, and how each part of one input finds its counterpart in the other.
import { printOwner, printSelector } from '../../language/syntax/print-selector.js';
import type { PlacedClass } from '../../loading/class-source.js';
import { sameAnnotation } from '../../model/annotation.js';
import type { ClassModel, Member, StoredAnnotation } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import type { Place } from '../../model/place.js';
import { storedAnnotations, type Site } from '../../model/site.js';
import type { Archive } from '../../storage/archive/archive.js';
import { InputClasses } from '../input-classes.js';
import type { Job } from '../job.js';

/** A class of one of the two inputs. `content` is as much of the class as the comparison needs. */
export interface SideClass<Content = ClassModel> {
  readonly name: string;
  readonly place: Place;
  /** The path within the input: `a/B.class` for `app.jar!/a/B.class`. */
  readonly path: string;
  readonly content: Content;
}

/** An annotation, or a default in the form of one: `@interface A { int x() default 1; }` gives `@A(x = 1)`. */
export interface Item extends Pick<StoredAnnotation, 'annotation' | 'visible'> {
  readonly site: Site;
  readonly isDefault: boolean;
}

type Pair<T> = [T | undefined, T | undefined];

export function readSide<Content>(
  root: Archive,
  job: Job,
  contentOf: (placed: PlacedClass) => Content,
  wantsArchive: (archive: number) => boolean = () => true,
): Promise<SideClass<Content>[]> {
  return new InputClasses([root], {}, job).collect({
    wantsPath: (_, archive) => wantsArchive(archive),
    visit: (scanned) => sideClass(root, scanned.model.name, scanned.place, contentOf(scanned)),
  });
}

export function sideClass<Content>(root: Archive, name: string, place: Place, content: Content): SideClass<Content> {
  return { name, place, path: place.source.slice(root.label.length).replace(/^[!/]+/, ''), content };
}

export function itemsIn(owner: ClassModel): Item[] {
  const items: Item[] = [];
  for (const { site, stored } of storedAnnotations(owner))
    items.push({ annotation: stored.annotation, visible: stored.visible, site, isDefault: false });
  for (const [member, value] of owner.defaults) {
    const annotation = { type: owner.name, elements: [{ name: member.name, value }] };
    items.push({ annotation, visible: true, site: { owner, member }, isDefault: true });
  }
  return items;
}

/** A field's selector ends in `:field` if a method has its name, so a new method would make the field look changed. */
export function comparableSelector(site: Site): string {
  return printSelector(site).replace(/:field$/, '');
}

/** Pairs by name and by the Java version of a multi-release entry. If several classes share both, the path decides. */
export function pairClasses<T extends SideClass<unknown>>(before: readonly T[], after: readonly T[]): Pair<T>[] {
  const groups = groupBoth(before, after, ({ name, place }) => `${name};${place.release}`);
  return groups.flatMap(([old, next]) => pair(old, next, (a, b) => a.path === b.path));
}

/** Pairs by selector. A bridge method can have the selector of the method it calls, so bridges pair with bridges. */
export function pairMembers(before: ClassModel, after: ClassModel): Pair<Member>[] {
  const selectorOf = (member: Member): string => `${member.kind} ${printOwner({ owner: before, member })}`;
  const bridgesLast = (members: Member[]): Member[] => members.sort((a, b) => +!!a.bridged - +!!b.bridged);
  const belong = (a: Member, b: Member): boolean => !a.bridged === !b.bridged && a.descriptor === b.descriptor;
  const groups = groupBoth(before.members, after.members, selectorOf);
  return groups.flatMap(([old, next]) => pair(bridgesLast(old), bridgesLast(next), belong));
}

/** The annotations that were changed, removed or added. Their order does not count. */
export function unequalPairs<T extends StoredAnnotation>(before: readonly T[], after: readonly T[]): Pair<T>[] {
  return pair(before, after, sameStored).filter(([a, b]) => !a || !b || !sameStored(a, b));
}

export function sameStored(a: StoredAnnotation, b: StoredAnnotation): boolean {
  return a.visible === b.visible && sameAnnotation(a.annotation, b.annotation);
}

/** For each key, what `before` and `after` have of it. The keys that only `after` has come last. */
export function groupBoth<T>(before: readonly T[], after: readonly T[], keyOf: (item: T) => string): [T[], T[]][] {
  const [old, next] = [groupBy(before, keyOf), groupBy(after, keyOf)];
  return [...new Set([...old.keys(), ...next.keys()])].map((key) => [old.get(key) ?? [], next.get(key) ?? []]);
}

/** Pairs the items that belong together first, and then the rest in their order. */
function pair<T>(left: readonly T[], right: readonly T[], belong: (a: T, b: T) => boolean): Pair<T>[] {
  const free = [...right];
  const firstChoice = left.map((a) => {
    const index = free.findIndex((b) => belong(a, b));
    return index < 0 ? undefined : free.splice(index, 1)[0];
  });
  const pairs = left.map((a, index): Pair<T> => [a, firstChoice[index] ?? free.shift()]);
  return [...pairs, ...free.map((b): Pair<T> => [undefined, b])];
}
