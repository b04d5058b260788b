// A weaver adds members for the fields and methods that it was told to at the time, and names them after those.
import { compilersOf } from '../../language/compilers/compilers.js';
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { javac } from '../../language/compilers/javac/javac.js';
import {
  Access,
  counterpartOf,
  declarationAnnotations,
  hasAccess,
  type ClassModel,
  type Member,
} from '../../model/class-model.js';
import { changesHowFieldIsKept, isPersistenceAnnotation, isReadByReflection } from '../frameworks/readers.js';
import type { AnnotationEdit, Origin } from './annotation-edits.js';

/** Such as `$$_hibernate_read_`, `_persistence_get_`, `pcGet` and `dnSet`. */
const wovenPrefix = /^(?:[$_][\w$]*[$_]|[a-z]{2,3}[GS]et)$/;
/** Such as AspectJ's `_aroundBody0`. */
const wovenSuffix = /^[$_]+[A-Za-z]\w*$/;

/** What Java's compilers and Lombok add. */
const notWoven = /^(?:lambda|access|\$default|\$SWITCH_TABLE)\$/;

export interface WovenTrace {
  readonly edit: AnnotationEdit;
  /** A member that shows the weaver's work. */
  readonly woven: Member;
}

/** The edits that a weaver would have answered with other code. */
export function wovenCodeIn({ edits, model }: Origin): WovenTrace[] {
  const added = model.members.filter(
    ({ kind, name }) => kind === 'method' && /[$_]|^[a-z]{2,3}[GS]et/.test(name) && !notWoven.test(name),
  );
  // A class that AspectJ can weave again has a warning of its own.
  if (added.length === 0 || model.isReweavable) return [];

  const wovenFor = (member: Member): Member | undefined =>
    added.find(({ name, access }) => {
      if (name === member.name) return false;
      if (name.endsWith(member.name) && wovenPrefix.test(name.slice(0, -member.name.length))) return true;
      const isHidden = hasAccess({ access }, Access.synthetic | Access.private) && hasAccess({ access }, Access.static);
      return (
        member.kind === 'method' &&
        isHidden &&
        name.startsWith(member.name) &&
        wovenSuffix.test(name.slice(member.name.length))
      );
    });

  // The other compilers add so many members themselves that a pattern among those means nothing.
  const isByJavac = compilersOf(model).includes(javac);
  return edits.flatMap((edit) => {
    const member = edit.member && counterpartOf(edit.member, model);
    if (isAdvisory(edit.type) || edit.parameter !== undefined || edit.position) return [];
    const isOfPersistence = isPersistenceAnnotation(edit.type);
    const kind = isOfPersistence ? 'field' : member?.kind;
    const peers = model.members.filter(
      (each) =>
        each.kind === kind &&
        !hasAccess(each, Access.static | Access.synthetic) &&
        !added.includes(each) &&
        !/^[$_].*[$_]/.test(each.name),
    );
    const [woven] = peers.flatMap((each) => wovenFor(each) ?? []);
    if (!woven) return [];
    const matters = isOfPersistence
      ? changesHowFieldIsKept(edit.type, edit.old, edit.new)
      : isByJavac && !isReadByReflection(edit.type) && decidedWeaving(edit, peers, model, wovenFor);
    return matters ? { edit, woven: (member && wovenFor(member)) ?? woven } : [];
  });
}

/** Whether the members with an annotation of this type are exactly those that were woven, or exactly the others. */
function decidedWeaving(
  { type }: AnnotationEdit,
  peers: readonly Member[],
  model: ClassModel,
  wovenFor: (member: Member) => Member | undefined,
): boolean {
  const bears = (member: Member): boolean => declarationAnnotations(model, member).some((each) => each.type === type);
  return peers.some(bears) && new Set(peers.map((each) => bears(each) === (wovenFor(each) !== undefined))).size === 1;
}
