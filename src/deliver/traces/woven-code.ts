// A weaver changes a class as its annotations say at the time. Most add methods that are named after the members concerned.
import { compilersOf } from '../../language/compilers/compilers.js';
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { javac } from '../../language/compilers/javac/javac.js';
import { isJdkName } from '../../language/resolve/types/builtins.js';
import {
  Access,
  declarationAnnotations,
  hasAccess,
  lastNameOf,
  type ClassModel,
  type Member,
} from '../../model/class-model.js';
import { cached, groupBy, memoized } from '../../model/collections.js';
import { annotationTypesOn } from '../frameworks/indexed-classes.js';
import { changesHowFieldIsKept, isPersistenceAnnotation, isReadByReflection } from '../frameworks/readers.js';
import type { AnnotationEdit, Origin } from './annotation-edits.js';

export interface WovenTrace {
  readonly edit: AnnotationEdit;
  /** A method that shows the weaver's work. */
  readonly woven: Member;
}

/** The edits that a weaver would have answered with other code. */
export function wovenCodeIn(origin: Origin): WovenTrace[] {
  // A class that AspectJ can weave again has a warning of its own.
  if (origin.model.isReweavable) return [];
  const edits = origin.edits.filter(({ type }) => !isAdvisory(type));
  const isByAspectJ = origin.model.attributeNames?.includes('org.aspectj.weaver.WeaverVersion');
  return [...(isByAspectJ ? advisedEdits(edits, origin) : []), ...editsWithAddedMethods(edits, origin.model)];
}

export function hasWovenFields(model: ClassModel): boolean {
  const added = addedMethodsIn(model);
  return model.members.some(({ kind, name }) => kind === 'field' && added.has(name));
}

/** AspectJ puts calls of an aspect into the code. An annotation matters if that aspect's pointcuts name it. */
function advisedEdits(edits: readonly AnnotationEdit[], { model, declarations }: Origin): WovenTrace[] {
  const calls = model.members.flatMap((woven) =>
    (woven.calls ?? []).filter(({ name }) => name === 'aspectOf').map(({ owner }) => ({ woven, owner })),
  );
  const aspectOf = model.members.find(({ name }) => name === 'aspectOf');
  const namesType = (aspect: string, type: string): boolean =>
    [...declarations.hierarchyOf(aspect).names].some(
      (name) => declarations.classNamed(name)?.mentions?.(lastNameOf(type)) ?? !isJdkName(name),
    );
  const wovenFor = memoized((type) => calls.find(({ owner }) => namesType(owner, type))?.woven);
  return edits.flatMap((edit) => {
    if (edit.type.startsWith('org.aspectj.')) return aspectOf ? { edit, woven: aspectOf } : [];
    // Advice reads the values of an annotation by reflection, so only its coming or going matters.
    const woven = edit.old && edit.new ? undefined : wovenFor(edit.type);
    return woven ? { edit, woven } : [];
  });
}

function editsWithAddedMethods(edits: readonly AnnotationEdit[], model: ClassModel): WovenTrace[] {
  const added = addedMethodsIn(model);
  if (added.size === 0) return [];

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
  // A pattern means nothing in an entity, whose weaving is explained, or among the many methods of another compiler.
  const isUnexplained = compilersOf(model).includes(javac) && !annotationTypesOn(model).some(isPersistenceAnnotation);

  const ofDeclarations = edits.filter(({ parameter, position }) => parameter === undefined && !position);
  return [...groupBy(ofDeclarations, ({ type, member }) => `${type} ${member?.kind ?? ''}`).values()].flatMap(
    (alike) => {
      const [{ type, member }] = alike as [AnnotationEdit];
      const isOfPersistence = isPersistenceAnnotation(type);
      const peers = (isOfPersistence ? peersByKind.get('field') : member && peersByKind.get(member.kind)) ?? [];
      const [woven] = peers.flatMap(({ name }) => added.get(name) ?? []);
      if (!woven) return [];
      const decides = !isOfPersistence && isUnexplained && !isReadByReflection(type) && decidedWeaving(type, peers);
      const matters = alike.filter((edit) =>
        isOfPersistence ? changesHowFieldIsKept(type, edit.old, edit.new) : decides,
      );
      return matters.map((edit) => ({ edit, woven: added.get(edit.member?.name ?? '') ?? woven }));
    },
  );
}

/** Such as `$$_hibernate_tracker` or `_persistence_get_note`. */
const weaversName = /^[$_]+[A-Za-z]+[$_]/;
/** What can come before the name of a member: `$$_hibernate_read_`, `_persistence_get_`. Lombok's `$default$` is no weaving. */
const prefixes = [/^[$_]+[A-Za-z]+[$_]+[A-Za-z]+[$_]/, /^[$_]+(?!default\$)[A-Za-z]+[$_]+/];
/** And on a static method: `pcGet`, `dnSet`. */
const staticPrefix = /^[a-z]{2,3}[GS]et(?=[a-z])/;

/** By the name of a member, a method that was added for it. */
function addedMethodsIn({ members }: ClassModel): Map<string, Member> {
  const added = new Map<string, Member>();
  for (const member of members.filter(({ kind, name }) => /[$_]|[GS]et[a-z]/.test(name) && kind === 'method')) {
    for (const affix of hasAccess(member, Access.static) ? [...prefixes, staticPrefix] : prefixes)
      if (affix.test(member.name)) cached(added, member.name.replace(affix, ''), () => member);
  }
  return added;
}
