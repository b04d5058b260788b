// groovyc marks the members that it generates with `@Generated`. That tells copies from hand-written delegation.
import { Access, hasAccess, isExecutable, type ClassModel, type Member } from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { capitalised } from '../../syntax/name-pattern.js';
import type { Compiler, CopiedMember } from '../compiler.js';
import { Carries, carrying } from '../forwarders.js';
import { bridgesIn, recordComponentsIn } from '../javac/javac.js';
import { generated, isGenerated, overloadOriginal } from './overloads.js';
import { isPartOfTrait, traitClassesOf, traitCopiesElsewhere, traitOriginal, traitSpellings } from './traits.js';

export const groovyc: Compiler = {
  appliesTo: (model) => hasMetaClass(model) || hasGeneratedMember(model) || isPartOfTrait(model),
  copies: {
    copiedMembers,
    spreadDeclarations: (model) => recordComponentsIn(model, isPartOfComponent),
    companionsOf: traitClassesOf,
    elsewhere: traitCopiesElsewhere,
  },
  names: { spellingsOf: (site, declarations) => [...traitSpellings(site, declarations), ...lazySpellings(site)] },
};

function hasMetaClass({ members }: ClassModel): boolean {
  return members.some((member) => hasAccess(member, Access.synthetic) && member.name === '$getStaticMetaClass');
}

/** A record or a `@POJO` class has no metaclass. */
function hasGeneratedMember({ annotations }: ClassModel): boolean {
  for (const list of annotations.values())
    if (list.some(({ annotation }) => annotation.type === generated)) return true;
  return false;
}

function copiedMembers(model: ClassModel, declarations: Declarations): CopiedMember[] {
  const bridges = bridgesIn(model, declarations).map((bridge) => ({
    ...bridge,
    original: () => carrying(bridge.original(), Carries.nothing),
  }));
  const others = [undefined, ...model.members].map((member) => ({
    member,
    original: () =>
      (member && overloadOriginal(member, model, declarations)) ?? traitOriginal(model, declarations, member),
  }));
  return [...bridges, ...others];
}

/** groovyc copies a component's annotations to its field, and to the accessor and constructor if it generates them. */
function isPartOfComponent(member: Member, components: readonly Member[], model: ClassModel): boolean {
  if (!isExecutable(member)) return member.kind === 'field';
  if (!isGenerated(member, model)) return false;
  if (member.kind === 'method') return member.descriptor.startsWith('()');
  return member.descriptor === `(${components.map(({ descriptor }) => descriptor).join('')})V`;
}

/** `@Lazy` renames the field of the property `text` to `$text`. Only that field has the property's annotations. */
function lazySpellings(site: Site): Site[] {
  const { owner, member } = site;
  if (member?.kind !== 'field' || !member.name.startsWith('$')) return [];
  const name = member.name.slice(1);
  const getter = `get${capitalised(name)}`;
  if (!owner.members.some((each) => each.name === getter && isGenerated(each, owner))) return [];
  return [{ ...site, member: { kind: 'field', name, descriptor: member.descriptor, access: Access.private } }];
}
