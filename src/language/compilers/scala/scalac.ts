// scalac 2.13 and 3. It writes `object Obj` as the class `Obj$`, and for one at the top level also a class `Obj`.
import { Access, hasAccess, type ClassModel } from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Compiler, CopyHints, StaleForm } from '../compiler.js';
import { companionOf, isFromScala, isFromScala2, isMirror, isObject, outerOf, scalaCompanionName } from './classes.js';
import { forwardedMethod, scalaCopiesIn } from './copies.js';

export const scalac: Compiler = {
  appliesTo: isFromScala,
  copies: {
    copiedMembers: scalaCopiesIn,
    companionsOf: (model) => [scalaCompanionName(model)],
    elsewhere: copiesElsewhere,
  },
  names: { spellingsOf: sourceSpellings },
  description: { stale: staleCopy },
};

/** `Obj#f` and `Obj$#f` select the same method. But a companion class `Obj` keeps that name for its own members. */
function sourceSpellings(site: Site, declarations: Declarations): Site[] {
  const { owner, member } = site;
  const lookup = companionOf(owner, declarations);
  const companion = lookup.model();
  if (!isObject(owner)) {
    const isForwarder = member && forwardedMethod(member, owner, lookup);
    const isDeclared = isForwarder && companion?.members.some((each) => each.name === member.name);
    return companion && isDeclared ? [{ ...site, owner: companion }] : [];
  }
  if (member?.name === 'MODULE$') return [];
  const isFree =
    !companion || isMirror(companion) || (member && isLeftToObject(member.name, owner, companion, declarations));
  return isFree ? [{ ...site, owner: { ...owner, name: owner.name.slice(0, -1) } }] : [];
}

/** Whether `Obj#name` can only mean the object's member, since the companion class has at most a forwarder to it. */
function isLeftToObject(name: string, object: ClassModel, companion: ClassModel, declarations: Declarations): boolean {
  const forwardsTo = companionOf(companion, declarations);
  return (
    !name.startsWith('<') &&
    object.members.some((each) => each.name === name && !hasAccess(each, Access.private)) &&
    companion.members.every((each) => each.name !== name || forwardedMethod(each, companion, forwardsTo))
  );
}

/** Any class can mix in a trait, and any object can extend a class and forward its methods. */
function copiesElsewhere({ owner, member }: Site): CopyHints | undefined {
  if (isObject(owner)) return member ? undefined : { classes: outerOf(owner) };
  const isInherited =
    member?.kind === 'method' && !hasAccess(member, Access.private | Access.static) && !hasAccess(owner, Access.final);
  return isInherited ? { members: [member.name] } : undefined;
}

/** Scala 2's reflection reads `@ScalaSignature` at run time, but is a library of its own. Scala 3 has no such reflection. */
function staleCopy(before: ClassModel, declarations: Declarations): StaleForm {
  const later = "a later compilation against it reads scalac's own copy of the annotations";
  if (!isFromScala2(before)) return { severity: 'note', message: later };
  if (!declarations.classNamed('scala.reflect.runtime.JavaUniverse')) {
    const message = `${later}; so would scala-reflect, which is neither in the input nor on the class path`;
    return { severity: 'note', message };
  }
  const message =
    "scala-reflect reads scalac's own copy of annotations, though Java reflection sees this edit; if the program asks scala-reflect, change the source";
  return { severity: 'warning', message };
}
