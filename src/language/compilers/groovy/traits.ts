// How groovyc writes `trait T`: as the interface `T`, with its code in static methods of `T$Trait$Helper` and a stand-in
// for each field in `T$Trait$FieldHelper`. A class that implements it gets the fields, and methods that call the helper.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { descriptorOfType } from '../../../model/descriptor.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { CopyHints, Original } from '../compiler.js';
import { afterReceiver, carrying, isAnnotated, methodIn, withoutReceiver } from '../forwarders.js';
import { generated, helperSuffix } from './overloads.js';

const fieldHelperSuffixes = ['$Trait$FieldHelper', '$Trait$StaticFieldHelper'];
/** groovyc puts these marker annotations on copies only. */
const markerPrefix = 'org.codehaus.groovy.transform.trait.Traits$';
const suffixes = [helperSuffix, ...fieldHelperSuffixes];
/** The field `name` of `a.T` is `a_T__name` in a class. It has two stand-ins, each with its modifiers in front of that. */
const firstStandIn = /^\$(?:ins|static)\$[01](.+)$/;
const secondStandIn = /^\$0x[\da-f]{4}(.+)$/i;

export function isPartOfTrait(model: ClassModel): boolean {
  return traitNameOf(model) !== undefined;
}

export function traitClassesOf(model: ClassModel): string[] {
  const trait = traitNameOf(model);
  return trait === undefined ? [] : ['', ...suffixes].map((suffix) => trait + suffix);
}

export function traitCopiesElsewhere({ owner, member }: Site): CopyHints | undefined {
  if (!member || !isPartOfTrait(owner)) return undefined;
  return { members: [firstStandIn.exec(member.name)?.[1] ?? member.name] };
}

export function traitOriginal(model: ClassModel, declarations: Declarations, member?: Member): Original | undefined {
  return carrying(declarationBehind(model, declarations, member), isCopied);
}

function isCopied(_: Site, type: string): boolean {
  return type !== generated && !type.startsWith(markerPrefix);
}

function declarationBehind(model: ClassModel, declarations: Declarations, member?: Member): Original | undefined {
  if (member?.kind === 'field') return standInFor(member, model, declarations);
  if (!model.name.endsWith(helperSuffix)) return member && calledInHelper(member, model, declarations);
  const trait = declarations.inputClassNamed(model.name.slice(0, -helperSuffix.length));
  if (!trait || !member) return trait && { owner: trait, member: undefined };
  if (!member.descriptor.startsWith(`(${descriptorOfType(trait.name)}`)) return undefined;
  return afterReceiver(methodIn([trait], withoutReceiver(member)));
}

/** A trait's fields, static methods and private methods exist only in its helpers. Selectors name them by the trait. */
export function traitSpellings(site: Site, declarations: Declarations): Site[] {
  const { owner, member, parameter } = site;
  const name = traitNameOf(owner);
  const trait = name !== undefined && name !== owner.name && declarations.inputClassNamed(name);
  if (!trait || !member || parameter === 0) return [];
  const { kind, descriptor, parameters } = member;
  if (kind === 'field') {
    const field = firstStandIn.exec(member.name)?.[1]?.slice(fieldPrefixOf(name).length);
    return field ? [{ ...site, owner: trait, member: { kind, name: field, descriptor, access: Access.private } }] : [];
  }
  if (!parameters?.total || !hasAccess(member, Access.static) || hasAccess(member, Access.synthetic)) return [];
  const declared: Member = {
    kind,
    ...withoutReceiver(member),
    access: member.access,
    parameters: { ...parameters, types: parameters.types.slice(1), total: parameters.total - 1 },
    parameterNames: member.parameterNames?.slice(1),
  };
  return [{ ...site, owner: trait, member: declared, parameter: parameter && parameter - 1 }];
}

function calledInHelper(member: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  if (!isAnnotated(model, member, `${markerPrefix}TraitBridge`)) return undefined;
  const call = member.calls?.find(({ owner, name }) => owner.endsWith(helperSuffix) && name === member.name);
  const helper = call && declarations.inputClassNamed(call.owner);
  const found = helper && methodIn([helper], call);
  return found && { ...found, parameters: member.parameters?.types.map((_, index) => index + 1) };
}

function standInFor(field: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  if (!field.name.includes('__')) return undefined;
  const second = secondStandIn.exec(field.name)?.[1];
  const name = second ?? field.name;
  const helpers = second
    ? [model]
    : [...declarations.hierarchyOf(model.name, model).names]
        .filter((trait) => name.startsWith(fieldPrefixOf(trait)))
        .flatMap((trait) => fieldHelperSuffixes.flatMap((end) => declarations.inputClassNamed(trait + end) ?? []));
  for (const owner of helpers) {
    const member = owner.members.find((each) => firstStandIn.exec(each.name)?.[1] === name);
    if (member) return { owner, member };
  }
  return undefined;
}

function fieldPrefixOf(trait: string): string {
  return `${trait.replaceAll('.', '_')}__`;
}

/** The name of the trait, if this class is a trait or one of its helpers. */
function traitNameOf(model: ClassModel): string | undefined {
  const suffix = suffixes.find((each) => model.name.endsWith(each));
  if (suffix) return model.name.slice(0, -suffix.length);
  const isTrait = hasAccess(model, Access.interface) && isAnnotated(model, undefined, 'groovy.transform.Trait');
  return isTrait ? model.name : undefined;
}
