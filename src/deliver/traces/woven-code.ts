// A weaver adds methods for the fields and methods that it was told to at the time, and names them after those.
import { compilersOf } from '../../language/compilers/compilers.js';
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { javac } from '../../language/compilers/javac/javac.js';
import { Access, declarationAnnotations, hasAccess, type ClassModel, type Member } from '../../model/class-model.js';
import { cached, groupBy, once } from '../../model/collections.js';
import { changesHowFieldIsKept, isPersistenceAnnotation, isReadByReflection } from '../frameworks/readers.js';
import type { AnnotationEdit, Origin } from './annotation-edits.js';

export interface WovenTrace {
  readonly edit: AnnotationEdit;
  /** A method that shows the weaver's work. */
  readonly woven: Member;
}

/** The edits that a weaver would have answered with other code. */
export function wovenCodeIn({ edits, model }: Origin): WovenTrace[] {
  // A class that AspectJ can weave again has a warning of its own.
  const added = model.isReweavable ? undefined : addedMethodsIn(model);
  if (!added?.size) return [];

  const weaversOwn = new Set(added.values());
  const peersByKind = groupBy(
    model.members.filter(
      (each) =>
        !hasAccess(each, Access.static | Access.synthetic) && !weaversOwn.has(each) && !weaversName.test(each.name),
    ),
    ({ kind }) => kind,
  );
  /** Whether the members with an annotation of this type are exactly those that were woven, or exactly the others. */
  const decidedWeaving = (type: string, peers: readonly Member[]): boolean => {
    const bears = (member: Member): boolean => declarationAnnotations(model, member).some((each) => each.type === type);
    return peers.some(bears) && new Set(peers.map((each) => bears(each) === added.has(each.name))).size === 1;
  };
  // The other compilers add so many methods themselves that a pattern among those means nothing.
  const isByJavac = compilersOf(model).includes(javac);

  const ofDeclarations = edits.filter(
    ({ type, parameter, position }) => !isAdvisory(type) && parameter === undefined && !position,
  );
  return [...groupBy(ofDeclarations, ({ type, member }) => `${type} ${member?.kind ?? ''}`).values()].flatMap(
    (alike) => {
      const [{ type, member }] = alike as [AnnotationEdit];
      const isOfPersistence = isPersistenceAnnotation(type);
      const peers = (isOfPersistence ? peersByKind.get('field') : member && peersByKind.get(member.kind)) ?? [];
      const [woven] = peers.flatMap(({ name }) => added.get(name) ?? []);
      if (!woven) return [];
      const matters = isOfPersistence
        ? alike.filter((edit) => changesHowFieldIsKept(type, edit.old, edit.new))
        : alike.filter(once(() => isByJavac && !isReadByReflection(type) && decidedWeaving(type, peers)));
      return matters.map((edit) => ({ edit, woven: added.get(edit.member?.name ?? '') ?? woven }));
    },
  );
}

/** Such as `$$_hibernate_tracker` or `_persistence_get_note`. */
const weaversName = /^[$_]+[A-Za-z]+[$_]/;
/** What can come before the name of a member: `$$_hibernate_read_`, `_persistence_get_`, `pcGet`, `dnSet`. */
const prefixes = [/^[$_]+[A-Za-z]+[$_]+[A-Za-z]+[$_]/, /^[$_]+(?!default\$)[A-Za-z]+[$_]+/, /^[a-z]{2,3}[GS]et/];
/** What can follow it, on a static method that callers cannot see: AspectJ's `_aroundBody0`. */
const suffix = /[$_]+[A-Za-z]+\d*$/;

/** By the name of a member, a method that was added for it. */
function addedMethodsIn({ members }: ClassModel): Map<string, Member> {
  const added = new Map<string, Member>();
  for (const member of members.filter(({ kind, name }) => /[$_]|[GS]et[a-z]/.test(name) && kind === 'method')) {
    const isHidden = hasAccess(member, Access.static) && hasAccess(member, Access.synthetic | Access.private);
    for (const affix of isHidden ? [...prefixes, suffix] : prefixes)
      if (affix.test(member.name)) cached(added, member.name.replace(affix, ''), () => member);
  }
  return added;
}
