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
import { withEntries } from './layered-map.js';

/** One rule's working copy of a class. The model that it starts from is never changed. */
export class ClassEditor {
  private readonly lists = new Map<Member | undefined, StoredAnnotation[]>();
  /** Removed annotations stay in their lists until `finish`, so that a replacement can take the same position. */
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

  /** Inserts at the position of a removed annotation, preferably one of `predecessors`, or else at the end. */
  insert(site: Site, annotation: Annotation, visible: boolean, predecessors: readonly StoredAnnotation[] = []): void {
    const list = this.editableList(site.member);
    const gaps = list.filter((stored) => this.removed.has(stored) && sameWithinMember(stored, site));
    const gap = gaps.find((stored) => predecessors.includes(stored)) ?? gaps[0];
    const { parameter, position } = site;
    list.splice(gap ? list.indexOf(gap) : list.length, 0, { annotation, visible, parameter, position });
    this.touchesVisible ||= visible;
  }

  /**
   * The index in the container `holder` for a repetition that replaces an annotation removed from before `holder`.
   * Undefined if none was removed there, and the repetition then goes last.
   */
  takeLeadingIndex(site: Site, holder: StoredAnnotation): number | undefined {
    const list = this.editableList(site.member);
    const vacated = list.findIndex((stored) => this.removed.has(stored) && sameWithinMember(stored, site));
    const gone = list[vacated];
    // This rule inserts in front of the removed annotation, so a holder after it was there before the rule ran.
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
      annotations: withEntries(model.annotations, lists),
      defaults: this.defaults.size ? withEntries(model.defaults, [...this.defaults]) : model.defaults,
      ...(this.initialValues.size > 0 && {
        newInitialValues: withEntries(model.newInitialValues ?? new Map<Member, Constant>(), [...this.initialValues]),
      }),
    };
  }

  /** Fails if this rule has already replaced or removed the annotation, as a second edit would undo the first. */
  private indexIn(list: readonly StoredAnnotation[], stored: StoredAnnotation): number {
    const index = this.removed.has(stored) ? -1 : list.indexOf(stored);
    return index >= 0 ? index : fail('internal', `an edit of @${stored.annotation.type} would undo an earlier one`);
  }

  private editableList(member: Member | undefined): StoredAnnotation[] {
    return cached(this.lists, member, () => [...(this.model.annotations.get(member) ?? [])]);
  }
}
