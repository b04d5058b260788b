// groovyc. It marks what it writes with `@Generated`, which tells its copies from methods that delegate by hand.
import { Access, hasAccess, type ClassModel } from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Compiler, CopiedMember, Part, SpreadDeclaration } from '../compiler.js';
import { Carries } from '../forwarders.js';
import { bridgesIn } from '../javac/javac.js';
import { generated, isGenerated, overloadOriginal } from './overloads.js';
import { isPartOfTrait, traitClassesOf, traitCopiesElsewhere, traitOriginal, traitSpellings } from './traits.js';

export const groovyc: Compiler = {
  appliesTo: (model) => hasMetaClass(model) || hasGeneratedMember(model) || isPartOfTrait(model),
  copies: {
    copiedMembers,
    spreadDeclarations: recordComponentsIn,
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
  const bridges = bridgesIn(model, declarations).map((bridge): CopiedMember => {
    const original: CopiedMember['original'] = () => {
      const found = bridge.original();
      return found && { ...found, carries: Carries.nothing };
    };
    return { ...bridge, original };
  });
  const others = [undefined, ...model.members].map((member) => ({
    member,
    original: () =>
      (member && overloadOriginal(member, model, declarations)) ?? traitOriginal(member, model, declarations),
  }));
  return [...bridges, ...others];
}

/** As with javac, a component's annotations go to its field, and to the accessor and constructor that are not written out. */
function recordComponentsIn(model: ClassModel): SpreadDeclaration[] {
  const components = model.members.filter(({ kind }) => kind === 'record-component');
  const canonical = `(${components.map(({ descriptor }) => descriptor).join('')})V`;
  return components.map((whole, parameter) => ({
    whole,
    parts: model.members.flatMap((member): Part[] => {
      if (member.kind === 'field') return member.name === whole.name ? [{ member }] : [];
      if (member.kind === 'record-component' || !isGenerated(member, model)) return [];
      if (member.kind === 'constructor') return member.descriptor === canonical ? [{ member, parameter }] : [];
      return member.name === whole.name && member.descriptor.startsWith('()') ? [{ member }] : [];
    }),
  }));
}

/** A property's annotations are on its field alone. `@Lazy` renames the field `text` to `$text`. */
function lazySpellings(site: Site): Site[] {
  const { owner, member } = site;
  if (member?.kind !== 'field' || !member.name.startsWith('$')) return [];
  const name = member.name.slice(1);
  const getter = `get${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  if (!owner.members.some((each) => each.name === getter && isGenerated(each, owner))) return [];
  return [{ ...site, member: { kind: 'field', name, descriptor: member.descriptor, access: Access.private } }];
}
