// javac, whose rules are also those of ecj, and the best guess for a compiler that we do not know.
import { sameAnnotation } from '../../../model/annotation.js';
import {
  Access,
  declarationAnnotations,
  hasAccess,
  isExecutable,
  membersNamed,
  type ClassModel,
  type Member,
} from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import type { Compiler, CopiedMember, Original, Part, SpreadDeclaration } from '../compiler.js';
import { unmarkedLombokCopies } from '../lombok/lombok.js';
import { javacDoubts } from './doubts.js';
import { isFunctionalInterface } from './functional-interface.js';

export const javac: Compiler = {
  appliesTo: () => true,
  copies: {
    keepsNames: true,
    copiedMembers: bridgesIn,
    spreadDeclarations: (model) => (model.superName === 'java.lang.Record' ? recordComponentsIn(model) : []),
  },
  inheritedCopies: {
    of: (site) => (site.member && mayBeBridgedElsewhere(site) ? { bridges: [site.member.name] } : undefined),
  },
  doubts: unmarkedLombokCopies,
};

/** Java's rules for its built-in annotations and for anonymous classes. We apply them to classes of every language. */
export const javaRules: Compiler = { appliesTo: () => true, targets: { refusal }, doubts: javacDoubts };

/** Guards against a cycle of superclasses in a damaged input. */
const longestChain = 64;

/** javac copies all annotations of a method onto the bridges that call it. */
export function bridgesIn(model: ClassModel, declarations: Declarations): CopiedMember[] {
  return model.members
    .filter((member) => hasAccess(member, Access.bridge) && member.kind === 'method')
    .map((member) => ({ member, keepsName: true, original: () => methodBehind(member, model, declarations) }));
}

/** A bridge can call another bridge, or a method that its class inherits. */
function methodBehind(bridge: Member, model: ClassModel, declarations: Declarations): Original | undefined {
  if (!bridge.bridged) return undefined;
  let { owner: className, descriptor } = bridge.bridged;
  for (let step = 0; step < longestChain; step++) {
    const owner = className === model.name ? model : declarations.inputClassNamed(className);
    if (!owner) return undefined;
    const member = membersNamed(owner, bridge.name).find((each) => each.descriptor === descriptor && each !== bridge);
    if (member && !member.bridged) return { owner, member };
    ({ owner: className, descriptor } = member?.bridged ?? { owner: owner.superName ?? '', descriptor });
  }
  return undefined;
}

/**
 * A subclass gets a bridge to a method that it inherits, to make it public, or to implement with it a method of another
 * erasure. That other method need not be public, if it comes from a superclass:
 *
 *     abstract class Base<T> { abstract void f(T t); @A void f(String s) {} }
 *     class Sub extends Base<String> {}    // has the bridge @A void f(Object)
 */
function mayBeBridgedElsewhere({ owner, member }: Site): boolean {
  if (member?.kind !== 'method' || hasAccess(member, Access.private | Access.static)) return false;
  if (hasAccess(owner, Access.final | Access.interface)) return false;
  if (/[L[]/.test(member.descriptor)) return true;
  // A protected nested class is flagged as public. Only its `InnerClasses` entry says that it is protected.
  const isProtected = owner
    .nestedClasses()
    .some((nested) => nested.name === owner.name && hasAccess(nested, Access.protected));
  return hasAccess(member, Access.public) && (!hasAccess(owner, Access.public) || isProtected);
}

/** A component's annotations also go to its field, its accessor and its parameter of the constructor (JLS 8.10.3). */
export function recordComponentsIn(model: ClassModel, isPart = isImplicit): SpreadDeclaration[] {
  const components = model.members.filter(({ kind }) => kind === 'record-component');
  if (components.length === 0) return [];
  const parts = model.members.filter((member) => isPart(member, components, model));
  return components.map((whole, parameter) => ({
    whole,
    parts: parts.flatMap((member): Part[] =>
      member.kind === 'constructor' ? [{ member, parameter }] : member.name === whole.name ? [{ member }] : [],
    ),
  }));
}

/** Whether javac wrote this member of a record by itself. */
function isImplicit(member: Member, components: readonly Member[], model: ClassModel): boolean {
  if (member.kind === 'field') return !hasAccess(member, Access.static);
  return member.recordCopy?.isCopy === true && !hasOwnAnnotations(member, components, model);
}

/** An explicit constructor can compile like an implicit one. Annotations unlike the component's show it is explicit. */
function hasOwnAnnotations(constructor: Member, components: readonly Member[], model: ClassModel): boolean {
  return (model.annotations.get(constructor) ?? []).some(({ annotation, parameter, position }) => {
    const name = position ? undefined : components[parameter ?? -1]?.name;
    const rivals = model.members
      .filter((other) => other.name === name && !other.parameters)
      .flatMap((other) => declarationAnnotations(model, other));
    return rivals.some((rival) => rival.type === annotation.type && !sameAnnotation(rival, annotation));
  });
}

/** JLS 9.6.4.7 and 9.6.4.9 */
function refusal(type: string, { owner, member }: Site, declarations: Declarations): string | undefined {
  if (type === 'java.lang.SafeVarargs' && member) {
    const isClosed = member.kind === 'constructor' || hasAccess(member, Access.static | Access.final | Access.private);
    return isExecutable(member) && isClosed && hasAccess(member, Access.varargs)
      ? undefined
      : '@SafeVarargs needs a varargs method that cannot be overridden';
  }
  const isWrong = type === 'java.lang.FunctionalInterface' && isFunctionalInterface(owner, declarations) === false;
  return isWrong
    ? '@FunctionalInterface needs an interface with exactly one abstract method, and one that is not sealed'
    : undefined;
}
