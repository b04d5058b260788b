import type { Diagnostic, NoticeCode, Whereabouts } from '../../model/diagnostic.js';
import type { DestinationChoice, FrameworkOptions } from '../../model/options.js';
import { listSome } from '../../model/suggest.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Input } from '../../storage/archive/input.js';
import type { DestinationLimits, Draft } from '../draft.js';
import type { Artifact } from './artifact.js';
import type { ChangedClass, ChangedRoot } from './changed-classes.js';

/**
 * A framework or tool that may miss an edit, usually because it reads a copy of the annotations, such as an index or
 * generated code, and not the classes.
 */
export interface Framework {
  /** Set if its warnings are about code that it generated, which the search for traces would find again. */
  readonly generatesCode?: boolean;
  /** Warnings about the input. They are given before the rules run, because they may explain why a rule fails. */
  preview?(input: Input): Remark[];
  /** Gives a verdict on each of the framework's files that the edit affects, without changing any file. */
  follow(edit: Edit): Verdict[] | Promise<Verdict[]>;
  /** For the `check` command: compares the classes with the files that `follow` is able to update. */
  check?(artifact: Artifact): Disagreement[] | Promise<Disagreement[]>;
}

export interface Edit {
  readonly draft: Draft;
  readonly artifact: Artifact;
  readonly roots: readonly ChangedRoot[];
  readonly options: FrameworkOptions & Pick<DestinationChoice, 'inPlace'>;
  readonly destination: DestinationLimits;
}

export type Verdict = Update | StaleCopy | Bookkeeping | Remark;

/** The file cannot be updated, so the running program may miss the edit to these classes. */
export interface StaleCopy {
  readonly kind: 'stale';
  readonly file: Located;
  readonly classNames: readonly string[];
  /** For the warning: which framework reads the file, and any workaround. */
  readonly advice: string;
  /** How to update the file by hand. This text comes last in the warning, because it may end with a command. */
  readonly repair?: string | undefined;
}

/** New content for a file. With --keep-indexes, an overlay or an agent, it is reported as a stale copy instead. */
export interface Update extends Omit<StaleCopy, 'kind'> {
  readonly kind: 'update';
  /** The entry need not exist yet. */
  readonly content: Buffer;
  /** What changes in the file, for the report, such as `added com.acme.Foo`. */
  readonly description: string;
}

/** A change without which a new class would not load. It is always made, and is not reported. */
interface Bookkeeping {
  readonly kind: 'bookkeeping';
  readonly file: Located;
  readonly content: Buffer;
}

export interface Remark {
  readonly kind: 'remark';
  readonly diagnostic: Diagnostic;
  /** The classes whose whole edit this warning already reports as missed. A skipped update need not name them. */
  readonly covers?: readonly string[];
}

export interface Disagreement {
  readonly file: Located;
  readonly className: string;
  readonly message: string;
}

export function remark(severity: 'warning' | 'note', code: NoticeCode, message: string, where?: Whereabouts): Remark {
  return { kind: 'remark', diagnostic: { severity, code, message, ...where } };
}

/** How messages name a file, such as `app.jar!/META-INF/jandex.idx`. */
export function sourceOf({ archive, entry }: Located): string {
  return archive.labelOf(entry);
}

type Named = Pick<ChangedClass, 'name'>;

export function stale(file: Located, classes: readonly Named[], advice: string, repair?: string): StaleCopy[] {
  return classes.length ? [{ kind: 'stale', file, classNames: classes.map(({ name }) => name), advice, repair }] : [];
}

export function staleMessage(classNames: readonly string[], advice: string): string {
  return `the edit to ${listSome([...new Set(classNames)], 3)} may have no effect: ${advice}`;
}
