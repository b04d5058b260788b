// Where the annotations of one input are not yet those of another, in the units that rules can change.
import type { Declarations } from '../../language/resolve/types/declarations.js';
import { printOwner, printSelector, printWithinMember } from '../../language/syntax/print-selector.js';
import { containedIn, sameAnnotation, sameValue, type Annotation, type Value } from '../../model/annotation.js';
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
import { kindOf, siteOf, type Site } from '../../model/site.js';
import { pairClasses, type SideClass } from './class-pairs.js';
import { pair } from './pairs.js';

export type ComparedClass = SideClass<ClassModel>;

/** What one site has of one annotation type and its container, where the two inputs differ in that. */
export interface Gap {
  /** The same for this gap however the first input is edited. */
  readonly key: string;
  /** In the first input, unless a rule has yet to make the class or member. */
  readonly site: Site;
  readonly place: Place;
  readonly type: string;
  /** For a default, the two sides hold the one element concerned. */
  readonly isDefault: boolean;
  readonly before: readonly StoredAnnotation[];
  readonly after: readonly StoredAnnotation[];
}

/** A class or member with annotations or a default that only one input has. */
export interface Unshared {
  readonly site: Site;
  readonly place: Place;
  readonly side: 'first' | 'second';
}

export interface Comparison {
  readonly gaps: Gap[];
  readonly unshared: Unshared[];
}

export function compareInputs(
  before: readonly ComparedClass[],
  after: readonly ComparedClass[],
  declarationsAt: (place: Place) => Declarations,
): Comparison {
  const comparison: Comparison = { gaps: [], unshared: [] };
  const packagesOf = (side: readonly ComparedClass[]): Set<string> => new Set(side.map(({ name }) => packageOf(name)));
  const [oldPackages, newPackages] = [packagesOf(before), packagesOf(after)];
  // A package without annotations needs no `package-info`, so a missing one counts as an empty one.
  const standIn = (other: ComparedClass | undefined, packages: Set<string>): ComparedClass | undefined => {
    if (!other?.name.endsWith('.package-info') || !packages.has(packageOf(other.name))) return undefined;
    const content = newClassModel({ name: other.name, access: Access.interface });
    return { ...other, place: { ...other.place, archive: 0 }, content };
  };
  for (const [old, next] of pairClasses(before, after)) {
    const annotated = [old, next].find(
      (each) => each && each.content.annotations.size + each.content.defaults.size > 0,
    );
    if (!annotated) continue;
    const [a, b] = [old ?? standIn(next, oldPackages), next ?? standIn(old, newPackages)];
    if (a && b) compareClasses(a, b, declarationsAt(a.place), comparison);
    else if ([undefined, ...annotated.content.members].some((member) => isAnnotated(annotated.content, member))) {
      const { content: owner, place } = annotated;
      comparison.unshared.push({ site: { owner }, place, side: old ? 'first' : 'second' });
    }
  }
  return comparison;
}

function isAnnotated({ annotations, defaults }: ClassModel, member: Member | undefined): boolean {
  return (annotations.get(member)?.length ?? 0) > 0 || (member !== undefined && defaults.has(member));
}

/** kotlinc writes such a method only for a property that has annotations, so it comes and goes with them. */
export function holdsPropertyAnnotations(member: Member | undefined): boolean {
  return member?.kind === 'method' && member.name.endsWith('$annotations');
}

function compareClasses(a: ComparedClass, b: ComparedClass, declarations: Declarations, into: Comparison): void {
  const [old, next] = [a.content, b.content];
  const compare = (x: Member | undefined, y: Member | undefined): void => {
    const [before, after] = [old.annotations.get(x) ?? [], next.annotations.get(y) ?? []];
    const add = (site: Site, gap: Pick<Gap, 'type' | 'isDefault' | 'before' | 'after'>): void => {
      const where = [b.path, kindOf(site), printSelector(site), site.member?.descriptor];
      into.gaps.push({ key: [...where, gap.type, gap.isDefault].join(' '), site, place: a.place, ...gap });
    };
    const [oldDefault, newDefault] = [x && old.defaults.get(x), y && next.defaults.get(y)];
    if (x && !sameValue(oldDefault, newDefault)) {
      const holding = (value: Value | undefined): StoredAnnotation[] =>
        value ? [{ annotation: { type: old.name, elements: [{ name: x.name, value }] }, visible: true }] : [];
      const sides = { before: holding(oldDefault), after: holding(newDefault) };
      add({ owner: old, member: x }, { type: old.name, isDefault: true, ...sides });
    }
    const owner = x && !old.members.includes(x) ? next : old;
    // New types come before those that leave, because a position in code is known only while it has an annotation.
    const byPlace = groupBy([...after, ...before], (stored) => printWithinMember(siteOf(owner, undefined, stored)));
    for (const here of byPlace.values()) {
      const typeOf = repeatedTypes(here, declarations);
      for (const [type, group] of groupBy(here, ({ annotation }) => typeOf(annotation))) {
        const from = (side: readonly StoredAnnotation[]): StoredAnnotation[] => side.filter((s) => group.includes(s));
        const sides = { before: from(before), after: from(after) };
        if (group[0] && !areSame(sides.before, sides.after))
          add(siteOf(owner, x, group[0]), { type, isDefault: false, ...sides });
      }
    }
  };

  compare(undefined, undefined);
  for (const [x, y] of pairMembers(old, next)) {
    if ((x && y) || holdsPropertyAnnotations(x ?? y)) compare(x ?? y, y ?? x);
    else if (x && isAnnotated(old, x))
      into.unshared.push({ site: { owner: old, member: x }, place: a.place, side: 'first' });
    else if (y && isAnnotated(next, y))
      into.unshared.push({ site: { owner: next, member: y }, place: b.place, side: 'second' });
  }
}

/** By selector, as `diff` does. A bridge can have the selector of its method, and is paired with a bridge. */
function pairMembers(old: ClassModel, next: ClassModel): [Member | undefined, Member | undefined][] {
  const bySelector = (owner: ClassModel): Map<string, Member[]> =>
    groupBy(owner.members, (member) => `${member.kind} ${printOwner({ owner, member })}`);
  const [left, right] = [bySelector(old), bySelector(next)];
  const bridgesLast = (members: Member[] = []): Member[] => members.sort((a, b) => +!!a.bridged - +!!b.bridged);
  const belong = (a: Member, b: Member): boolean => !a.bridged === !b.bridged && a.descriptor === b.descriptor;
  return [...new Set([...left.keys(), ...right.keys()])].flatMap((key) =>
    pair(bridgesLast(left.get(key)), bridgesLast(right.get(key)), belong),
  );
}

/** Gives the type that an annotation at this site is a use of: for a container, that of its content. */
function repeatedTypes(here: readonly StoredAnnotation[], declarations: Declarations): (of: Annotation) => string {
  const contentTypes = new Map<string, string>();
  for (const { annotation } of here) {
    const type = containedIn(annotation)[0]?.type;
    if (type === undefined) continue;
    if (declarations.isContainer(annotation) !== false || here.some((other) => other.annotation.type === type))
      contentTypes.set(annotation.type, type);
  }
  return ({ type }) => contentTypes.get(type) ?? type;
}

export function sameStored(a: StoredAnnotation | undefined, b: StoredAnnotation | undefined): boolean {
  return !!a && !!b && a.visible === b.visible && sameAnnotation(a.annotation, b.annotation);
}

function areSame(before: readonly StoredAnnotation[], after: readonly StoredAnnotation[]): boolean {
  return pair(before, after, sameStored).every(([a, b]) => sameStored(a, b));
}
