// The modifiers of declarations, as reflection reports them: those that the language implies count.
import { Access, hasAccess, isExecutable, type ClassModel, type Member } from './class-model.js';
import { kindOf, type Site } from './site.js';

export const modifiers = [
  'public',
  'protected',
  'private',
  'static',
  'final',
  'abstract',
  'sealed',
  'default',
  'synchronized',
  'native',
  'transient',
  'volatile',
] as const;

export type Modifier = (typeof modifiers)[number];

/** A modifier that a declaration must have, or with `!` must not. */
export type ModifierTest = Modifier | `!${Modifier}`;

export const modifierTests: readonly ModifierTest[] = modifiers.flatMap((each) => [each, `!${each}` as const]);

/** A parameter, or a position in a type, goes by the declaration that it is in. */
export function passes({ owner, member }: Site, test: ModifierTest): boolean {
  const modifier = test.replace('!', '') as Modifier;
  return (member ? memberHas(owner, member, modifier) : classHas(owner, modifier)) !== test.startsWith('!');
}

function classHas(owner: ClassModel, modifier: Modifier): boolean {
  if (kindOf({ owner }) !== 'class') return false;
  if (modifier === 'sealed') return owner.isSealed === true;
  // A nested class's own flags cannot say `private`, `protected` or `static` (JVMS 4.7.6).
  const flags = owner.nestedClasses().find(({ name }) => name === owner.name) ?? owner;
  return isCommon(modifier) && hasAccess(flags, Access[modifier]);
}

/** Fields and methods give the same bits different meanings. */
function memberHas(owner: ClassModel, member: Member, modifier: Modifier): boolean {
  if (isCommon(modifier)) return hasAccess(member, Access[modifier]);
  switch (modifier) {
    case 'synchronized':
    case 'native':
      return isExecutable(member) && hasAccess(member, Access[modifier]);
    case 'transient':
    case 'volatile':
      return member.kind === 'field' && hasAccess(member, Access[modifier]);
    case 'default':
      return (
        hasAccess(owner, Access.interface) &&
        member.kind === 'method' &&
        !hasAccess(member, Access.abstract | Access.static | Access.private)
      );
    case 'sealed':
      return false;
  }
}

const common = ['public', 'protected', 'private', 'static', 'final', 'abstract'] as const;

function isCommon(modifier: Modifier): modifier is (typeof common)[number] {
  return (common as readonly string[]).includes(modifier);
}
