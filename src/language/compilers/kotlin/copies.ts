// The members to which kotlinc copies the annotations of a declaration. The metadata lists what the source declares, so
// a hand-written method is never mistaken for a copy, whatever it calls.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { parameterTypesOf } from '../../../model/descriptor.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { CopiedMember, CopyHints, Original } from '../compiler.js';
import { afterReceiver, Carries, withoutReceiver, type JvmSignature } from '../forwarders.js';
import {
  annotatesBridges,
  behindBridge,
  behindDelegation,
  behindForwarder,
  delegatedMethod,
  inheritedMethod,
  isSameName,
  writtenOn,
} from './inherited-copies.js';
import { companionObjectOf, constructorMarker, interfaceNameOf, kotlinClassOf } from './kotlin-class.js';
import type { KotlinFunction } from './metadata/members.js';

type Finder = (member: Member, model: ClassModel, declarations: Declarations) => Original | undefined;

export function kotlinCopiesIn(model: ClassModel, declarations: Declarations): CopiedMember[] {
  const kotlinClass = kotlinClassOf(model);
  return model.members.flatMap((member): CopiedMember | [] => {
    const source = kotlinClass.declarationOf(member)?.source;
    if (source?.memberKind === 'synthesized' && source.name === 'copy' && kotlinClass.metadata?.isDataClass) {
      const primary = kotlinClass.primaryConstructor;
      return { member, onlyParameters: true, original: () => primary && { owner: model, member: primary } };
    }
    const finders = findersFor(member, model);
    const original = (): Original | undefined =>
      finders.reduce<Original | undefined>((found, find) => found ?? find(member, model, declarations), undefined);
    return finders.length > 0 ? { member, original } : [];
  });
}

/**
 * kotlinc copies an interface's methods into implementing classes. From 2.4 on it also annotates subclasses' bridges.
 */
export function kotlinCopiesElsewhere({ owner, member }: Site): CopyHints | undefined {
  if (member?.kind !== 'method' || hasAccess(member, Access.static | Access.private)) return undefined;
  if (hasAccess(owner, Access.final | Access.annotation)) return undefined;
  if (hasAccess(owner, Access.interface)) return { members: [member.name] };
  return annotatesBridges(owner) ? { bridges: [member.name] } : undefined;
}

function findersFor(member: Member, model: ClassModel): Finder[] {
  const kotlinClass = kotlinClassOf(model);
  const { kind, isValueClass } = kotlinClass.metadata ?? {};
  const declared = kotlinClass.declarationOf(member);
  if (member.kind === 'field') return hasAccess(model, Access.interface) ? [constantOfCompanion] : [];
  if (member.kind === 'record-component' || member.name === '<clinit>') return [];
  if (declared?.source.memberKind === 'delegation') return [isValueClass ? behindValueDelegation : behindDelegation];
  if (declared) return [];
  if (hasAccess(member, Access.bridge)) return [behindBridge];
  if (interfaceNameOf(model.name)) return [behindDefaultImpl];
  if (kind === 'multi-file-facade') return [behindFacade];
  // Without a list of declarations in the metadata, we cannot tell copies from hand-written members.
  if (kind === undefined || kind === 'synthetic') return [];
  if (member.kind === 'constructor') return [behindOverload, behindHiddenConstructor];
  const valueFinders = isValueClass ? [behindValueMethod] : [];
  return hasAccess(member, Access.static)
    ? [behindBody, behindOverload, behindJvmStatic, behindMain, ...valueFinders]
    : [behindBody, behindOverload, behindForwarder, ...valueFinders];
}

/** For a member that kotlinc writes for a declaration and leaves without annotations. */
function bare(owner: ClassModel, member: Member): Original {
  return { owner, member, parameters: [...(member.parameters?.types.keys() ?? [])], carries: Carries.nothing };
}

function sameIn(owner: ClassModel | undefined, like: JvmSignature): Original | undefined {
  const member = owner && kotlinClassOf(owner).memberAt(like);
  return member && { owner, member };
}

const constantOfCompanion: Finder = (field, model, declarations) =>
  sameIn(companionObjectOf(model, declarations), field);

const behindJvmStatic: Finder = (method, model, declarations) => {
  const companion = companionObjectOf(model, declarations);
  const forwards =
    companion && method.calls?.some(({ owner, name }) => owner === companion.name && name === method.name);
  return forwards ? sameIn(companion, method) : undefined;
};

const behindFacade: Finder = (method, _model, declarations) => {
  const call = method.calls?.find(({ name, descriptor }) => name === method.name && descriptor === method.descriptor);
  return call && sameIn(declarations.inputClassNamed(call.owner), method);
};

/** `Sub$DefaultImpls` also has the methods that `Sub` inherits. A private method has no original, and is only here. */
const behindDefaultImpl: Finder = (method, model, declarations) => {
  const [face, ...types] = parameterTypesOf(method.descriptor);
  if (face === undefined || face !== interfaceNameOf(model.name) || hasAccess(method, Access.private)) return undefined;
  const owner = declarations.inputClassNamed(face);
  if (!owner) return undefined;
  return afterReceiver(
    sameIn(owner, withoutReceiver(method)) ??
      inheritedMethod(owner, { name: method.name, types }, declarations, writtenOn(model, method)),
  );
};

/** The body of an open `suspend` function is in `f$suspendImpl`, and that of an inline one again in `f$$forInline`. */
const behindBody: Finder = ({ name, descriptor }, model) => {
  const [, base, suffix] = /^(.+?)\$(suspendImpl|\$forInline)$/.exec(name) ?? [];
  if (base === undefined) return undefined;
  const signature = { name: base, descriptor };
  return suffix === 'suspendImpl' ? afterReceiver(sameIn(model, withoutReceiver(signature))) : sameIn(model, signature);
};

const behindMain: Finder = (method, model) => {
  if (method.name !== 'main' || !hasAccess(method, Access.synthetic)) return undefined;
  const kotlinClass = kotlinClassOf(model);
  const mains = kotlinClass.metadata?.functions.filter(({ name }) => name === 'main') ?? [];
  const main = mains.length === 1 && kotlinClass.memberAt(mains[0]?.method);
  return main ? bare(model, main) : undefined;
};

/**
 * `@JvmOverloads` adds overloads that drop the parameters with defaults, last first. A constructor whose parameters all
 * have defaults always gets a no-argument overload. Each overload calls the synthetic method that fills in defaults.
 */
const behindOverload: Finder = (overload, model) => {
  const kotlinClass = kotlinClassOf(model);
  const { functions = [], constructors = [], facade } = kotlinClass.metadata ?? {};
  const hasInstance = overload.kind === 'method' && !hasAccess(overload, Access.static);
  for (const source of overload.kind === 'constructor' ? constructors : functions) {
    // With a value class among the parameters, each overload's name ends in a hash of its own.
    const member =
      source.method && isSameName(source.method.name, overload.name) && kotlinClass.memberAt(source.method);
    if (!member) continue;
    const filler = overload.kind === 'constructor' ? '<init>' : `${member.name}$default`;
    const call = overload.calls?.findLast(
      ({ owner, name }) => name === filler && (owner === model.name || owner === facade),
    );
    const passed = call ? parameterTypesOf(call.descriptor).slice(hasInstance ? 1 : 0) : [];
    const parameters = fillsIn(passed, member, source) && keptParameters(overload, member, source);
    if (parameters) return { owner: model, member, parameters };
  }
  return undefined;
};

/** The method that fills in defaults takes the declared parameters, a bit mask for every 32 of them, and a marker. */
function fillsIn(passed: readonly string[], member: Member, source: KotlinFunction): boolean {
  const own = typesWithoutMarker(member);
  const masks = Math.ceil(source.parameters.length / 32);
  return masks > 0 && passed.length === own.length + masks + 1 && own.every((type, index) => type === passed[index]);
}

function typesWithoutMarker({ descriptor }: Member): string[] {
  return parameterTypesOf(descriptor).filter((type) => type !== constructorMarker);
}

function keptParameters(overload: Member, member: Member, source: KotlinFunction): number[] | undefined {
  const first = source.contextParameters.length + (source.receiver ? 1 : 0);
  const optional = source.parameters.flatMap(({ declaresDefault }, index) => (declaresDefault ? first + index : []));
  const missing = typesWithoutMarker(member).length - typesWithoutMarker(overload).length;
  if (missing <= 0 || missing > optional.length) return undefined;
  const dropped = optional.slice(-missing);
  return [...(member.parameters?.types.keys() ?? [])].filter((index) => !dropped.includes(index));
}

/**
 * kotlinc adds constructors that fill in defaults or bypass `private`, and annotates only the one in the metadata. In a
 * value class that one is the static `constructor-impl`, and the real constructor gets its annotations too.
 */
const behindHiddenConstructor: Finder = (hidden, model) => {
  const kotlinClass = kotlinClassOf(model);
  const { metadata, primaryConstructor } = kotlinClass;
  if (metadata?.isValueClass) return primaryConstructor && { owner: model, member: primaryConstructor };
  const types = typesWithoutMarker(hidden).join();
  const passed = parameterTypesOf(hidden.descriptor);
  const declared = (metadata?.constructors ?? []).flatMap((source) => {
    const member = kotlinClass.memberAt(source.method);
    return member ? { source, member } : [];
  });
  const found =
    declared.find(({ member }) => typesWithoutMarker(member).join() === types) ??
    declared.find(({ member, source }) => passed.at(-1) === constructorMarker && fillsIn(passed, member, source));
  return found && bare(model, found.member);
};

/**
 * A value class has each override twice: as a static method, and as an instance method of the boxed form. The instance
 * method calls the static one if the class declares the override. If it is inherited, the call goes the other way.
 */
const behindValueMethod: Finder = (method, model, declarations) => {
  const call = method.calls?.find(({ name }) => isSameName(name, method.name));
  if (!call) return undefined;
  if (hasAccess(method, Access.static)) {
    const types = parameterTypesOf(method.descriptor).slice(1);
    const stored = writtenOn(model, method);
    const find = (name: string): Original | undefined => inheritedMethod(model, { name, types }, declarations, stored);
    return afterReceiver(find(call.name) ?? find(method.name.replace(/-impl$/, '')));
  }
  const original = call.owner === model.name ? sameIn(model, call) : undefined;
  if (!original?.member || !hasAccess(original.member, Access.static)) return undefined;
  return { ...original, parameters: method.parameters?.types.map((_, index) => index + 1) };
};

const behindValueDelegation: Finder = (method, model, declarations) => {
  if (!hasAccess(method, Access.static)) return behindDelegation(method, model, declarations);
  const types = parameterTypesOf(method.descriptor).slice(1);
  return afterReceiver(delegatedMethod(model, { name: method.name.replace(/-impl$/, ''), types }, declarations));
};
