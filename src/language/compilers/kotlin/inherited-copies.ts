// The inherited methods that kotlinc writes into a class again, with the same annotations.
import { sameAnnotation, type Annotation } from '../../../model/annotation.js';
import { Access, hasAccess, type ClassModel, type Member, type MethodCall } from '../../../model/class-model.js';
import { parameterTypesOf } from '../../../model/descriptor.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { genericTypesOf } from '../../syntax/print-declaration.js';
import type { Original } from '../compiler.js';
import { carrying, methodIn } from '../forwarders.js';
import { interfaceNameOf, kotlinClassOf } from './kotlin-class.js';
import { isAtLeast, metadataAnnotationOf, versionOf } from './metadata/header.js';

/** The name and the erased parameter types of a method to look for. */
interface Wanted {
  readonly name: string;
  readonly types: readonly string[];
}

/** From Kotlin 2.4 on, kotlinc copies a method's annotations to its bridges. */
export function annotatesBridges(model: ClassModel): boolean {
  const metadata = metadataAnnotationOf(model);
  return metadata !== undefined && isAtLeast(versionOf(metadata), 2, 4);
}

/**
 * A bridge's name can differ from its target's, as `size()` does from `getSize()`. kotlinc also flags a method as a
 * bridge if it only calls the default body in an interface.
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
    // `getKeys()` calls `super.keySet()`, which is not the `keySet()` of this class.
    if (name === model.name && call.owner !== name) continue;
    const owner = name === model.name ? model : declarations.inputClassNamed(name);
    const found = owner && methodIn([owner], call);
    if (found && found.member !== bridge) return carrying(found, () => annotatesBridges(model));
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
    const leadsToBody = face !== call.owner || (hasAccess(method, Access.bridge) && model.interfaces.includes(face));
    if (!leadsToBody || !isSameName(call.name, method.name)) continue;
    const wanted = { name: call.name, types: parameterTypesOf(method.descriptor) };
    return inheritedMethod(model, wanted, declarations, writtenOn(model, method));
  }
  return undefined;
}

/** `class Wrapper(inner: Face) : Face by inner` gets each method of `Face`, with its annotations. */
export function behindDelegation(method: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  const { name } = method.calls?.find((call) => isSameName(call.name, method.name)) ?? method;
  return delegatedMethod(model, { name, types: parameterTypesOf(method.descriptor) }, declarations);
}

/**
 * The interface method that `heir` inherits. If several supertypes have it, kotlinc copies the annotations from the
 * first, even if it takes the body from another. We prefer a method whose annotations equal `stored`, the copy's.
 */
export function inheritedMethod(
  heir: ClassModel,
  wanted: Wanted,
  declarations: Declarations,
  stored: readonly Annotation[],
): Original | undefined {
  const supertypes = [heir.superName ?? [], heir.interfaces].flat();
  const offered = supertypes.flatMap((supertype) => {
    const method = nearestMethod([supertype], wanted, declarations);
    return method ? { supertype, method } : [];
  });
  const isOverridden = (face: string): boolean =>
    offered.some(({ method }) => method.owner.name !== face && declarations.isSubtype(method.owner.name, face));
  const rivals = offered
    .filter(({ supertype, method }) => method.owner.name !== supertype || !isOverridden(supertype))
    .map(({ method }) => method);
  const agrees = ({ owner, member }: Original): boolean => {
    const own = writtenOn(owner, member);
    return own.length === stored.length && own.every((each) => stored.some((other) => sameAnnotation(each, other)));
  };
  const nearest = nearestMethod(supertypes, wanted, declarations);
  const isOverload = (rival: Original): boolean =>
    rival.member?.descriptor !== nearest?.member?.descriptor &&
    !declarations.isSubtype(nearest?.owner.name ?? '', rival.owner.name);
  const fitting = rivals.filter((rival) => !isOverload(rival));
  return ifInInput(fitting.find(agrees) ?? fitting[0], declarations);
}

const addedByKotlinc = /^(java\.lang\.Deprecated|org\.jetbrains\.annotations\.(NotNull|Nullable))$/;

/** The annotations of a method and its parameters, without those that kotlinc adds by itself. */
export function writtenOn(owner: ClassModel, member: Member | undefined): Annotation[] {
  return (owner.annotations.get(member) ?? [])
    .filter(({ position, annotation }) => !position && !addedByKotlinc.test(annotation.type))
    .map(({ annotation }) => annotation);
}

function ifInInput(method: Original | undefined, declarations: Declarations): Original | undefined {
  return method && declarations.inputClassNamed(method.owner.name) ? method : undefined;
}

/** The method of the class's interfaces that a delegating method implements. */
export function delegatedMethod(model: ClassModel, wanted: Wanted, declarations: Declarations): Original | undefined {
  return ifInInput(nearestMethod(model.interfaces, wanted, declarations), declarations);
}

/** The nearest declaration in these interfaces or above them. */
function nearestMethod(faces: readonly string[], wanted: Wanted, declarations: Declarations): Original | undefined {
  const { name, types } = wanted;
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
  return fitting.find(
    ({ owner }) =>
      !fitting.some((other) => other.owner !== owner && declarations.isSubtype(other.owner.name, owner.name)),
  );
}

/** A synthetic method counts if the source has it, as with `@JvmSynthetic`. */
function isInheritable(member: Member, owner: ClassModel): boolean {
  if (member.kind !== 'method' || hasAccess(member, Access.static | Access.private)) return false;
  return !hasAccess(member, Access.synthetic | Access.bridge) || !!kotlinClassOf(owner).declarationOf(member);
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

/** Compares names without the hash (`f-tmnojjU`) that kotlinc appends if a method takes a value class. */
export function isSameName(a: string, b: string): boolean {
  return a.split('-')[0] === b.split('-')[0];
}
