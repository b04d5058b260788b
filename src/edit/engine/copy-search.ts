import { mayHaveMember } from '../../classfile/quick-look.js';
import { companionsOf, compilers, compilersOf } from '../../language/compilers/compilers.js';
import type { Declarations } from '../../language/resolve/types/declarations.js';
import type { ClassScan, ClassSource, PlacedClass } from '../../loading/class-source.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached, once } from '../../model/collections.js';
import type { ClassResult } from './run-rules.js';

/** The classes that no rule names, but that may hold copies of what the rules have matched. */
export class CopySearch {
  private readonly visited = new Map<number, Set<string>>();
  /** What is still to be searched for, and what has been. */
  private wanted = { classes: new Set<string>(), bridges: new Set<string>(), members: new Set<string>() };
  private readonly searched = new Set<string>();
  private readonly foreignCopies = once(() =>
    compilers
      .flatMap(({ foreignCopies }) => foreignCopies ?? [])
      .filter(({ traceSuffix }) => this.source.hasFileEndingIn(traceSuffix)),
  );

  constructor(private readonly source: ClassSource) {}

  /** Takes what one visit has shown. */
  follow({ model, place }: PlacedClass, { steps }: ClassResult, declarations: Declarations): void {
    cached(this.visited, place.archive, () => new Set<string>()).add(place.entry);
    // A rule for all classes meets the copies by itself.
    const selective = steps.filter(({ rule }) => rule.transform?.filter.dependsOnClass);
    if (selective.length === 0) return;
    for (const name of companionsOf(model, declarations)) this.want('classes', name);
    for (const { site, original = site } of selective.flatMap(({ outcomes }) => outcomes)) {
      if (original.owner.name !== model.name) this.want('classes', original.owner.name);
      const hints = [
        ...compilersOf(original.owner).flatMap((compiler) => compiler.copiesElsewhere?.(original, declarations) ?? []),
        ...this.foreignCopies().flatMap(({ of }) => of(original) ?? []),
      ];
      for (const { classes = [], bridges = [], members = [] } of hints) {
        for (const name of classes) this.want('classes', name);
        for (const name of bridges) this.want('bridges', name);
        for (const name of members) this.want('members', name);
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
      wantsPath: (path, archive, entry) => (searchesAll || isNamed(path)) && !this.visited.get(archive)?.has(entry),
      wantsBytes: (bytes, path) => isNamed(path) || mayHaveMember(bytes, bridges, members),
    };
  }

  private want(kind: keyof CopySearch['wanted'], name: string): void {
    if (this.searched.has(`${kind} ${name}`)) return;
    this.searched.add(`${kind} ${name}`);
    this.wanted[kind].add(name);
  }
}

function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/', path.length - 2) + 1).replace(/\/$/, '');
}
