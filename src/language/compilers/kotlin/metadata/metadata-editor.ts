// The changes that every kind of declaration needs in metadata: its flag, its annotations and those of its types.
import type { Annotation } from '../../../../model/annotation.js';
import { membersNamed } from '../../../../model/class-model.js';
import type { TypePosition } from '../../../../model/type-position.js';
import type { ClassEdit } from '../../compiler.js';
import type { JvmSignature } from '../../forwarders.js';
import { AnnotationLists, differ, differInTypes, type Holder, type Lists } from './annotation-lists.js';
import { AnnotationMessages } from './annotation-messages.js';
import type { Payload } from './header.js';
import type { KotlinProperty } from './members.js';
import type { Message } from './message.js';
import { defaultFlags, Flag, ParameterField, TypeField, type CallableFields } from './schema.js';
import { inTypeParameters, typeAt } from './type-messages.js';

/** What an update of the metadata needs to know about the edited class and its relatives. */
export interface Surroundings {
  readonly edit: ClassEdit;
  /** False if no member has changed, in the class or in a relative. */
  readonly editsMembers: boolean;
  readonly methodOf: (method: JvmSignature | undefined) => Holder | undefined;
  readonly fieldOf: (property: KotlinProperty) => Holder | undefined;
  /** The `$annotations` method, also if the edit creates or drops it. */
  readonly annotationsMethodOf: (property: KotlinProperty) => Holder | undefined;
  readonly repetitionsOf: (annotation: Annotation) => readonly Annotation[];
  readonly isUnsigned: (type: string, element: string) => boolean;
}

/** The Kotlin type of each parameter, by its index on the JVM. */
type TypesByIndex = Map<number, Message | undefined>;

export class MetadataEditor {
  isChanged = false;
  missesTypeAnnotation = false;
  readonly lists: AnnotationLists;

  /** Before 2.4, metadata has only a flag for a declaration's annotations, unless the compiler was told to store them. */
  constructor(
    readonly payload: Payload,
    readonly around: Surroundings,
    private readonly storesAnnotations: boolean,
  ) {
    this.lists = new AnnotationLists(new AnnotationMessages(payload.strings, around.isUnsigned), around.repetitionsOf);
  }

  /** Updates the parameters whose JVM indexes end just before `end`. Returns their types. */
  parameters(holder: Holder, messages: readonly Message[], end: number): TypesByIndex {
    const types = new Map<number, Message | undefined>();
    for (const [index, message] of messages.entries()) {
      const parameter = end - messages.length + index;
      this.declaration(message, ParameterField, this.lists.at(holder, { parameter }));
      types.set(parameter, message.message(ParameterField.type));
    }
    return types;
  }

  /** Updates type annotations. Every Kotlin version stores them, in the same field for types and type parameters. */
  types(holder: Holder, find: (parameter: number | undefined, position: TypePosition) => Message | undefined): void {
    for (const { parameter, position } of this.lists.editedInTypes(holder)) {
      const type = position && find(parameter, position);
      if (type) this.store(type, TypeField.annotations, this.lists.at(holder, { parameter, position }), true);
      else this.missesTypeAnnotation = true;
    }
  }

  /** Updates the context parameters and the receiver, which end at the JVM's index `end`. Returns their types. */
  receivers(holder: Holder, message: Message, fields: CallableFields, end: number, hasReceiver: boolean): TypesByIndex {
    const contextEnd = end - Number(hasReceiver);
    const types = this.parameters(holder, message.messages(fields.contextParameters), contextEnd);
    if (!hasReceiver) return types;
    this.store(message, fields.receiverAnnotations, this.lists.at(holder, { parameter: contextEnd }));
    return types.set(contextEnd, message.message(fields.receiverType));
  }

  /** Updates the type annotations of a function or an accessor. */
  callableTypes(holder: Holder, message: Message, fields: CallableFields, parameterTypes: TypesByIndex): void {
    this.types(holder, (parameter, position) => {
      if (parameter !== undefined) return typeAt(parameterTypes.get(parameter), position.path);
      if (position.target === 'return') return typeAt(message.message(fields.returnType), position.path);
      return inTypeParameters(message.messages(fields.typeParameters), position);
    });
  }

  declaration(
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

  store(message: Message, number: number, lists: Lists, isAlwaysStored = false): void {
    const hadAny = message.has(number);
    if (!differ(lists) || !(isAlwaysStored || this.storesAnnotations || hadAny)) return;
    this.lists.update(message, number, lists);
    this.isChanged ||= hadAny || message.has(number);
  }

  member(signature: JvmSignature | undefined): Holder | undefined {
    return holderIn(this.around.edit, signature);
  }
}

export function flagged(flags: number, lists: Lists): number {
  return differInTypes(lists) ? withFlag(flags, Flag.hasAnnotations, lists.after.length > 0) : flags;
}

export function withFlag(flags: number, flag: number, isSet: boolean): number {
  return isSet ? flags | flag : flags & ~flag;
}

export function holderIn(edit: ClassEdit | undefined, wanted: JvmSignature | undefined): Holder | undefined {
  if (!edit || !wanted) return undefined;
  const member = membersNamed(edit.after, wanted.name).find(
    ({ descriptor, kind }) => descriptor === wanted.descriptor && kind !== 'record-component',
  );
  return member && { edit, member };
}

export function parameterCountOf(holder: Holder | undefined): number {
  return holder?.member?.parameters?.types.length ?? 0;
}
