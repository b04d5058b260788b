// Which class of one input is compared with which class of another.
import type { ClassModel } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import type { Place } from '../../model/place.js';
import type { Archive } from '../../storage/archive/archive.js';
import { InputClasses } from '../input-classes.js';
import type { Job } from '../job.js';
import { pair } from './pairs.js';

export interface SideClass<Content> {
  readonly name: string;
  readonly place: Place;
  /** The source without the input's own name. */
  readonly path: string;
  readonly content: Content;
}

export function readSide<Content>(
  root: Archive,
  job: Job,
  contentOf: (model: ClassModel) => Content,
): Promise<SideClass<Content>[]> {
  return new InputClasses([root], {}, job).collect({
    visit: ({ model, place }) => sideClass(root, model.name, place, contentOf(model)),
  });
}

export function sideClass<Content>(root: Archive, name: string, place: Place, content: Content): SideClass<Content> {
  return { name, place, path: place.source.slice(root.label.length).replace(/^[!/]+/, ''), content };
}

/** Pairs by name and by the Java version of a multi-release entry. Among several of those, the path decides. */
export function pairClasses<Class extends SideClass<unknown>>(
  before: readonly Class[],
  after: readonly Class[],
): [Class | undefined, Class | undefined][] {
  const keyOf = ({ name, place }: Class): string => `${name};${place.release}`;
  const [old, next] = [groupBy(before, keyOf), groupBy(after, keyOf)];
  return [...new Set([...old.keys(), ...next.keys()])].flatMap((key) =>
    pair(old.get(key) ?? [], next.get(key) ?? [], (a, b) => a.path === b.path),
  );
}
