// Whether a declaration has a modifier, as reflection reports it.
import { Access, hasAccess, isExecutable, type ClassModel, type Member } from '../../model/class-model.js';
import type { Modifier, ModifierTest } from '../../model/modifiers.js';
import { kindOf, type Site } from '../../model/site.js';

const classModifiers: readonly Modifier[] = ['public', 'protected', 'private', 'static', 'final', 'abstract'];

/** A parameter, or a position in a type, has the modifiers of the declaration that it is in. */
export function passes({ owner, member }: Site, test: ModifierTest): boolean {
  const modifier = test.replace('!', '') as Modifier;
  return (member ? memberHas(owner, member, modifier) : classHas(owner, modifier)) !== test.startsWith('!');
}

function classHas(owner: ClassModel, modifier: Modifier): boolean {
  if (kindOf({ owner }) !== 'class') return false;
  if (modifier === 'sealed') return owner.isSealed === true;
  // A nested class's own flags cannot say `private`, `protected` or `static` (JVMS 4.7.6).
  const flags = owner.nestedClasses().find(({ name }) => name === owner.name) ?? owner;
  return modifier !== 'default' && classModifiers.includes(modifier) && hasAccess(flags, Access[modifier]);
}

function memberHas(owner: ClassModel, member: Member, modifier: Modifier): boolean {
  if (modifier === 'sealed') return false;
  if (modifier === 'default') {
    const isInterfaceMethod = hasAccess(owner, Access.interface) && member.kind === 'method';
    return isInterfaceMethod && !hasAccess(member, Access.abstract | Access.static | Access.private);
  }
  // Fields and methods give the same bits different meanings.
  if ((modifier === 'synchronized' || modifier === 'native') && !isExecutable(member)) return false;
  if ((modifier === 'transient' || modifier === 'volatile') && member.kind !== 'field') return false;
  return hasAccess(member, Access[modifier]);
}
