// Updates one list of annotations in the metadata to match an edit of the class file.
import { sameAnnotation, type Annotation } from '../../../../model/annotation.js';
import type { ClassModel, Member, StoredAnnotation } from '../../../../model/class-model.js';
import { groupBy } from '../../../../model/collections.js';
import type { Transition } from '../../../../model/plan.js';
import { sameWithinMember, type Site } from '../../../../model/site.js';
import type { AnnotationMessages } from './annotation-messages.js';
import type { Message } from './message.js';

/** A member before and after the rules. Without a member, it is the class itself. */
export interface Holder {
  readonly edit: Transition<ClassModel>;
  readonly member: Member | undefined;
}

export function isEdited({ edit: { before, after }, member }: Holder): boolean {
  return before.annotations.get(member) !== after.annotations.get(member);
}

export type Lists = Transition<readonly Annotation[]>;
type Entry = Readonly<{ type: string; message: Message }>;

/** kotlinc adds these to the class file by itself, and does not list them in the metadata. */
const compilersOwn = new Set([
  'kotlin.Metadata',
  'kotlin.jvm.internal.SourceDebugExtension',
  'org.jetbrains.annotations.NotNull',
  'org.jetbrains.annotations.Nullable',
  ...['Retention', 'Target', 'Documented', 'Repeatable'].map((name) => `java.lang.annotation.${name}`),
]);

export class AnnotationLists {
  /** `repetitionsOf` unwraps a container annotation, since the metadata lists repeated annotations one by one. */
  constructor(
    private readonly messages: AnnotationMessages,
    private readonly repetitionsOf: (annotation: Annotation) => readonly Annotation[],
  ) {}

  /** The annotations that the source would have at a site of the holder, before and after the edit. */
  at(holder: Holder | undefined, site: Pick<Site, 'parameter' | 'position'> = {}): Lists {
    const listIn = (model: ClassModel | undefined): Annotation[] =>
      (model?.annotations.get(holder?.member) ?? [])
        .filter((stored) => sameWithinMember(stored, site) && !compilersOwn.has(stored.annotation.type))
        .flatMap(({ annotation }) => this.repetitionsOf(annotation));
    return { before: listIn(holder?.edit.before), after: listIn(holder?.edit.after) };
  }

  /** The type annotations of the holder that were added, changed or removed. Those in code are not in metadata. */
  editedInTypes({ edit, member }: Holder): StoredAnnotation[] {
    return [edit.before, edit.after]
      .flatMap((model) => model.annotations.get(member) ?? [])
      .filter((stored) => stored.position && !stored.position.storage?.inCode)
      .filter((stored) => differ(this.at({ edit, member }, stored)));
  }

  /** Rewrites the list in field `number` of `owner`. Annotations of types that were not edited keep their bytes. */
  update(owner: Message, number: number, { before, after }: Lists): void {
    const stored = groupBy(owner.messages(number), (message) => this.messages.typeOf(message));
    const old = groupBy(before, ({ type }) => type);
    const next = groupBy(after, ({ type }) => type);
    const entries: Entry[] = [];

    // An annotation that only the metadata has cannot have been edited.
    for (const [type, messages] of stored) {
      if (!old.has(type) && !next.has(type)) entries.push(...messages.map((message) => ({ type, message })));
    }

    for (const annotation of after) {
      const { type } = annotation;
      // kotlinc added this annotation by itself, as it adds `@Deprecated` to the constants of a private companion.
      if (old.has(type) && !stored.has(type)) continue;
      const isEdited = differ({ before: old.get(type) ?? [], after: next.get(type) ?? [] });
      const message = isEdited ? this.messages.encode(annotation) : stored.get(type)?.shift();
      if (message) entries.push({ type, message });
    }
    owner.setMessages(number, inSourceOrder(entries, [...stored.keys()]));
  }
}

/**
 * A class file has its visible annotations first, but metadata has the order of the source. So the entries of the
 * `storedTypes` are sorted among themselves, and an entry of a new type keeps its index.
 */
function inSourceOrder(entries: readonly Entry[], storedTypes: readonly string[]): Message[] {
  const sorted = storedTypes.flatMap((type) => entries.filter((entry) => entry.type === type));
  return entries.map((entry) => (storedTypes.includes(entry.type) ? (sorted.shift() ?? entry) : entry).message);
}

/**
 * Ignores values. A changed value must not set the "has annotations" flag, as kotlinc may have added the annotation.
 */
export function differInTypes({ before, after }: Lists): boolean {
  return before.length !== after.length || before.some((each, at) => each.type !== after[at]?.type);
}

export function differ({ before, after }: Lists): boolean {
  return before.length !== after.length || before.some((each, at) => !after[at] || !sameAnnotation(each, after[at]));
}
