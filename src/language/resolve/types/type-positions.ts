// Which positions a declaration's types have for type annotations (JVMS 4.7.20.2).
import { parseSignature, rawType, type ClassType, type GenericType } from '../../../classfile/format/signature.js';
import { Access, hasAccess, isExecutable, type ClassModel, type NestedClass } from '../../../model/class-model.js';
import { baseTypeOf, dimensionsOf, resultTypeOf } from '../../../model/descriptor.js';
import type { Site } from '../../../model/site.js';
import { StepKind, type PathStep, type TypePosition } from '../../../model/type-position.js';
import { genericTypesOf } from '../../syntax/print-declaration.js';
import type { Declarations } from './declarations.js';

/** The erased type of a field or parameter, a method's return type, or a constructor's class. Undefined for `void`. */
function declaredType({ owner, member, parameter }: Site): string | undefined {
  if (!member) return undefined;
  if (parameter !== undefined) return member.parameters?.types[parameter];
  const type = member.kind === 'constructor' ? owner.name : resultTypeOf(member.descriptor);
  return type === 'void' ? undefined : type;
}

function headTarget({ member, parameter }: Site): 'type' | 'return' {
  return member && isExecutable(member) && parameter === undefined ? 'return' : 'type';
}

/**
 * Where javac stores a type annotation that is written among a declaration's modifiers: on the element type of an array,
 * and on the innermost class, as when the source names it by its simple name (JLS 9.7.4).
 *
 *     @A String[] names;  // on `String`, not on the array
 *     @A Inner inner;     // on `Inner`, not on its enclosing `Outer`
 */
export function headPosition(site: Site, declarations: Declarations): TypePosition | undefined {
  const type = declaredType(site);
  if (type === undefined) return undefined;
  const steps = (kind: number, count: number): PathStep[] => Array.from({ length: count }, () => ({ kind, index: 0 }));
  let written = typeAt(site, { target: headTarget(site), numbers: [], path: [] });
  while (written?.kind === 'array') written = written.element;
  // A type variable is erased to its bound, but has no enclosing types.
  const depth = written?.kind === 'variable' ? 0 : enclosingTypes(baseTypeOf(type), site.owner, declarations).length;
  const path = [...steps(StepKind.element, dimensionsOf(type)), ...steps(StepKind.inner, depth)];
  return { target: headTarget(site), numbers: [], path };
}

/** Whether an annotation at this position can have been written among the declaration's modifiers. */
export function isHeadPosition(site: Site, { target, path }: TypePosition): boolean {
  const type = target === headTarget(site) ? declaredType(site) : undefined;
  if (type === undefined) return false;
  const dimensions = dimensionsOf(type);
  return (
    path.length >= dimensions &&
    path.every(({ kind }, index) => kind === (index < dimensions ? StepKind.element : StepKind.inner))
  );
}

/** The classes whose instances enclose an instance of this one, the outermost first. */
function enclosingTypes(name: string, user: ClassModel, declarations: Declarations, seen: string[] = []): string[] {
  if (!name.includes('$') || seen.includes(name)) return [];
  const modelOf = (): ClassModel | undefined => (name === user.name ? user : declarations.classNamed(name));
  const entryIn = (model?: ClassModel): NestedClass | undefined =>
    model?.nestedClasses().find((nested) => nested.name === name);
  const nested = entryIn(user) ?? entryIn(modelOf());
  if (!nested || hasAccess(nested, Access.static | Access.interface | Access.enum)) return [];
  // A local class has an enclosing instance if its constructors get one.
  const constructor = nested.outer ? undefined : modelOf()?.members.find(({ kind }) => kind === 'constructor');
  const firstType = constructor?.parameters?.leading ? /^\(L([^;]*);/.exec(constructor.descriptor)?.[1] : undefined;
  const outer = nested.outer ?? firstType?.replaceAll('/', '.');
  return outer ? [...enclosingTypes(outer, user, declarations, [...seen, name]), outer] : [];
}

/**
 * Whether the declaration's type has this position: `List<String>` has `/0` but not `/1`. Always false for a position
 * inside code, which no signature describes.
 */
export function hasPosition(site: Site, position: TypePosition, declarations: Declarations): boolean {
  const leadsSomewhere = (type: GenericType | undefined, path: readonly PathStep[]): boolean => {
    const [step, ...rest] = path;
    if (!type || !step) return type !== undefined && !(type.kind === 'primitive' && type.name === 'void');
    if (type.kind === 'array') return step.kind === StepKind.element && leadsSomewhere(type.element, rest);
    if (type.kind === 'wildcard') return step.kind === StepKind.wildcardBound && leadsSomewhere(type.bound, rest);
    if (type.kind !== 'class') return false;
    const innerSteps = path.findIndex(({ kind }) => kind !== StepKind.inner);
    const level = innerSteps < 0 ? path.length : innerSteps;
    const name = [...enclosingTypes(type.name, site.owner, declarations), type.name][level];
    const [argument, ...deeper] = path.slice(level);
    if (name === undefined || !argument) return name !== undefined;
    let part: ClassType | undefined = type;
    while (part && part.name !== name) part = part.outer;
    return argument.kind === StepKind.argument && leadsSomewhere(part?.arguments[argument.index], deeper);
  };
  return leadsSomewhere(typeAt(site, position), position.path);
}

function typeAt(site: Site, { target, numbers: [first = 0, second = 0] }: TypePosition): GenericType | undefined {
  const { owner, member, parameter } = site;
  const signature = parseSignature((member ?? owner).signature);
  const typeParameter = signature?.typeParameters[first];
  if (target === 'type-parameter') return typeParameter && { kind: 'variable', name: typeParameter.name };
  if (target === 'bound') return typeParameter?.bounds[second];
  const self = (name: string, model?: ClassModel): GenericType => {
    const parameters = parseSignature(model?.signature)?.typeParameters ?? [];
    return { kind: 'class', name, arguments: parameters.map((each) => ({ kind: 'variable', name: each.name })) };
  };
  if (!member) {
    const supertypes = signature?.types ?? [owner.superName ?? 'void', ...owner.interfaces].map(rawType);
    if (target === 'implements') return supertypes[1 + first];
    return target === 'extends' && !hasAccess(owner, Access.interface | Access.enum) ? supertypes[0] : undefined;
  }
  if (target === 'throws') return signature?.types[1 + first] ?? member.exceptions?.map(rawType)[first];
  if (target === 'receiver') {
    if (member.kind === 'method') return hasAccess(member, Access.static) ? undefined : self(owner.name, owner);
    const outer = owner.nestedClasses().find(({ name }) => name === owner.name)?.outer;
    return member.parameters?.leading === 1 && outer ? self(outer) : undefined;
  }
  if (target !== headTarget(site)) return undefined;
  if (parameter !== undefined) return genericTypesOf(member).parameters[parameter];
  return member.kind === 'constructor' ? rawType(owner.name) : genericTypesOf(member).result;
}
