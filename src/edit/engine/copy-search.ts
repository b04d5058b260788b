import { mayHaveMember } from '../../classfile/quick-look.js';
import { inheritedCopies } from '../../language/compilers/compilers.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import type { ClassScan, ClassSource } from '../../loading/class-source.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached, once } from '../../model/collections.js';
import type { Place } from '../../model/place.js';
import type { ClassResult } from './run-rules.js';

/** The classes that no rule names, but that may hold copies of what the rules have matched. */
export class CopySearch {
  /** By archive: the index of each entry of a ZIP, or the name of a file. */
  private readonly visited = new Map<number, Set<number | string>>();
  /** What is still to be searched for, and what has been. */
  private wanted = { classes: new Set<string>(), bridges: new Set<string>(), members: new Set<string>() };
  private readonly searched = new Set<string>();
  private readonly inheritedCopies = once(() =>
    inheritedCopies.filter(({ markerSuffix }) => !markerSuffix || this.source.hasFileEndingIn(markerSuffix)),
  );

  constructor(private readonly source: ClassSource) {}

  /** Takes what one visit has shown. */
  follow(source: SourceView, place: Place, { steps }: ClassResult): void {
    cached(this.visited, place.archive, () => new Set<number | string>()).add(place.index ?? place.entry);
    for (const { rule, outcomes } of steps) {
      const { dependsOnClass, annotatedWith = [] } = rule.transform?.filter ?? {};
      // A rule for all classes meets the copies by itself, unless it looks for a marker that they lack.
      if (!dependsOnClass && annotatedWith.length === 0) continue;
      this.want('classes', source.companions());
      for (const { site, original = site } of outcomes) {
        if (original.owner.name !== source.model.name) this.want('classes', [original.owner.name]);
        const inherited = this.inheritedCopies().flatMap(({ of }) => of(original) ?? []);
        for (const { classes, bridges, members } of [...source.copiesElsewhere(original), ...inherited]) {
          this.want('classes', classes);
          this.want('members', members);
          // A bridge has all the annotations of its method, so it has the marker too.
          if (dependsOnClass) this.want('bridges', bridges);
        }
      }
    }
  }

  /** The scan for all that is wanted now, or undefined when nothing is. What it visits can call for another. */
  nextScan(): Pick<ClassScan, 'wantsPath' | 'wantsBytes'> | undefined {
    const { classes, bridges, members } = this.wanted;
    if (classes.size + bridges.size + members.size === 0) return undefined;
    this.wanted = { classes: new Set(), bridges: new Set(), members: new Set() };
    const fileNames = new Set([...classes].map((name) => fileNameOf(entryNameOf(name))));
    const isNamed = (path: string): boolean => fileNames.size > 0 && fileNames.has(fileNameOf(path));
    // Only a class itself tells whose members it has inherited copies of, so for those every class is searched.
    const searchesAll = bridges.size + members.size > 0;
    return {
      wantsPath: (path, archive, { index, name }) =>
        (searchesAll || isNamed(path)) && !this.visited.get(archive)?.has(index ?? name),
      wantsBytes: (bytes, path) => isNamed(path) || mayHaveMember(bytes, bridges, members),
    };
  }

  private want(kind: keyof CopySearch['wanted'], names: readonly string[] = []): void {
    for (const name of names) {
      if (!this.searched.has(`${kind} ${name}`)) this.wanted[kind].add(name);
      this.searched.add(`${kind} ${name}`);
    }
  }
}

function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/', path.length - 2) + 1).replace(/\/$/, '');
}
