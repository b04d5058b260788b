// scalac 2.13 and 3. It writes `object Obj` as the class `Obj$`, and for one at the top level also a class `Obj`.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Compiler, CopyHints, StaleForm } from '../compiler.js';
import { companionOf, isFromScala, isFromScala2, isMirror, isObject, outerOf } from './classes.js';
import { forwardedMethod, scalaCopiesIn } from './copies.js';

export const scalac: Compiler = {
  appliesTo: isFromScala,
  copies: {
    copiedMembers: scalaCopiesIn,
    companionsOf: (model) => [isObject(model) ? model.name.slice(0, -1) : `${model.name}$`],
    elsewhere: copiesElsewhere,
  },
  names: { spellingsOf: sourceSpellings },
  description: { stale: staleCopy },
};

/** `Obj#f` and `Obj$#f` are two names for the same. A companion class keeps the name for itself and its own members. */
function sourceSpellings(site: Site, declarations: Declarations): Site[] {
  const { owner, member } = site;
  const companion = companionOf(owner, declarations);
  if (!isObject(owner)) {
    const isDeclared =
      member &&
      forwardedMethod(member, owner, declarations) &&
      companion?.members.some((each) => each.name === member.name);
    return companion && isDeclared ? [{ ...site, owner: companion }] : [];
  }
  if (member?.name === 'MODULE$') return [];
  const isFree =
    !companion || isMirror(companion) || (member && isLeftToObject(member, owner, companion, declarations));
  return isFree ? [{ ...site, owner: { ...owner, name: owner.name.slice(0, -1) } }] : [];
}

function isLeftToObject(
  { name }: Member,
  object: ClassModel,
  companion: ClassModel,
  declarations: Declarations,
): boolean {
  return (
    !name.startsWith('<') &&
    object.members.some((each) => each.name === name && !hasAccess(each, Access.private)) &&
    companion.members.every((each) => each.name !== name || forwardedMethod(each, companion, declarations))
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
