// Brings one list of annotations in metadata in step with an edit of the class file.
import { sameAnnotation, type Annotation } from '../../../../model/annotation.js';
import type { ClassModel, Member, StoredAnnotation } from '../../../../model/class-model.js';
import { groupBy } from '../../../../model/collections.js';
import type { Transition } from '../../../../model/plan.js';
import { sameWithinMember, type Site } from '../../../../model/site.js';
import type { AnnotationMessages } from './annotation-messages.js';
import type { Message } from './message.js';

/** A member, or with none the class, before and after the rules. */
export interface Holder {
  readonly edit: Transition<ClassModel>;
  readonly member: Member | undefined;
}

export type Lists = Transition<readonly Annotation[]>;

/** kotlinc writes these by itself, and metadata knows nothing of them. */
const compilersOwn = new Set([
  'kotlin.Metadata',
  'kotlin.jvm.internal.SourceDebugExtension',
  'org.jetbrains.annotations.NotNull',
  'org.jetbrains.annotations.Nullable',
  ...['Retention', 'Target', 'Documented', 'Repeatable'].map((name) => `java.lang.annotation.${name}`),
]);

export class AnnotationLists {
  /** `repetitionsOf` takes a container apart, as the source and metadata have none. */
  constructor(
    private readonly messages: AnnotationMessages,
    private readonly repetitionsOf: (annotation: Annotation) => readonly Annotation[],
  ) {}

  /** What the source would have at a place of the holder. */
  at(holder: Holder | undefined, place: Pick<Site, 'parameter' | 'position'> = {}): Lists {
    const listIn = (model: ClassModel | undefined): Annotation[] =>
      (model?.annotations.get(holder?.member) ?? [])
        .filter((stored) => sameWithinMember(stored, place) && !compilersOwn.has(stored.annotation.type))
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

  /** Only annotations of the edited types are encoded again. */
  update(owner: Message, number: number, { before, after }: Lists): void {
    const stored = groupBy(owner.messages(number), (message) => this.messages.typeOf(message));
    const [old, next] = [groupBy(before, ({ type }) => type), groupBy(after, ({ type }) => type)];
    const isEdited = (type: string): boolean => differ({ before: old.get(type) ?? [], after: next.get(type) ?? [] });
    const storedTypes = [...stored.keys()];
    const onlyInMetadata = [...stored].flatMap(([type, messages]) =>
      old.has(type) || next.has(type) ? [] : messages.map((message) => ({ type, message })),
    );
    const inClassFile = after.flatMap((annotation) => {
      const { type } = annotation;
      // kotlinc wrote this one by itself, as it does `@Deprecated` on the constants of a private companion.
      if (old.has(type) && !stored.has(type)) return [];
      const message = isEdited(type) ? this.messages.encode(annotation) : stored.get(type)?.shift();
      return message ? { type, message } : [];
    });
    const all = [...onlyInMetadata, ...inClassFile];
    // A class file has the visible annotations before the others. Metadata has the order of the source, which stays.
    const staying = all
      .filter(({ type }) => stored.has(type))
      .sort((a, b) => storedTypes.indexOf(a.type) - storedTypes.indexOf(b.type));
    owner.setMessages(
      number,
      all.map((each) => ((stored.has(each.type) && staying.shift()) || each).message),
    );
  }
}

/** A new value alone leaves the flag for "has annotations" as it is, since the annotation may be kotlinc's own. */
export function differInTypes({ before, after }: Lists): boolean {
  return before.length !== after.length || before.some((each, at) => each.type !== after[at]?.type);
}

export function differ({ before, after }: Lists): boolean {
  return before.length !== after.length || before.some((each, at) => !after[at] || !sameAnnotation(each, after[at]));
}
