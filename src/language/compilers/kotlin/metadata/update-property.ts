// The metadata of a property, which stands for a field, two accessors and an `$annotations` method.
import { Access, hasAccess } from '../../../../model/class-model.js';
import type { JvmSignature } from '../../forwarders.js';
import { differ, differInTypes, type Holder, type Lists } from './annotation-lists.js';
import type { KotlinProperty } from './members.js';
import { Message } from './message.js';
import { flagged, parameterCountOf, withFlag, type MetadataEditor } from './metadata-editor.js';
import { defaultFlags, Flag, ParameterField, PropertyField, PropertySignatureField, SignatureField } from './schema.js';
import { typeAt } from './type-messages.js';

/** An accessor that stores no flags inherits these from its property: has annotations, visibility and modality. */
const inheritedFlags = 0b111111;
const visibilityFlags = 0b1110;

export function updateProperty(editor: MetadataEditor, message: Message, property: KotlinProperty): void {
  const [getter, setter] = [editor.member(property.getter), editor.member(property.setter)];
  const [field, method] = [editor.around.fieldOf(property), editor.around.annotationsMethodOf(property)];
  const [own, onField] = [editor.lists.at(method), editor.lists.at(field)];
  const [onGetter, onSetter] = [editor.lists.at(getter), editor.lists.at(setter)];
  const valueIndex = parameterCountOf(setter) - 1;
  const onValue = editor.lists.at(setter, { parameter: valueIndex });

  if ([own, onField, onGetter, onSetter, onValue].some(differ)) {
    const old = message.int(PropertyField.flags) ?? defaultFlags.property;
    const accessorFlags = (number: number): number => message.int(number) ?? old & inheritedFlags;
    const isEdited = differInTypes(own) || differInTypes(onField);
    const flags = isEdited ? withFlag(old, Flag.hasAnnotations, own.after.length + onField.after.length > 0) : old;
    const getterFlags = flagged(accessorFlags(PropertyField.getterFlags), onGetter);
    let setterFlags = flagged(accessorFlags(PropertyField.setterFlags), onSetter);
    if (differ(onValue)) {
      const hasOwnVisibility = (setterFlags & visibilityFlags) !== (flags & visibilityFlags);
      const isWritten = hasOwnVisibility || property.isDelegated || !hasDefaultBody(setter);
      if (onValue.after.length > 0 || !isWritten) {
        setterFlags = withFlag(setterFlags, Flag.accessorIsNotDefault, onValue.after.length > 0);
        message.setMessages(PropertyField.setterParameter, onValue.after.length ? [valueOf(editor, message)] : []);
      }
      const value = message.message(PropertyField.setterParameter);
      if (value) editor.declaration(value, ParameterField, onValue);
    }
    message.setInt(PropertyField.flags, flags, defaultFlags.property);
    message.setInt(PropertyField.getterFlags, getterFlags, flags & inheritedFlags);
    if (property.isVariable) message.setInt(PropertyField.setterFlags, setterFlags, flags & inheritedFlags);
    editor.isChanged ||= flags !== old || [onGetter, onSetter, onValue].some(togglesFlag);
  }
  if (method && differ(own)) pointTo(editor, message, own.after.length > 0 ? method.member : undefined);
  editor.store(message, PropertyField.annotations, own);
  editor.store(message, PropertyField.getterAnnotations, onGetter);
  editor.store(message, PropertyField.setterAnnotations, onSetter);
  const fieldNumber = property.isDelegated ? PropertyField.delegateAnnotations : PropertyField.fieldAnnotations;
  editor.store(message, fieldNumber, onField);

  const type = message.message(PropertyField.returnType);
  if (field && !property.isDelegated) editor.types(field, (_, { path }) => typeAt(type, path));
  for (const accessor of [getter, setter]) {
    if (!accessor) continue;
    const end = accessor === setter ? valueIndex : parameterCountOf(accessor);
    const types = editor.receivers(accessor, message, PropertyField, end, !!property.receiver);
    types.set(end, message.message(PropertyField.setterParameter)?.message(ParameterField.type) ?? type);
    editor.callableTypes(accessor, message, PropertyField, types);
  }
}

/** The message for a setter's parameter. A default setter has one only while the parameter is annotated. */
function valueOf(editor: MetadataEditor, property: Message): Message {
  const known = property.message(PropertyField.setterParameter);
  if (known) return known;
  const value = new Message().setInt(ParameterField.name, editor.payload.strings.indexOf('value'));
  const [type, typeId] = [property.message(PropertyField.returnType), property.int(PropertyField.returnTypeId)];
  if (typeId !== undefined) value.setInt(ParameterField.typeId, typeId);
  return value.setMessages(ParameterField.type, type ? [Message.decode(type.encode())] : []);
}

/** Names the `$annotations` method of a property, or says that it has none. */
function pointTo(editor: MetadataEditor, property: Message, method: JvmSignature | undefined): void {
  const signatures = property.message(PropertyField.signature) ?? new Message();
  if (signatures.has(PropertySignatureField.annotationsMethod) === (method !== undefined)) return;
  const { strings } = editor.payload;
  const signature =
    method &&
    new Message()
      .setInt(SignatureField.name, strings.indexOf(method.name))
      .setInt(SignatureField.descriptor, strings.indexOf(method.descriptor));
  signatures.setMessages(PropertySignatureField.annotationsMethod, signature ? [signature] : []);
  property.setMessages(PropertyField.signature, [signatures]);
  editor.isChanged = true;
}

/** kotlinc names the parameter of a generated setter `<set-?>`. */
function hasDefaultBody(setter: Holder | undefined): boolean {
  const member = setter?.member;
  return !!member && (hasAccess(member, Access.abstract) || member.parameterNames?.at(-1) === '<set-?>');
}

function togglesFlag({ before, after }: Lists): boolean {
  return (before.length === 0) !== (after.length === 0);
}
