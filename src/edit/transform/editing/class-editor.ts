import type { Annotation, Constant, Value } from '../../../model/annotation.js';
import {
  firstAnnotatedVersion,
  type ClassModel,
  type Member,
  type StoredAnnotation,
} from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import { fail } from '../../../model/diagnostic.js';
import { sameWithinMember, type Site } from '../../../model/site.js';

/** One rule's working copy of a class. The model that it starts from is never changed. */
export class ClassEditor {
  private readonly lists = new Map<Member | undefined, StoredAnnotation[]>();
  /** Removed annotations keep their place until the end, so that what replaces them can take it. */
  private readonly removed = new Set<StoredAnnotation>();
  private readonly defaults = new Map<Member, Value>();
  private readonly initialValues = new Map<Member, Constant>();
  private readonly leadingCounts = new Map<StoredAnnotation, number>();
  private touchesVisible = false;

  constructor(readonly model: ClassModel) {}

  storedOn(member: Member | undefined): readonly StoredAnnotation[] {
    return (
      this.lists.get(member)?.filter((stored) => !this.removed.has(stored)) ?? this.model.annotations.get(member) ?? []
    );
  }

  replace({ member }: Site, old: StoredAnnotation, annotation: Annotation, visible = old.visible): void {
    const list = this.editableList(member);
    list[this.indexIn(list, old)] = { ...old, annotation, visible };
    this.touchesVisible ||= visible;
  }

  remove({ member }: Site, old: StoredAnnotation): void {
    this.indexIn(this.editableList(member), old);
    this.removed.add(old);
  }

  /** It takes the place of a removed annotation, if possible of one of its `predecessors`, or else goes last. */
  insert(site: Site, annotation: Annotation, visible: boolean, predecessors: readonly StoredAnnotation[] = []): void {
    const list = this.editableList(site.member);
    const gaps = list.filter((stored) => this.removed.has(stored) && sameWithinMember(stored, site));
    const gap = gaps.find((stored) => predecessors.includes(stored)) ?? gaps[0];
    const { parameter, position } = site;
    list.splice(gap ? list.indexOf(gap) : list.length, 0, { annotation, visible, parameter, position });
    this.touchesVisible ||= visible;
  }

  /** Where in a container the next repetition goes, if it stands in for an annotation that was removed before `holder`. */
  takeLeadingIndex(site: Site, holder: StoredAnnotation): number | undefined {
    const list = this.editableList(site.member);
    const vacated = list.findIndex((stored) => this.removed.has(stored) && sameWithinMember(stored, site));
    const gone = list[vacated];
    // What this rule has inserted stands before the gap, so only what was there before can come after it.
    if (!gone || vacated > list.indexOf(holder)) return undefined;
    const index = this.leadingCounts.get(gone) ?? 0;
    this.leadingCounts.set(gone, index + 1);
    return index;
  }

  setDefault(element: Member, value: Value): void {
    this.defaults.set(element, value);
    this.touchesVisible = true;
  }

  setInitialValue(field: Member, value: Constant): void {
    this.initialValues.set(field, value);
  }

  /** The model itself if nothing was changed. */
  finish(): ClassModel {
    const { model } = this;
    if (this.lists.size + this.defaults.size + this.initialValues.size === 0) return model;
    const lists = [...this.lists.keys()].map((member) => [member, this.storedOn(member)] as const);
    return {
      ...model,
      majorVersion: this.touchesVisible ? Math.max(model.majorVersion, firstAnnotatedVersion) : model.majorVersion,
      annotations: new Map([...model.annotations, ...lists]),
      defaults: this.defaults.size ? new Map([...model.defaults, ...this.defaults]) : model.defaults,
      ...(this.initialValues.size > 0 && {
        newInitialValues: new Map([...(model.newInitialValues ?? []), ...this.initialValues]),
      }),
    };
  }

  /** A rule that edits one stored annotation twice has built the second edit on what is no longer there. */
  private indexIn(list: readonly StoredAnnotation[], stored: StoredAnnotation): number {
    const index = this.removed.has(stored) ? -1 : list.indexOf(stored);
    return index >= 0 ? index : fail('internal', `an edit of @${stored.annotation.type} would undo an earlier one`);
  }

  private editableList(member: Member | undefined): StoredAnnotation[] {
    return cached(this.lists, member, () => [...(this.model.annotations.get(member) ?? [])]);
  }
}
