// The overloads that groovyc writes for default arguments:
//
//     @A void m(String a = "", @B int b)    // also gives @A @Generated void m(@B int b)
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Original } from '../compiler.js';
import { Carries, isAnnotated, methodIn, withoutReceiver, withReceiver } from '../forwarders.js';

export const generated = 'groovy.transform.Generated';
export const helperSuffix = '$Trait$Helper';

export function isGenerated(member: Member, model: ClassModel): boolean {
  return isAnnotated(model, member, generated);
}

export function overloadOriginal(member: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  if (!member.parameters || !isGenerated(member, model)) return undefined;
  return hasAccess(model, Access.interface) ? inTrait(member, model, declarations) : inClass(member, model);
}

function inClass(overload: Member, owner: ClassModel): (Original & { readonly member: Member }) | undefined {
  const call = overload.calls?.findLast((each) => each.owner === owner.name && each.name === overload.name);
  // In a trait's helper the call is dynamic, and names no method.
  const isMeant = (member: Member): boolean =>
    owner.name.endsWith(helperSuffix) ? !isGenerated(member, owner) : member.descriptor === call?.descriptor;
  for (const member of owner.members.filter((each) => each.name === overload.name && isMeant(each))) {
    const parameters = positionsIn(member, overload);
    const carries = member.kind === 'constructor' ? Carries.parameters : undefined;
    if (parameters) return { owner, member, parameters, carries };
  }
  return undefined;
}

/** A trait's methods are abstract and lack parameter names, so we match the two methods in the trait's helper. */
function inTrait(overload: Member, trait: ClassModel, declarations: Declarations): Original | undefined {
  const helper = declarations.inputClassNamed(trait.name + helperSuffix);
  const there = helper && methodIn([helper], withReceiver(trait.name, overload));
  const full = there && inClass(there.member, there.owner);
  const found = full && methodIn([trait], withoutReceiver(full.member));
  return found && { ...found, parameters: full.parameters?.slice(1).map((index) => index && index - 1) };
}

/** The index in the full method of each parameter of an overload. Types can repeat, so names must match too. */
function positionsIn(full: Member, overload: Member): number[] | undefined {
  const keysOf = ({ parameters, parameterNames }: Member): string[] =>
    (parameters?.types ?? []).map((type, index) => `${type} ${parameterNames?.[index]}`);
  const [all, kept] = [keysOf(full), keysOf(overload)];
  const positions: number[] = [];
  for (const key of kept) positions.push(all.indexOf(key, (positions.at(-1) ?? -1) + 1));
  return kept.length < all.length && !positions.includes(-1) ? positions : undefined;
}
