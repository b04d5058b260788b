// Rewrites `@kotlin.Metadata` to what kotlinc would have written for the edited annotations.
import type { Annotation } from '../../../../model/annotation.js';
import type { TypePosition } from '../../../../model/type-position.js';
import { memberReaderOf } from './declarations.js';
import { decodePayload, isAtLeast, kindOf, versionOf, withPayload } from './header.js';
import type { Message } from './message.js';
import { MetadataEditor } from './metadata-editor.js';
import { ClassField, EnumEntryField, PackageField, TypeAliasField } from './schema.js';
import type { Surroundings } from './surroundings.js';
import { inTypeParameters, supertypeNamed, typeAt } from './type-messages.js';
import { updateConstructor, updateFunction } from './update-function.js';
import { updateProperty } from './update-property.js';

export interface Updated {
  /** The very annotation that came in, if the edit does not concern it. */
  readonly metadata: Annotation;
  /** Whether an edited type annotation stands at a position for which we found no Kotlin type. */
  readonly missesTypeAnnotation: boolean;
}

/** It throws if the metadata is damaged. */
export function updateMetadata(metadata: Annotation, surroundings: Surroundings): Updated {
  const payload = decodePayload(metadata);
  const editor = new MetadataEditor(payload, surroundings, isAtLeast(versionOf(metadata), 2, 4));
  updateDeclarations(editor, kindOf(metadata) === 'class');
  const { isChanged, missesTypeAnnotation } = editor;
  return { metadata: isChanged ? withPayload(metadata, payload) : metadata, missesTypeAnnotation };
}

function updateDeclarations(editor: MetadataEditor, isClass: boolean): void {
  const { root, strings } = editor.payload;
  const [reader, fields] = [memberReaderOf(editor.payload), isClass ? ClassField : PackageField];
  for (const message of root.messages(fields.functions)) updateFunction(editor, message, reader.function(message));
  for (const message of root.messages(fields.properties)) updateProperty(editor, message, reader.property(message));
  for (const alias of root.messages(fields.typeAliases)) {
    const name = `${strings.get(alias.int(TypeAliasField.name))}$annotations`;
    editor.declaration(alias, TypeAliasField, editor.lists.at(editor.member({ name, descriptor: '()V' })), true);
  }
  if (!isClass) return;
  for (const message of root.messages(ClassField.constructors))
    updateConstructor(editor, message, reader.constructorOf(message));
  const self = { edit: editor.around.edit, member: undefined };
  editor.declaration(root, ClassField, editor.lists.at(self));
  editor.types(self, (_, position) => inClassHeader(editor, position));
  for (const entry of root.messages(ClassField.enumEntries)) {
    const name = strings.get(entry.int(EnumEntryField.name));
    const descriptor = `L${self.edit.before.name.replaceAll('.', '/')};`;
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
