// The metadata of functions and constructors, whose parameters are not one for one with the JVM's.
import type { KotlinFunction } from './members.js';
import type { Message } from './message.js';
import type { MetadataEditor } from './metadata-editor.js';
import { ConstructorField, FunctionField } from './schema.js';
import { parameterCountOf } from './surroundings.js';
import { inTypeParameters, typeAt } from './type-messages.js';

export function updateFunction(
  editor: MetadataEditor,
  message: Message,
  { method, isSuspend, receiver }: KotlinFunction,
): void {
  const holder = editor.around.methodOf(method);
  if (!holder) return;
  editor.declaration(message, FunctionField, editor.lists.at(holder));
  const values = message.messages(FunctionField.parameters);
  const end = parameterCountOf(holder) - Number(isSuspend);
  const receiverIndex = receiver && end - values.length - 1;
  const contextEnd = receiverIndex ?? end - values.length;
  const parameterTypes = new Map([
    ...editor.parameters(holder, values, end),
    ...editor.parameters(holder, message.messages(FunctionField.contextParameters), contextEnd),
  ]);
  if (receiverIndex !== undefined) {
    editor.store(message, FunctionField.receiverAnnotations, editor.lists.at(holder, { parameter: receiverIndex }));
    parameterTypes.set(receiverIndex, message.message(FunctionField.receiverType));
  }
  editor.types(holder, (parameter, position) => {
    if (parameter !== undefined) return typeAt(parameterTypes.get(parameter), position.path);
    if (position.target === 'return') return typeAt(message.message(FunctionField.returnType), position.path);
    return inTypeParameters(message.messages(FunctionField.typeParameters), position);
  });
}

export function updateConstructor(editor: MetadataEditor, message: Message, { method }: KotlinFunction): void {
  const holder = editor.member(method);
  if (!holder) return;
  editor.declaration(message, ConstructorField, editor.lists.at(holder));
  const hasMarker = holder.member?.parameters?.types.at(-1) === 'kotlin.jvm.internal.DefaultConstructorMarker';
  const end = parameterCountOf(holder) - Number(hasMarker);
  const types = editor.parameters(holder, message.messages(ConstructorField.parameters), end);
  editor.types(holder, (parameter, { path }) => typeAt(types.get(parameter ?? -1), path));
}
