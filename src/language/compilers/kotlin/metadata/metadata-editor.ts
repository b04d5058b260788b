// The changes that every kind of declaration needs in metadata: its flag, its annotations and those of its types.
import type { StoredAnnotation } from '../../../../model/class-model.js';
import type { TypePosition } from '../../../../model/type-position.js';
import { AnnotationLists, differ, differInTypes, type Holder, type Lists } from './annotation-lists.js';
import { AnnotationMessages } from './annotation-messages.js';
import type { Payload } from './header.js';
import type { JvmSignature } from './members.js';
import type { Message } from './message.js';
import { defaultFlags, Flag, ParameterField, TypeField } from './schema.js';
import { holderIn, type Surroundings } from './surroundings.js';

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

  /** The parameters take the JVM's positions up to `end`. The result has the type at each. */
  parameters(holder: Holder, messages: readonly Message[], end: number): Map<number, Message | undefined> {
    const types = new Map<number, Message | undefined>();
    for (const [index, message] of messages.entries()) {
      const parameter = end - messages.length + index;
      this.declaration(message, ParameterField, this.lists.at(holder, { parameter }));
      types.set(parameter, message.message(ParameterField.type));
    }
    return types;
  }

  /** Every version stores the annotations of types and type parameters, under the same number. */
  types(
    holder: Holder,
    find: (parameter: StoredAnnotation['parameter'], position: TypePosition) => Message | undefined,
  ): void {
    for (const { parameter, position } of this.lists.editedInTypes(holder)) {
      const type = position && find(parameter, position);
      if (type) this.store(type, TypeField.annotations, this.lists.at(holder, { parameter, position }), true);
      else this.missesTypeAnnotation = true;
    }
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
