// Puts a class's type annotations into the types that they stand on.
import { Access, type NestedClass } from '../../../../model/class-model.js';
import { StepKind, type PathStep } from '../../../../model/type-position.js';
import { Target, type IndexedClass, type IndexedMember } from '../model.js';
import { newType, voidType, type Instance, type Type } from '../types.js';
import { TypePath } from './type-paths.js';

export const superclassNumber = 0xffff;

export interface TypeAnnotation {
  readonly instance: Instance & { readonly numbers: number[] };
  readonly path: readonly PathStep[];
  readonly member: IndexedMember | undefined;
  readonly hasSignature: boolean;
}

/** Holds the type at which a type path starts, such as a method's return type or one of its parameter types. */
interface Slot {
  get(): Type | undefined;
  set(type: Type): void;
}

/** Adds the annotation to its type. Returns a function that sets `instance.type`, to call once all types are final. */
export function attachTypeAnnotation(
  { instance, path, member, hasSignature }: TypeAnnotation,
  indexed: IndexedClass,
  nestedClasses: ReadonlyMap<string, NestedClass>,
): (() => void) | undefined {
  const { target, numbers } = instance;
  const hasStep = (...kinds: number[]): boolean => path.some(({ kind }) => kinds.includes(kind));
  // javac copies type annotations to a bridge method, whose erased types they may not fit.
  const needsGenerics =
    target === Target.typeParameter || target === Target.bound || hasStep(StepKind.argument, StepKind.wildcardBound);
  if (needsGenerics && !hasSignature) {
    instance.type = voidType;
    return undefined;
  }
  const isResult = target === Target.plainType && numbers[0] === 0;
  const bridge = Access.bridge | Access.synthetic;
  const isBridge = member && (member.flags & bridge) === bridge;
  if (isBridge && (isResult || target === Target.parameterType) && hasStep(StepKind.element, StepKind.inner))
    return undefined;

  const { nesting } = indexed;
  const isLocal = nesting && !nesting.enclosingClass;
  const isInLocalClass = Boolean(isLocal && (target === Target.supertype || (member && nesting.simpleName)));
  const typePath = new TypePath(path, nestedClasses, isInLocalClass);
  const mark = { annotation: instance.annotation, visible: instance.visible, target: Target.none, numbers: [] };
  if (isResult && member?.name === '<init>') {
    const { annotations } = typePath.annotate(newType('class', indexed.name), mark);
    instance.type = member.type = { ...member.type, annotations };
    return undefined;
  }
  if (target === Target.bound && (member ?? indexed).typeParameters[numbers[0] ?? 0]?.lacksClassBound) {
    numbers[1] = (numbers[1] ?? 0) - 1;
  }
  const slot = slotOf(instance, indexed, member);
  const type = slot?.get();
  if (!slot || !type) return undefined;
  slot.set(typePath.annotate(type, mark));
  return () => (instance.type = typePath.find(slot.get() ?? type));
}

function slotOf({ target, numbers }: Instance, indexed: IndexedClass, member?: IndexedMember): Slot | undefined {
  const [at = 0, boundAt = 0] = numbers;
  const inList = (list: () => Type[]): Slot => ({ get: () => list()[at], set: (type) => (list()[at] = type) });
  const parameter = inList(() => (member ?? indexed).typeParameters);
  if (target === Target.typeParameter) return parameter;
  if (target === Target.bound) {
    const variable = parameter.get();
    const set = (type: Type): void =>
      variable && parameter.set({ ...variable, parts: variable.parts.with(boundAt, type) });
    return { get: () => parameter.get()?.parts[boundAt], set };
  }
  if (!member) {
    if (target !== Target.supertype) return undefined;
    if (at !== superclassNumber) return inList(() => indexed.interfaces);
    return { get: () => indexed.superType, set: (type) => (indexed.superType = type) };
  }
  if (target === Target.parameterType) return inList(() => member.parameters);
  if (target === Target.thrownType) return inList(() => member.exceptions);
  if (at === 0) return { get: () => member.type, set: (type) => (member.type = type) };
  return { get: () => member.receiver ?? receiverOf(indexed), set: (type) => (member.receiver = type) };
}

function receiverOf({ name, typeParameters }: IndexedClass): Type {
  const parts = typeParameters.map((variable) => ({ ...variable, annotations: [] }));
  return newType(parts.length ? 'parameterized' : 'class', name, parts);
}
