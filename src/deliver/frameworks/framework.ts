import type { Diagnostic } from '../../model/diagnostic.js';
import type { FrameworkOptions } from '../../model/options.js';
import { listSome } from '../../model/suggest.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Input } from '../../storage/archive/input.js';
import type { DestinationLimits, Draft } from '../draft.js';
import type { Artifact } from './artifact.js';
import type { ChangedRoot } from './changed-classes.js';

/** Something beside the classes that repeats what they say, and so can disagree with them after an edit. */
export interface Framework {
  /** What the user should know of the input before the rules run, since they may then fail for that reason. */
  preview?(input: Input): Remark[];
  /** Finds its copies that the edit concerns, and says for each what is to be done. It changes nothing itself. */
  follow(edit: Edit): Verdict[] | Promise<Verdict[]>;
  /** For `check`: where a copy that `follow` could update disagrees with the classes. */
  check?(artifact: Artifact): Disagreement[] | Promise<Disagreement[]>;
}

export interface Edit {
  readonly draft: Draft;
  readonly artifact: Artifact;
  readonly roots: readonly ChangedRoot[];
  readonly options: FrameworkOptions;
  readonly destination: DestinationLimits;
}

export type Verdict = Update | StaleCopy | Bookkeeping | Remark;

/** The file cannot be updated, so the running program may miss the edit to these classes. */
export interface StaleCopy {
  readonly kind: 'stale';
  readonly file: Located;
  readonly classNames: readonly string[];
  /** Who reads the copy, and any way around it. */
  readonly advice: string;
  /** How to bring the file in step in the edited archive. It ends the warning, since it may end with a command. */
  readonly repair?: string | undefined;
}

/** The file is written together with the classes. Where updates are off, or cannot be carried, it is a stale copy. */
export interface Update extends Omit<StaleCopy, 'kind'> {
  readonly kind: 'update';
  /** The entry need not exist yet. */
  readonly content: Buffer;
  /** What changes in it, for the report, such as `added com.acme.Foo`. */
  readonly description: string;
}

/** A change without which a new class would not load. It is always made, and is not reported. */
export interface Bookkeeping {
  readonly kind: 'bookkeeping';
  readonly file: Located;
  readonly content: Buffer;
}

export interface Remark {
  readonly kind: 'remark';
  readonly diagnostic: Diagnostic;
  /** The classes whose whole edit it asks to make in the files. An update that was not made need not ask again. */
  readonly covers?: readonly string[];
}

export interface Disagreement {
  readonly file: Located;
  readonly className: string;
  readonly message: string;
}

/** Each root with changed classes that has this file in `META-INF`. */
export function withMetaInf({ artifact, roots }: Edit, name: string): (ChangedRoot & { readonly file: Located })[] {
  return roots.flatMap((root) => {
    const file = artifact.metaInf(root, name);
    return file ? { ...root, file } : [];
  });
}

export function stale(
  file: Located,
  classes: readonly { readonly name: string }[],
  advice: string,
  repair?: string,
): StaleCopy[] {
  return classes.length ? [{ kind: 'stale', file, classNames: classes.map(({ name }) => name), advice, repair }] : [];
}

export function staleMessage(classNames: readonly string[], advice: string): string {
  return `the edit to ${listSome([...new Set(classNames)], 3)} may have no effect: ${advice}`;
}
