// What a class takes over from its supertypes, and kotlinc writes into it again with the same annotations.
import { isAtLeast, metadataAnnotationOf, versionOf } from '../kotlin/header.js';
import { Access, hasAccess, type ClassModel, type Member, type MethodCall } from '../model/class-model.js';
import { parameterTypesOf } from '../model/descriptor.js';
import type { Declarations } from '../resolve/declarations.js';
import { genericTypesOf } from '../syntax/print-declaration.js';
import type { Original } from './compiler.js';
import { interfaceNameOf, kotlinClassOf } from './kotlin-names-class.js';

export function annotatesBridges(model: ClassModel): boolean {
  const metadata = metadataAnnotationOf(model);
  return metadata !== undefined && isAtLeast(versionOf(metadata), 2, 4);
}

/**
 * A bridge can have another name than its method, as `size()` has for `getSize()`. kotlinc also gives the bridge flag to
 * a method that only leads to the body in an interface.
 */
export function behindBridge(bridge: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  const inherited = behindForwarder(bridge, model, declarations);
  if (inherited) return inherited;
  const count = parameterTypesOf(bridge.descriptor).length;
  const isTarget = ({ owner, name, descriptor }: MethodCall): boolean =>
    (owner === model.name || owner === model.superName) &&
    !/^(un)?box-impl$/.test(name) &&
    parameterTypesOf(descriptor).length === count;
  const call = bridge.calls?.find(isTarget);
  if (!call) return undefined;
  for (const name of declarations.hierarchyOf(model.name, model).names) {
    const owner = name === model.name ? model : declarations.inputClassNamed(name);
    const member = owner?.members.find((each) => each.name === call.name && each.descriptor === call.descriptor);
    if (owner && member && member !== bridge) return { owner, member, carries: () => annotatesBridges(model) };
  }
  return undefined;
}

/**
 *     interface Face { @A fun f() {} }
 *     class Impl : Face                  // has `@A f()`, which calls `Face.super.f()` or `Face$DefaultImpls.f(this)`
 */
export function behindForwarder(method: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  for (const call of method.calls ?? []) {
    const face = interfaceNameOf(call.owner) ?? call.owner;
    if (!isSameName(call.name, method.name) || (face === call.owner && !model.interfaces.includes(face))) continue;
    return interfaceMethod([face], call.name, parameterTypesOf(method.descriptor), declarations);
  }
  return undefined;
}

/** `class Wrapper(inner: Face) : Face by inner` gets each method of `Face`, with its annotations. */
export function behindDelegation(method: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  const call = method.calls?.find(({ name }) => isSameName(name, method.name));
  return interfaceMethod(
    model.interfaces,
    call?.name ?? method.name,
    parameterTypesOf(method.descriptor),
    declarations,
  );
}

/** The nearest declaration in these interfaces or above them, if it is in the input. */
export function interfaceMethod(
  faces: readonly string[],
  name: string,
  types: readonly string[],
  declarations: Declarations,
): Original | undefined {
  const names = new Set(faces.flatMap((face) => [...declarations.hierarchyOf(face).names]));
  const candidates = [...names]
    .flatMap((each) => declarations.classNamed(each) ?? [])
    .filter((owner) => hasAccess(owner, Access.interface))
    .flatMap((owner) =>
      owner.members
        .filter((member) => member.name === name && isInheritable(member, owner))
        .map((member) => ({ owner, member })),
    );
  const exact = candidates.filter(({ member }) => member.parameters?.types.join() === types.join());
  const fitting = exact.length > 0 ? exact : candidates.filter(({ member }) => acceptsAsGeneric(member, types));
  const nearest = fitting.find(
    ({ owner }) =>
      !fitting.some((other) => other.owner !== owner && declarations.isSubtype(other.owner.name, owner.name)),
  );
  return nearest && declarations.inputClassNamed(nearest.owner.name) ? nearest : undefined;
}

/** A synthetic method counts if the source has it, as with `@JvmSynthetic`. */
function isInheritable(member: Member, owner: ClassModel): boolean {
  if (member.kind !== 'method' || hasAccess(member, Access.static | Access.private)) return false;
  return (
    !hasAccess(member, Access.synthetic | Access.bridge) || kotlinClassOf(owner).declarationOf(member) !== undefined
  );
}

/** A class that implements `Face<String>` has `f(String)` for `f(T)`. */
function acceptsAsGeneric(member: Member, types: readonly string[]): boolean {
  const erased = member.parameters?.types ?? [];
  const isVariable = (index: number): boolean => {
    let type = genericTypesOf(member).parameters[index];
    while (type?.kind === 'array') type = type.element;
    return type?.kind === 'variable';
  };
  return erased.length === types.length && erased.every((type, index) => type === types[index] || isVariable(index));
}

/** Where a type argument is a value class, only one of the two has a hash in its name. */
function isSameName(a: string, b: string): boolean {
  return a.split('-')[0] === b.split('-')[0];
}
