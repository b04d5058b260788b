// Rewrites `@kotlin.Metadata` to what kotlinc would have written for the edited annotations.
import type { Annotation } from '../../../../model/annotation.js';
import { descriptorOfClass } from '../../../../model/descriptor.js';
import type { TypePosition } from '../../../../model/type-position.js';
import { constructorMarker } from '../kotlin-class.js';
import { isEdited } from './annotation-lists.js';
import { takePayload, type KotlinMetadata } from './declarations.js';
import { isAtLeast, versionOf, withPayload } from './header.js';
import type { KotlinFunction } from './members.js';
import type { Message } from './message.js';
import { MetadataEditor, parameterCountOf, type Surroundings } from './metadata-editor.js';
import { ClassField, ConstructorField, EnumEntryField, FunctionField, PackageField, TypeAliasField } from './schema.js';
import { inTypeParameters, supertypeNamed, typeAt } from './type-messages.js';
import { updateProperty } from './update-property.js';

export interface Updated {
  /** The same object that was passed in, if the edit does not affect the metadata. */
  readonly metadata: Annotation;
  /** Whether an edited type annotation stands at a position for which we found no Kotlin type. */
  readonly missesTypeAnnotation: boolean;
}

/** `declared` is what `readKotlinMetadata` gave for `metadata`. Throws if the metadata is damaged. */
export function updateMetadata(metadata: Annotation, declared: KotlinMetadata, surroundings: Surroundings): Updated {
  const payload = takePayload(metadata);
  const editor = new MetadataEditor(payload, surroundings, isAtLeast(versionOf(metadata), 2, 4));
  updateDeclarations(editor, declared);
  const { isChanged, missesTypeAnnotation } = editor;
  return { metadata: isChanged ? withPayload(metadata, payload) : metadata, missesTypeAnnotation };
}

type Update<T> = (editor: MetadataEditor, message: Message, source: T) => void;

function updateDeclarations(editor: MetadataEditor, declared: KotlinMetadata): void {
  const { root, strings } = editor.payload;
  const isClass = declared.kind === 'class';
  const fields = isClass ? ClassField : PackageField;
  /** The declarations are in the order of their messages. */
  const updateAll = <T>(field: number, sources: readonly T[], update: Update<T>): void => {
    if (editor.around.editsMembers)
      root.messages(field).forEach((message, index) => update(editor, message, sources[index] as T));
  };
  updateAll(fields.functions, declared.functions, updateFunction);
  updateAll(fields.properties, declared.properties, updateProperty);
  for (const alias of root.messages(fields.typeAliases)) {
    const name = `${strings.get(alias.int(TypeAliasField.name))}$annotations`;
    editor.declaration(alias, TypeAliasField, editor.lists.at(editor.member({ name, descriptor: '()V' })), true);
  }
  if (!isClass) return;
  updateAll(ClassField.constructors, declared.constructors, updateConstructor);
  const self = { edit: editor.around.edit, member: undefined };
  editor.declaration(root, ClassField, editor.lists.at(self));
  editor.types(self, (_, position) => inClassHeader(editor, position));
  for (const entry of root.messages(ClassField.enumEntries)) {
    const name = strings.get(entry.int(EnumEntryField.name));
    const descriptor = descriptorOfClass(self.edit.before.name);
    editor.store(entry, EnumEntryField.annotations, editor.lists.at(editor.member({ name, descriptor })));
  }
}

function inClassHeader(editor: MetadataEditor, position: TypePosition): Message | undefined {
  const { root, strings } = editor.payload;
  const { superName, interfaces } = editor.around.edit.before;
  if (position.target !== 'extends' && position.target !== 'implements') {
    return inTypeParameters(root.messages(ClassField.typeParameters), position);
  }
  const name = position.target === 'extends' ? superName : interfaces[position.numbers[0] ?? 0];
  return typeAt(supertypeNamed(root.messages(ClassField.supertypes), name, strings), position.path);
}

function updateFunction(editor: MetadataEditor, message: Message, source: KotlinFunction): void {
  const holder = editor.around.methodOf(source.method);
  if (!holder || !isEdited(holder)) return;
  editor.declaration(message, FunctionField, editor.lists.at(holder));
  const values = message.messages(FunctionField.parameters);
  // On the JVM, a `suspend` function has a last parameter for its `Continuation`.
  const end = parameterCountOf(holder) - Number(source.isSuspend);
  const valueTypes = editor.parameters(holder, values, end);
  const receiverTypes = editor.receivers(holder, message, FunctionField, end - values.length, !!source.receiver);
  editor.callableTypes(holder, message, FunctionField, new Map([...valueTypes, ...receiverTypes]));
}

function updateConstructor(editor: MetadataEditor, message: Message, { method }: KotlinFunction): void {
  const holder = editor.member(method);
  if (!holder || !isEdited(holder)) return;
  editor.declaration(message, ConstructorField, editor.lists.at(holder));
  const hasMarker = holder.member?.parameters?.types.at(-1) === constructorMarker;
  const end = parameterCountOf(holder) - Number(hasMarker);
  const types = editor.parameters(holder, message.messages(ConstructorField.parameters), end);
  editor.types(holder, (parameter, { path }) => typeAt(types.get(parameter ?? -1), path));
}
