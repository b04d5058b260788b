// Whether an interface has exactly one abstract method, counting those that it inherits (JLS 9.8).
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { once } from '../../../model/collections.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { jdkInterfaces } from './jdk-interfaces.js';

interface InterfaceMethod {
  readonly declaredBy: string;
  /** Its name and number of parameters, as in `compare/2`. */
  readonly shape: string;
  /** Absent where a type argument may stand in for a parameter's type. */
  readonly parameterTypes?: string | undefined;
  readonly isAbstract: boolean;
}

const ofObject = ['equals(Ljava/lang/Object;)Z', 'hashCode()I', 'toString()Ljava/lang/String;'];

const smallJdkInterfaces = once(() => {
  const lines = jdkInterfaces.trim().split('\n');
  return new Map(
    lines.flatMap((line) => {
      const [packageName = '', ...types] = line.split(' ');
      return types.map((type) => `${packageName}.${type}`.split('=') as [string, string]);
    }),
  );
});

/** If the answer depends on a superinterface whose methods are unknown, returns that interface's name instead. */
export function isFunctionalInterface(model: ClassModel, declarations: Declarations): boolean | { unknown: string } {
  if (!hasAccess(model, Access.interface) || hasAccess(model, Access.annotation) || model.isSealed) return false;
  const methods: InterfaceMethod[] = [];
  let unknown: string | undefined;
  let inheritsSeveral = false;
  const names = new Set([model.name]);
  for (const name of names) {
    const found = name === model.name ? { model, origin: 'input' } : declarations.finder.find(name);
    if (found && found.origin !== 'jdk') {
      methods.push(...methodsOf(found.model));
      for (const supertype of found.model.interfaces) names.add(supertype);
      continue;
    }
    const shape = smallJdkInterfaces().get(name);
    if (shape) methods.push({ declaredBy: name, shape, isAbstract: true });
    if (shape === undefined) unknown = name;
    inheritsSeveral ||= shape === undefined && found !== undefined;
  }

  const isOverridden = (method: InterfaceMethod): boolean =>
    methods.some(
      (other) =>
        mayBeOneMethod(method, other) && declarations.hierarchyOf(other.declaredBy).names.has(method.declaredBy),
    );
  const open = methods.filter((method) => method.isAbstract && !isOverridden(method));
  if (open.some((method) => open.some((other) => other !== method && !mayBeOneMethod(method, other)))) return false;
  // A JDK interface that is not in the table has several abstract methods. Only default methods could leave just one.
  if (inheritsSeveral && methods.every(({ isAbstract }) => isAbstract)) return false;
  return unknown === undefined ? open.length > 0 : { unknown };
}

function methodsOf({ name, members }: ClassModel): InterfaceMethod[] {
  const isInherited = (member: Member): boolean =>
    member.kind === 'method' &&
    !hasAccess(member, Access.static | Access.private | Access.synthetic) &&
    !ofObject.includes(member.name + member.descriptor);
  return members.filter(isInherited).map((member) => {
    const types = member.parameters?.types ?? [];
    const hasTypeVariable = /[([;]T[^;/]+;.*\)/.test(member.signature ?? '');
    return {
      declaredBy: name,
      shape: `${member.name}/${types.length}`,
      parameterTypes: hasTypeVariable ? undefined : types.join(),
      isAbstract: hasAccess(member, Access.abstract),
    };
  });
}

function mayBeOneMethod(a: InterfaceMethod, b: InterfaceMethod): boolean {
  if (a.declaredBy === b.declaredBy || a.shape !== b.shape) return false;
  return a.parameterTypes === undefined || b.parameterTypes === undefined || a.parameterTypes === b.parameterTypes;
}
