import { mayHaveMember } from '../../classfile/quick-look.js';
import type { CopyHints } from '../../language/compilers/compiler.js';
import { inheritedCopies } from '../../language/compilers/compilers.js';
import { DerivedNames } from '../../language/compilers/generators/derived-names.js';
import type { SourceView } from '../../language/compilers/source-view.js';
import type { ClassFilter, ClassLayout, ClassSource } from '../../loading/class-source.js';
import type { Outcome } from '../../model/change.js';
import { entryNameOf } from '../../model/class-model.js';
import { cached, once } from '../../model/collections.js';
import { fileNameOf, type ClassRoot, type Place } from '../../model/place.js';
import type { ClassResult } from './run-rules.js';

export interface CopyScan extends ClassFilter {
  /** Most classes with a bridge of a wanted name have its original too, and the rules need not run on those. */
  readonly wantsClass: (source: SourceView) => boolean;
}

/** Finds the classes that no rule names, but in which a compiler may have put copies of the matched annotations. */
export class CopySearch {
  /** The entries visited so far, by archive: the index of an entry in a ZIP, or the name of a file. */
  private readonly visited = new Map<number, Set<number | string>>();
  /** What is still to be searched for, and what has been. */
  private wanted = nothingWanted();
  private readonly searched = new Set<string>();
  /** The applications whose members are searched for. The value is undefined for a member that any class may see. */
  private applications = new Map<string, ClassRoot | undefined>();
  private readonly inheritedCopies = once(() =>
    inheritedCopies.filter(({ markerSuffix }) => !markerSuffix || this.source.hasFileEndingIn(markerSuffix)),
  );

  /** Without a `layout`, every class is taken to see the edited ones. */
  constructor(
    private readonly source: Pick<ClassSource, 'hasFileEndingIn'>,
    private readonly layout?: ClassLayout,
  ) {}

  /** Records a visited class, and notes where the annotations that matched in it can have copies. */
  follow(source: SourceView, place: Place, { steps }: ClassResult): void {
    cached(this.visited, place.archive, () => new Set<number | string>()).add(place.index ?? place.entry);
    for (const { rule, outcomes } of steps) {
      const { dependsOnClass, annotatedWith = [] } = rule.transform?.filter ?? {};
      // A rule for all classes meets every copy in the first scan, so it needs no search. With `annotatedWith` it does
      // need one, because the first scan skips the classes that lack that annotation.
      if (!dependsOnClass && annotatedWith.length === 0) continue;
      // A bridge has all the annotations of its method, so `annotatedWith` finds the bridge without help.
      this.wantCopies(source, outcomes, dependsOnClass === true, place);
    }
  }

  /** Notes where the annotations of these outcomes can have copies. */
  wantCopies(source: SourceView, outcomes: readonly Outcome[], wantsBridges: boolean, root?: ClassRoot): void {
    const application = once(() => root && this.layout?.applicationOf(root));
    this.want('classes', source.companions());
    for (const { site, original = site } of outcomes) {
      if (original.owner.name !== source.model.name) this.want('classes', [original.owner.name]);
      const inherited = this.inheritedCopies().flatMap(({ of }) => of(original) ?? []);
      for (const { classes, derivedFrom, bridges, members } of [...source.copiesElsewhere(original), ...inherited]) {
        this.want('classes', classes);
        this.want('derivedFrom', derivedFrom);
        if (members) this.want('members', members, application());
        if (bridges && wantsBridges) this.want('bridges', bridges, application());
      }
    }
  }

  /** The next scan, or undefined if nothing is left to search for. The classes that it visits can call for another. */
  nextScan(): CopyScan | undefined {
    const { classes, derivedFrom, bridges, members } = this.wanted;
    if (classes.size + derivedFrom.size + bridges.size + members.size === 0) return undefined;
    const applications = [...this.applications.values()];
    [this.wanted, this.applications] = [nothingWanted(), new Map<string, ClassRoot | undefined>()];
    const fileNames = new Set([...classes].map((name) => fileNameOf(entryNameOf(name))));
    const derived = new DerivedNames(derivedFrom);
    const isNamed = (path: string): boolean =>
      (fileNames.size > 0 && fileNames.has(fileNameOf(path))) || derived.originsOf(path).length > 0;
    // A path does not show whether a class has inherited a copy of a member, so all that can see the member are searched.
    const mayInherit = (archive: number, entryName: string): boolean =>
      applications.some((each) => !each || !this.layout?.isCutOffFrom(each, archive, entryName));
    return {
      wantsPath: (path, archive, entry) =>
        !this.visited.get(archive)?.has(entry.index ?? entry.name) &&
        (mayInherit(archive, entry.name) || isNamed(path)),
      wantsBytes: (bytes, path) => isNamed(path) || mayHaveMember(bytes, bridges, members),
      wantsClass: (source) =>
        members.size > 0 || isNamed(entryNameOf(source.model.name)) || source.mayCopyMemberNamed(bridges),
    };
  }

  private want(kind: keyof CopyHints, names: readonly string[] = [], application?: ClassRoot): void {
    const scope = application ? `${application.archive}/${application.prefix}` : '';
    for (const name of names) {
      if (this.searched.has(`${kind} ${name} `) || this.searched.has(`${kind} ${name} ${scope}`)) continue;
      this.searched.add(`${kind} ${name} ${scope}`);
      this.wanted[kind].add(name);
      if (kind === 'bridges' || kind === 'members') this.applications.set(scope, application);
    }
  }
}

function nothingWanted(): Record<keyof CopyHints, Set<string>> {
  return { classes: new Set(), derivedFrom: new Set(), bridges: new Set(), members: new Set() };
}
