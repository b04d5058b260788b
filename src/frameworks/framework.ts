import type { Container, Entry, Located } from '../archive/container.js';
import type { Draft } from '../archive/draft.js';
import { entryNameOf, type StoredAnnotation } from '../model/class-model.js';
import { groupBy } from '../model/collections.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { rootOf, type Place } from '../model/place.js';
import type { Transition } from '../model/plan.js';

/** Something beside the classes that repeats what they say, and so can disagree with them after an edit. */
export interface Framework {
  /** Finds its copies that the plan concerns, and says for each what is to be done. It changes nothing itself. */
  follow(draft: Draft): Verdict[];
}

export type Verdict = Update | StaleCopy | Remark;

/** The file is written with this content, together with the classes. */
export interface Update {
  readonly kind: 'update';
  readonly file: Located;
  readonly content: Buffer;
}

/** The file cannot be updated, so the running program may miss the edit to this class. */
export interface StaleCopy {
  readonly kind: 'stale';
  readonly file: Located;
  readonly className: string;
  /** Who reads the copy, and what the user can do. */
  readonly cure: string;
}

export interface Remark {
  readonly kind: 'remark';
  readonly diagnostic: Diagnostic;
}

/** A class whose annotations change. */
export interface AnnotatedClass {
  readonly name: string;
  readonly container: Container;
  /** The folder that its packages start in. */
  readonly prefix: string;
  /** The annotations of the class itself, if they change. */
  readonly onClass: Transition<readonly StoredAnnotation[]> | undefined;
}

export function annotatedClasses({ plan, places }: Draft): AnnotatedClass[] {
  const at = (name: string, place: Place): Omit<AnnotatedClass, 'onClass'> => ({
    name,
    container: places.containerAt(place.container),
    prefix: rootOf(place, name)?.prefix ?? '',
  });
  const edited = plan.edited
    .filter(({ declarations }) => declarations.some(({ annotations, defaultValue }) => annotations ?? defaultValue))
    .map(({ name, place, declarations }) => ({
      ...at(name, place),
      onClass: declarations.find(({ member }) => !member)?.annotations,
    }));
  const generated = plan.generated.flatMap(({ model, place }) => {
    const isEdited = plan.changes.some(({ source, subject }) => source === place?.source && subject !== 'class');
    const onClass = { before: [], after: model.annotations.get(undefined) ?? [] };
    return place && isEdited ? { ...at(model.name, place), onClass } : [];
  });
  return [...edited, ...generated];
}

/** The classes that a file in `META-INF` speaks of, by that file. */
export function byResource(classes: readonly AnnotatedClass[], name: string): [Located, AnnotatedClass[]][] {
  return [...groupBy(classes, ({ container }) => container)].flatMap(([container, inContainer]) =>
    [...groupBy(inContainer, ({ prefix }) => prefix)].flatMap(([prefix, inRoot]): [Located, AnnotatedClass[]][] => {
      const entry = container.find(`${prefix}META-INF/${name}`) ?? container.find(`META-INF/${name}`);
      return entry ? [[{ container, entry }, inRoot]] : [];
    }),
  );
}

/**
 * The classes that a build step generated code for. `pattern` matches the entry of such code; its two groups are the
 * folder and the simple name of the top-level class that it is for. `mark` is text that all those entries have.
 */
export function staleGeneratedCode(draft: Draft, mark: string, pattern: RegExp, cure: string): StaleCopy[] {
  return [...groupBy(annotatedClasses(draft), ({ container }) => container)].flatMap(([container, classes]) => {
    const generatedFor = new Map<string, Entry>();
    for (const entry of container.entries) {
      const [, folder = '', simpleName] = (entry.name.includes(mark) && pattern.exec(entry.name)) || [];
      if (simpleName) generatedFor.set(`${folder}${simpleName}.class`, entry);
    }
    return classes.flatMap(({ name, prefix }): StaleCopy[] => {
      const entry = generatedFor.get(prefix + entryNameOf(name.replace(/\$.*/, '')));
      return entry ? [{ kind: 'stale', file: { container, entry }, className: name, cure }] : [];
    });
  });
}
