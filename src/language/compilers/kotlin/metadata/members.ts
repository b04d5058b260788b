// Functions, constructors and properties, read from their messages.
import type { JvmSignature } from '../../forwarders.js';
import { defaultDescriptorOf } from './jvm-types.js';
import type { Message } from './message.js';
import {
  ConstructorField,
  defaultFlags,
  Flag,
  FunctionField,
  ParameterField,
  PropertyField,
  PropertySignatureField,
  SignatureField,
  TypeField,
  type CallableFields,
} from './schema.js';
import type { StringTable } from './string-table.js';

const visibilities = ['internal', 'private', 'protected', 'public', 'private', 'local'] as const;
const memberKinds = ['declaration', 'fake-override', 'delegation', 'synthesized'] as const;

export interface KotlinType {
  /** Such as `kotlin.Int` or `a.Outer.Inner`. Undefined for a type parameter. */
  readonly typeName: string | undefined;
}

export interface KotlinParameter extends KotlinType {
  readonly name: string;
  readonly declaresDefault: boolean;
}

interface KotlinCallable {
  /** The name in the source, or `<init>` for a constructor. */
  readonly name: string;
  readonly memberKind: (typeof memberKinds)[number];
  readonly visibility: (typeof visibilities)[number];
  /** On the JVM these come first, then the receiver, then the value parameters. */
  readonly contextParameters: readonly KotlinParameter[];
  readonly receiver: KotlinType | undefined;
}

/** A function or a constructor. */
export interface KotlinFunction extends KotlinCallable {
  readonly isSuspend: boolean;
  readonly isPrimaryConstructor: boolean;
  readonly parameters: readonly KotlinParameter[];
  readonly method: JvmSignature | undefined;
}

export interface KotlinProperty extends KotlinCallable, KotlinType {
  readonly isVariable: boolean;
  /** Declared with `by`, so that `field` holds the delegate. */
  readonly isDelegated: boolean;
  /** The backing field. For a companion object's property it is in the outer class, unless that is an interface. */
  readonly field: JvmSignature | undefined;
  readonly getter: JvmSignature | undefined;
  readonly setter: JvmSignature | undefined;
  /** The synthetic method, such as `getName$annotations`, that holds the annotations of the property itself. */
  readonly annotationsMethod: JvmSignature | undefined;
}

export class MemberReader {
  constructor(
    private readonly strings: StringTable,
    private readonly typeTable: readonly Message[],
  ) {}

  function(message: Message): KotlinFunction {
    const flags = message.int(FunctionField.flags) ?? defaultFlags.declaration;
    const callable = this.callable(message, FunctionField, flags);
    const parameters = message.messages(FunctionField.parameters);
    const descriptor = (): string | undefined => {
      const receiver = this.type(message, FunctionField.receiverType, FunctionField.receiverTypeId);
      const types = [...(receiver ? [receiver] : []), ...parameters.map((each) => this.typeOfParameter(each))];
      const result = this.descriptor(this.type(message, FunctionField.returnType, FunctionField.returnTypeId));
      return this.methodDescriptor(types, result);
    };
    return {
      ...callable,
      isSuspend: (flags & Flag.suspend) !== 0,
      isPrimaryConstructor: false,
      parameters: parameters.map((each) => this.parameter(each)),
      method: this.signature(message.message(FunctionField.signature), callable.name, descriptor),
    };
  }

  constructorOf(message: Message): KotlinFunction {
    const flags = message.int(ConstructorField.flags) ?? defaultFlags.declaration;
    const parameters = message.messages(ConstructorField.parameters);
    const types = parameters.map((each) => this.typeOfParameter(each));
    return {
      name: '<init>',
      memberKind: 'declaration',
      visibility: visibilityOf(flags),
      contextParameters: [],
      receiver: undefined,
      isSuspend: false,
      isPrimaryConstructor: (flags & Flag.secondaryConstructor) === 0,
      parameters: parameters.map((each) => this.parameter(each)),
      method: this.signature(message.message(ConstructorField.signature), '<init>', () =>
        this.methodDescriptor(types, 'V'),
      ),
    };
  }

  property(message: Message): KotlinProperty {
    const flags = message.int(PropertyField.flags) ?? defaultFlags.property;
    const callable = this.callable(message, PropertyField, flags);
    const type = this.type(message, PropertyField.returnType, PropertyField.returnTypeId);
    const signatures = message.message(PropertyField.signature);
    const signature = (number: number, descriptor?: string): JvmSignature | undefined => {
      const stored = signatures?.message(number);
      return stored && this.signature(stored, callable.name, () => descriptor);
    };
    return {
      ...callable,
      typeName: this.typeName(type),
      isVariable: (flags & Flag.variable) !== 0,
      isDelegated: (flags & Flag.delegated) !== 0,
      field: signature(PropertySignatureField.field, this.descriptor(type)),
      getter: signature(PropertySignatureField.getter),
      setter: signature(PropertySignatureField.setter),
      annotationsMethod: signature(PropertySignatureField.annotationsMethod),
    };
  }

  private callable(message: Message, fields: CallableFields, flags: number): KotlinCallable {
    const receiver = this.type(message, fields.receiverType, fields.receiverTypeId);
    const named = message.messages(fields.contextParameters).map((each) => this.parameter(each));
    // Context receivers, which came before context parameters, have no names.
    const unnamed = [
      ...message.messages(fields.contextReceiverTypes),
      ...message.ints(fields.contextReceiverTypeIds).map((id) => this.typeTable[id]),
    ].map((type) => ({ name: '_', typeName: this.typeName(type), declaresDefault: false }));
    return {
      name: this.strings.get(message.int(fields.name)),
      memberKind: memberKinds[(flags >> 6) & 3] ?? 'declaration',
      visibility: visibilityOf(flags),
      contextParameters: named.length > 0 ? named : unnamed,
      receiver: receiver && { typeName: this.typeName(receiver) },
    };
  }

  private parameter(message: Message): KotlinParameter {
    return {
      name: this.strings.get(message.int(ParameterField.name)),
      typeName: this.typeName(this.typeOfParameter(message)),
      declaresDefault: ((message.int(ParameterField.flags) ?? 0) & Flag.declaresDefault) !== 0,
    };
  }

  /** kotlinc omits the name or the descriptor of a signature if it can be derived from the declaration. */
  private signature(
    stored: Message | undefined,
    defaultName: string,
    defaultDescriptor: () => string | undefined,
  ): JvmSignature | undefined {
    const name = this.optionalString(stored, SignatureField.name) ?? defaultName;
    const descriptor = this.optionalString(stored, SignatureField.descriptor) ?? defaultDescriptor();
    return descriptor === undefined ? undefined : { name, descriptor };
  }

  private methodDescriptor(types: readonly (Message | undefined)[], result: string | undefined): string | undefined {
    const parameters = types.map((type) => this.descriptor(type));
    return result === undefined || parameters.includes(undefined) ? undefined : `(${parameters.join('')})${result}`;
  }

  private descriptor(type: Message | undefined): string | undefined {
    const name = this.optionalString(type, TypeField.className);
    return name && defaultDescriptorOf(name);
  }

  private typeName(type: Message | undefined): string | undefined {
    return this.optionalString(type, TypeField.className)?.replaceAll('/', '.');
  }

  private typeOfParameter(parameter: Message): Message | undefined {
    return this.type(parameter, ParameterField.type, ParameterField.typeId);
  }

  private type(message: Message, number: number, idNumber: number): Message | undefined {
    return message.message(number) ?? this.typeTable[message.int(idNumber) ?? -1];
  }

  private optionalString(message: Message | undefined, number: number): string | undefined {
    const index = message?.int(number);
    return index === undefined ? undefined : this.strings.get(index);
  }
}

function visibilityOf(flags: number): KotlinCallable['visibility'] {
  return visibilities[(flags >> 1) & 7] ?? 'local';
}
