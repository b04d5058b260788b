// The numbers of the fields that we use, from `metadata.proto` and `jvm_metadata.proto` in Kotlin's sources.

export const ClassField = {
  flags: 1,
  companionName: 4,
  typeParameters: 5,
  supertypes: 6,
  constructors: 8,
  functions: 9,
  properties: 10,
  typeAliases: 11,
  enumEntries: 13,
  annotations: 25,
  typeTable: 30,
  jvmFlags: 104,
} as const;

export const PackageField = { functions: 3, properties: 4, typeAliases: 5, typeTable: 30 } as const;

export const ConstructorField = { flags: 1, parameters: 2, annotations: 3, signature: 100 } as const;

export const FunctionField = {
  name: 2,
  returnType: 3,
  typeParameters: 4,
  receiverType: 5,
  parameters: 6,
  returnTypeId: 7,
  receiverTypeId: 8,
  flags: 9,
  contextReceiverTypes: 10,
  contextReceiverTypeIds: 11,
  annotations: 12,
  contextParameters: 13,
  receiverAnnotations: 34,
  signature: 100,
} as const;

export const PropertyField = {
  name: 2,
  returnType: 3,
  typeParameters: 4,
  receiverType: 5,
  setterParameter: 6,
  getterFlags: 7,
  setterFlags: 8,
  returnTypeId: 9,
  receiverTypeId: 10,
  flags: 11,
  contextReceiverTypes: 12,
  contextReceiverTypeIds: 13,
  annotations: 14,
  getterAnnotations: 15,
  setterAnnotations: 16,
  contextParameters: 17,
  receiverAnnotations: 33,
  fieldAnnotations: 34,
  delegateAnnotations: 35,
  signature: 100,
  jvmFlags: 101,
} as const;

/** Functions and properties have many fields in common, under different numbers. */
export type CallableFields = typeof FunctionField | typeof PropertyField;

export const ParameterField = { flags: 1, name: 2, type: 3, typeId: 5, annotations: 7 } as const;
export const TypeAliasField = { flags: 1, name: 2, annotations: 8 } as const;
export const EnumEntryField = { name: 1, annotations: 2 } as const;
export const TypeField = { arguments: 2, className: 6, outerType: 10, annotations: 100 } as const;
export const TypeArgumentField = { projection: 1, type: 2 } as const;
export const TypeParameterField = { bounds: 5, annotations: 100 } as const;
export const TypeTableField = { types: 1 } as const;
export const SignatureField = { name: 1, descriptor: 2 } as const;
export const PropertySignatureField = { field: 1, annotationsMethod: 2, getter: 3, setter: 4 } as const;

/** The flags of a declaration that stores none: it is public and final, and a property has a getter. */
export const defaultFlags = { declaration: 6, property: 518, parameter: 0 } as const;

export const Flag = {
  hasAnnotations: 1,
  declaresDefault: 1 << 1,
  secondaryConstructor: 1 << 4,
  accessorIsNotDefault: 1 << 6,
  variable: 1 << 8,
  dataClass: 1 << 10,
  suspend: 1 << 13,
  valueClass: 1 << 13,
  delegated: 1 << 15,
} as const;
