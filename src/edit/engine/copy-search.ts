import { mayHaveMember } from '../../classfile/quick-look.js';
import type { CopyHints } from '../../language/compilers/compiler.js';
import { inheritedCopies } from '../../language/compilers/compilers.js';
import { DerivedNames } from '../../language/compilers/generators/derived-names.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import type { ClassFilter, ClassSource } from '../../loading/class-source.js';
import type { Outcome } from '../../model/change.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached, once } from '../../model/collections.js';
import { fileNameOf, type Place } from '../../model/place.js';
import type { ClassResult } from './run-rules.js';

export interface CopyScan extends ClassFilter {
  /** False where the rules need not run, as in the many classes that have both a wanted bridge and its original. */
  readonly wantsClass: (source: SourceView) => boolean;
}

/** Finds the classes that no rule names, but in which a compiler may have put copies of the matched annotations. */
export class CopySearch {
  /** The entries visited so far, by archive: the index of an entry in a ZIP, or the name of a file. */
  private readonly visited = new Map<number, Set<number | string>>();
  /** What is still to be searched for, and what has been. */
  private wanted = nothingWanted();
  private readonly searched = new Set<string>();
  private readonly inheritedCopies = once(() =>
    inheritedCopies.filter(({ markerSuffix }) => !markerSuffix || this.source.hasFileEndingIn(markerSuffix)),
  );

  constructor(private readonly source: Pick<ClassSource, 'hasFileEndingIn'>) {}

  /** Records a visited class, and notes where the annotations that matched in it can have copies. */
  follow(source: SourceView, place: Place, { steps }: ClassResult): void {
    cached(this.visited, place.archive, () => new Set<number | string>()).add(place.index ?? place.entry);
    for (const { rule, outcomes } of steps) {
      const { dependsOnClass, annotatedWith = [] } = rule.transform?.filter ?? {};
      // A rule for all classes meets every copy in the first scan, so it needs no search. With `annotatedWith` it does
      // need one, because the first scan skips the classes that lack that annotation.
      if (!dependsOnClass && annotatedWith.length === 0) continue;
      // A bridge has all the annotations of its method, so `annotatedWith` finds the bridge without help.
      this.wantCopies(source, outcomes, dependsOnClass === true);
    }
  }

  /** Notes where the annotations of these outcomes can have copies. */
  wantCopies(source: SourceView, outcomes: readonly Outcome[], wantsBridges: boolean): void {
    this.want('classes', source.companions());
    for (const { site, original = site } of outcomes) {
      if (original.owner.name !== source.model.name) this.want('classes', [original.owner.name]);
      const inherited = this.inheritedCopies().flatMap(({ of }) => of(original) ?? []);
      for (const { classes, derivedFrom, bridges, members } of [...source.copiesElsewhere(original), ...inherited]) {
        this.want('classes', classes);
        this.want('derivedFrom', derivedFrom);
        this.want('members', members);
        if (wantsBridges) this.want('bridges', bridges);
      }
    }
  }

  /** The next scan, or undefined if nothing is left to search for. The classes that it visits can call for another. */
  nextScan(): CopyScan | undefined {
    const { classes, derivedFrom, bridges, members } = this.wanted;
    if (classes.size + derivedFrom.size + bridges.size + members.size === 0) return undefined;
    this.wanted = nothingWanted();
    const fileNames = new Set([...classes].map((name) => fileNameOf(entryNameOf(name))));
    const derived = new DerivedNames(derivedFrom);
    const isNamed = (path: string): boolean =>
      (fileNames.size > 0 && fileNames.has(fileNameOf(path))) || derived.originsOf(path).length > 0;
    // Any class can have inherited a copy of a member, and its path does not show that, so every class is searched.
    // That goes for other applications too: a server can be told to let one WAR see the classes of another.
    const searchesAll = bridges.size + members.size > 0;
    return {
      wantsPath: (path, archive, { index, name }) =>
        !this.visited.get(archive)?.has(index ?? name) && (searchesAll || isNamed(path)),
      wantsBytes: (bytes, path) => isNamed(path) || mayHaveMember(bytes, bridges, members),
      wantsClass: (source) =>
        members.size > 0 || isNamed(entryNameOf(source.model.name)) || source.mayCopyMemberNamed(bridges),
    };
  }

  private want(kind: keyof CopyHints, names: readonly string[] = []): void {
    for (const name of names) {
      if (!this.searched.has(`${kind} ${name}`)) this.wanted[kind].add(name);
      this.searched.add(`${kind} ${name}`);
    }
  }
}

function nothingWanted(): Record<keyof CopyHints, Set<string>> {
  return { classes: new Set(), derivedFrom: new Set(), bridges: new Set(), members: new Set() };
}
