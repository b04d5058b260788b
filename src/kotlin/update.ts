// Rewrites `@kotlin.Metadata` to what kotlinc would have written for the edited annotations.
import type { Annotation } from '../model/annotation.js';
import { Access, hasAccess, type ClassModel, type StoredAnnotation } from '../model/class-model.js';
import type { Transition } from '../model/plan.js';
import type { TypePosition } from '../model/type-position.js';
import { AnnotationLists, differ, type Holder, type Lists } from './annotation-lists.js';
import { AnnotationMessages } from './annotation-messages.js';
import { memberReaderOf } from './declarations.js';
import { decodePayload, isAtLeast, kindOf, versionOf, withPayload, type Payload } from './header.js';
import type { JvmSignature, KotlinFunction, KotlinProperty } from './members.js';
import { Message } from './message.js';
import {
  ClassField,
  ConstructorField,
  defaultFlags,
  EnumEntryField,
  Flag,
  FunctionField,
  PackageField,
  ParameterField,
  PropertyField,
  PropertySignatureField,
  SignatureField,
  TypeAliasField,
  TypeField,
} from './schema.js';
import { inTypeParameters, supertypeNamed, typeAt } from './type-messages.js';

/** What the update needs to know of the class and of those around it. */
export interface Surroundings {
  readonly edit: Transition<ClassModel>;
  readonly fieldOf: (property: KotlinProperty) => Holder | undefined;
  /** The `$annotations` method, also if the edit creates or drops it. */
  readonly annotationsMethodOf: (property: KotlinProperty) => Holder | undefined;
  readonly repetitionsOf: (annotation: Annotation) => readonly Annotation[];
  readonly isUnsigned: (type: string, element: string) => boolean;
}

export interface Updated {
  /** The very annotation that came in, if the edit does not concern it. */
  readonly metadata: Annotation;
  /** Whether an edited type annotation stands at a position for which we found no Kotlin type. */
  readonly missesTypeAnnotation: boolean;
}

/** It throws if the metadata is damaged. */
export function updateMetadata(metadata: Annotation, surroundings: Surroundings): Updated {
  const payload = decodePayload(metadata);
  const update = new Update(payload, surroundings, isAtLeast(versionOf(metadata), 2, 4));
  update.run(kindOf(metadata) === 'class');
  const { isChanged, missesTypeAnnotation } = update;
  return { metadata: isChanged ? withPayload(metadata, payload) : metadata, missesTypeAnnotation };
}

/** An accessor without flags of its own has these of its property: has annotations, visibility and modality. */
const inheritedFlags = 0b111111;
const visibilityFlags = 0b1110;

class Update {
  isChanged = false;
  missesTypeAnnotation = false;
  private readonly lists: AnnotationLists;

  /** Before 2.4, metadata has only a flag for a declaration's annotations, unless the compiler was told to store them. */
  constructor(
    private readonly payload: Payload,
    private readonly around: Surroundings,
    private readonly storesAnnotations: boolean,
  ) {
    this.lists = new AnnotationLists(new AnnotationMessages(payload.strings, around.isUnsigned), around.repetitionsOf);
  }

  run(isClass: boolean): void {
    const { root, strings } = this.payload;
    const [reader, fields] = [memberReaderOf(this.payload), isClass ? ClassField : PackageField];
    for (const message of root.messages(fields.functions)) this.function(message, reader.function(message));
    for (const message of root.messages(fields.properties)) this.property(message, reader.property(message));
    for (const alias of root.messages(fields.typeAliases)) {
      const name = `${strings.get(alias.int(TypeAliasField.name))}$annotations`;
      this.declaration(alias, TypeAliasField, this.lists.at(this.member({ name, descriptor: '()V' })), true);
    }
    if (!isClass) return;
    for (const message of root.messages(ClassField.constructors)) this.creator(message, reader.constructorOf(message));
    const self = { edit: this.around.edit, member: undefined };
    this.declaration(root, ClassField, this.lists.at(self));
    this.types(self, (_, position) => this.inClassHeader(position));
    for (const entry of root.messages(ClassField.enumEntries)) {
      const name = strings.get(entry.int(EnumEntryField.name));
      const descriptor = `L${self.edit.before.name.replaceAll('.', '/')};`;
      this.store(entry, EnumEntryField.annotations, this.lists.at(this.member({ name, descriptor })));
    }
  }

  private function(message: Message, { method, isSuspend, receiver }: KotlinFunction): void {
    const holder = this.member(method);
    if (!holder) return;
    this.declaration(message, FunctionField, this.lists.at(holder));
    const values = message.messages(FunctionField.parameters);
    const end = parameterCountOf(holder) - Number(isSuspend);
    const receiverIndex = receiver && end - values.length - 1;
    const contextEnd = receiverIndex ?? end - values.length;
    const parameterTypes = new Map([
      ...this.parameters(holder, values, end),
      ...this.parameters(holder, message.messages(FunctionField.contextParameters), contextEnd),
    ]);
    if (receiverIndex !== undefined) {
      this.store(message, FunctionField.receiverAnnotations, this.lists.at(holder, { parameter: receiverIndex }));
      parameterTypes.set(receiverIndex, message.message(FunctionField.receiverType));
    }
    this.types(holder, (parameter, position) => {
      if (parameter !== undefined) return typeAt(parameterTypes.get(parameter), position.path);
      if (position.target === 'return') return typeAt(message.message(FunctionField.returnType), position.path);
      return inTypeParameters(message.messages(FunctionField.typeParameters), position);
    });
  }

  private creator(message: Message, { method }: KotlinFunction): void {
    const holder = this.member(method);
    if (!holder) return;
    this.declaration(message, ConstructorField, this.lists.at(holder));
    const hasMarker = holder.member?.parameters?.types.at(-1) === 'kotlin.jvm.internal.DefaultConstructorMarker';
    const end = parameterCountOf(holder) - Number(hasMarker);
    const types = this.parameters(holder, message.messages(ConstructorField.parameters), end);
    this.types(holder, (parameter, { path }) => typeAt(types.get(parameter ?? -1), path));
  }

  /** The parameters take the JVM's positions up to `end`. The result has the type at each. */
  private parameters(holder: Holder, messages: readonly Message[], end: number): Map<number, Message | undefined> {
    const types = new Map<number, Message | undefined>();
    for (const [index, message] of messages.entries()) {
      const parameter = end - messages.length + index;
      this.declaration(message, ParameterField, this.lists.at(holder, { parameter }));
      types.set(parameter, message.message(ParameterField.type));
    }
    return types;
  }

  private property(message: Message, property: KotlinProperty): void {
    const [getter, setter] = [this.member(property.getter), this.member(property.setter)];
    const [field, method] = [this.around.fieldOf(property), this.around.annotationsMethodOf(property)];
    const [own, onField] = [this.lists.at(method), this.lists.at(field)];
    const [onGetter, onSetter] = [this.lists.at(getter), this.lists.at(setter)];
    const valueIndex = parameterCountOf(setter) - 1;
    const onValue = this.lists.at(setter, { parameter: valueIndex });

    if ([own, onField, onGetter, onSetter, onValue].some(differ)) {
      const old = message.int(PropertyField.flags) ?? defaultFlags.property;
      const accessorFlags = (number: number): number => message.int(number) ?? old & inheritedFlags;
      const isEdited = differ(own) || differ(onField);
      const flags = isEdited ? withFlag(old, Flag.hasAnnotations, own.after.length + onField.after.length > 0) : old;
      const getterFlags = flagged(accessorFlags(PropertyField.getterFlags), onGetter);
      let setterFlags = flagged(accessorFlags(PropertyField.setterFlags), onSetter);
      if (differ(onValue)) {
        const hasOwnVisibility = (setterFlags & visibilityFlags) !== (flags & visibilityFlags);
        const isWritten = hasOwnVisibility || property.isDelegated || !hasDefaultBody(setter);
        if (onValue.after.length > 0 || !isWritten) {
          setterFlags = withFlag(setterFlags, Flag.accessorIsNotDefault, onValue.after.length > 0);
          message.setMessages(PropertyField.setterParameter, onValue.after.length ? [this.valueOf(message)] : []);
        }
        const value = message.message(PropertyField.setterParameter);
        if (value) this.declaration(value, ParameterField, onValue);
      }
      message.setInt(PropertyField.flags, flags, defaultFlags.property);
      message.setInt(PropertyField.getterFlags, getterFlags, flags & inheritedFlags);
      if (property.isVariable) message.setInt(PropertyField.setterFlags, setterFlags, flags & inheritedFlags);
      this.isChanged ||= flags !== old || [onGetter, onSetter, onValue].some(togglesFlag);
    }
    if (method && differ(own)) this.pointTo(message, own.after.length > 0 ? method.member : undefined);
    this.store(message, PropertyField.annotations, own);
    this.store(message, PropertyField.getterAnnotations, onGetter);
    this.store(message, PropertyField.setterAnnotations, onSetter);
    const fieldNumber = property.isDelegated ? PropertyField.delegateAnnotations : PropertyField.fieldAnnotations;
    this.store(message, fieldNumber, onField);

    const type = message.message(PropertyField.returnType);
    if (field && !property.isDelegated) this.types(field, (_, { path }) => typeAt(type, path));
    for (const accessor of [getter, setter]) {
      if (!accessor) continue;
      const end = accessor === setter ? valueIndex : parameterCountOf(accessor);
      const receiverIndex = property.receiver && end - 1;
      const types = this.parameters(accessor, message.messages(PropertyField.contextParameters), receiverIndex ?? end);
      if (receiverIndex !== undefined) {
        this.store(message, PropertyField.receiverAnnotations, this.lists.at(accessor, { parameter: receiverIndex }));
        types.set(receiverIndex, message.message(PropertyField.receiverType));
      }
      types.set(end, message.message(PropertyField.setterParameter)?.message(ParameterField.type) ?? type);
      this.types(accessor, (parameter, position) => {
        if (parameter !== undefined) return typeAt(types.get(parameter), position.path);
        if (position.target === 'return') return typeAt(type, position.path);
        return inTypeParameters(message.messages(PropertyField.typeParameters), position);
      });
    }
  }

  /** The parameter of a setter. That of a default setter is described only while it has annotations. */
  private valueOf(property: Message): Message {
    const known = property.message(PropertyField.setterParameter);
    if (known) return known;
    const value = new Message().setInt(ParameterField.name, this.payload.strings.indexOf('value'));
    const [type, typeId] = [property.message(PropertyField.returnType), property.int(PropertyField.returnTypeId)];
    if (typeId !== undefined) value.setInt(ParameterField.typeId, typeId);
    return value.setMessages(ParameterField.type, type ? [Message.decode(type.encode())] : []);
  }

  /** Names the `$annotations` method of a property, or says that it has none. */
  private pointTo(property: Message, method: JvmSignature | undefined): void {
    const signatures = property.message(PropertyField.signature) ?? new Message();
    if (signatures.has(PropertySignatureField.annotationsMethod) === (method !== undefined)) return;
    const { strings } = this.payload;
    const signature =
      method &&
      new Message()
        .setInt(SignatureField.name, strings.indexOf(method.name))
        .setInt(SignatureField.descriptor, strings.indexOf(method.descriptor));
    signatures.setMessages(PropertySignatureField.annotationsMethod, signature ? [signature] : []);
    property.setMessages(PropertyField.signature, [signatures]);
    this.isChanged = true;
  }

  private inClassHeader(position: TypePosition): Message | undefined {
    const { root, strings } = this.payload;
    const { superName, interfaces } = this.around.edit.before;
    if (position.target !== 'extends' && position.target !== 'implements') {
      return inTypeParameters(root.messages(ClassField.typeParameters), position);
    }
    const name = position.target === 'extends' ? superName : interfaces[position.numbers[0] ?? 0];
    return typeAt(supertypeNamed(root.messages(ClassField.supertypes), name, strings), position.path);
  }

  /** Every version stores the annotations of types and type parameters, under the same number. */
  private types(
    holder: Holder,
    find: (parameter: StoredAnnotation['parameter'], position: TypePosition) => Message | undefined,
  ): void {
    for (const { parameter, position } of this.lists.editedInTypes(holder)) {
      const type = position && find(parameter, position);
      if (type) this.store(type, TypeField.annotations, this.lists.at(holder, { parameter, position }), true);
      else this.missesTypeAnnotation = true;
    }
  }

  private declaration(
    message: Message,
    fields: { readonly flags: number; readonly annotations: number },
    lists: Lists,
    isAlwaysStored = false,
  ): void {
    const byDefault = fields === ParameterField ? defaultFlags.parameter : defaultFlags.declaration;
    const old = message.int(fields.flags) ?? byDefault;
    const flags = flagged(old, lists);
    if (flags !== old) message.setInt(fields.flags, flags, byDefault);
    this.isChanged ||= flags !== old;
    this.store(message, fields.annotations, lists, isAlwaysStored);
  }

  private store(message: Message, number: number, lists: Lists, isAlwaysStored = false): void {
    if (!differ(lists) || !(isAlwaysStored || this.storesAnnotations || message.has(number))) return;
    this.lists.update(message, number, lists);
    this.isChanged = true;
  }

  private member(signature: JvmSignature | undefined): Holder | undefined {
    return holderIn(this.around.edit, signature);
  }
}

export function holderIn(
  edit: Transition<ClassModel> | undefined,
  wanted: JvmSignature | undefined,
): Holder | undefined {
  const member = edit?.after.members.find(
    ({ name, descriptor, kind }) =>
      name === wanted?.name && descriptor === wanted.descriptor && kind !== 'record-component',
  );
  return edit && member && { edit, member };
}

function parameterCountOf(holder: Holder | undefined): number {
  return holder?.member?.parameters?.types.length ?? 0;
}

/** kotlinc gives the parameter of a setter that it writes itself a name that no source can have. */
function hasDefaultBody(setter: Holder | undefined): boolean {
  const member = setter?.member;
  return !!member && (hasAccess(member, Access.abstract) || member.parameterNames?.at(-1) === '<set-?>');
}

function togglesFlag({ before, after }: Lists): boolean {
  return (before.length === 0) !== (after.length === 0);
}

function flagged(flags: number, lists: Lists): number {
  return differ(lists) ? withFlag(flags, Flag.hasAnnotations, lists.after.length > 0) : flags;
}

function withFlag(flags: number, flag: number, isSet: boolean): number {
  return isSet ? flags | flag : flags & ~flag;
}
