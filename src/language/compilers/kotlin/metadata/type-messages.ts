// From a position in a JVM type to the message of the Kotlin type that stands there.
import { descriptorOfType } from '../../../../model/descriptor.js';
import { StepKind, type PathStep, type TypePosition } from '../../../../model/type-position.js';
import { defaultDescriptorOf } from './jvm-types.js';
import type { Message } from './message.js';
import { TypeArgumentField, TypeField, TypeParameterField } from './schema.js';
import type { StringTable } from './string-table.js';

/** Undefined where the two types differ in shape. */
export function typeAt(root: Message | undefined, path: readonly PathStep[]): Message | undefined {
  let type = root;
  for (const [at, { kind, index }] of path.entries()) {
    // Kotlin has no node for a wildcard, and the message of `Outer.Inner` is that of `Inner`.
    if (kind === StepKind.wildcardBound || kind === StepKind.inner) continue;
    const isOfOuter = type?.has(TypeField.outerType) && path[at - 1]?.kind !== StepKind.inner;
    type = isOfOuter ? undefined : type?.messages(TypeField.arguments)[index]?.message(TypeArgumentField.type);
  }
  return type;
}

/** A type parameter, or a type in one of its bounds. */
export function inTypeParameters(
  parameters: readonly Message[],
  { target, numbers: [index = 0], path }: TypePosition,
): Message | undefined {
  if (target === 'type-parameter') return parameters[index];
  // The JVM numbers bounds by whether the first is a class, which metadata does not say.
  const bounds = parameters[index]?.messages(TypeParameterField.bounds) ?? [];
  return target === 'bound' && bounds.length === 1 ? typeAt(bounds[0], path) : undefined;
}

/** Metadata lists supertypes in the order of the source, with the superclass among them. */
export function supertypeNamed(
  supertypes: readonly Message[],
  binaryName: string | undefined,
  strings: StringTable,
): Message | undefined {
  const descriptor = binaryName && descriptorOfType(binaryName);
  return supertypes.find((type) => defaultDescriptorOf(strings.get(type.int(TypeField.className))) === descriptor);
}
