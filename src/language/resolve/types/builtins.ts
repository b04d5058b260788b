// What is known of the JDK without one: the annotations of `java.lang` and `java.lang.annotation`, the public types
// of `java.base` with their constants, and all public `java.*` enums.
import type { Annotation, Constant, Value } from '../../../model/annotation.js';
import {
  Access,
  annotationTypeAccess,
  lastNameOf,
  newClassModel,
  newElementMethod,
  packageOf,
  type ClassModel,
  type Member,
} from '../../../model/class-model.js';
import { cached, once } from '../../../model/collections.js';
import { descriptorOfType } from '../../../model/descriptor.js';
import { jdkConstants, jdkTypes } from './jdk-types.js';

export const Meta = {
  documented: 'java.lang.annotation.Documented',
  inherited: 'java.lang.annotation.Inherited',
  repeatable: 'java.lang.annotation.Repeatable',
  retention: 'java.lang.annotation.Retention',
  target: 'java.lang.annotation.Target',
} as const;

interface BuiltinAnnotation {
  readonly retention: 'SOURCE' | 'RUNTIME';
  readonly targets: string;
  readonly elements?: readonly [name: string, type: string, defaultValue?: Value | undefined, signature?: string][];
}

const meta = { retention: 'RUNTIME', targets: 'ANNOTATION_TYPE' } as const;
const annotationTypes: Readonly<Record<string, BuiltinAnnotation>> = {
  'java.lang.Deprecated': {
    retention: 'RUNTIME',
    targets: 'CONSTRUCTOR FIELD LOCAL_VARIABLE METHOD PACKAGE MODULE PARAMETER TYPE',
    elements: [
      ['since', 'java.lang.String', { kind: 'string', value: '' }],
      ['forRemoval', 'boolean', { kind: 'boolean', value: false }],
    ],
  },
  'java.lang.FunctionalInterface': { retention: 'RUNTIME', targets: 'TYPE' },
  'java.lang.Override': { retention: 'SOURCE', targets: 'METHOD' },
  'java.lang.SafeVarargs': { retention: 'RUNTIME', targets: 'CONSTRUCTOR METHOD' },
  'java.lang.SuppressWarnings': {
    retention: 'SOURCE',
    targets: 'TYPE FIELD METHOD PARAMETER CONSTRUCTOR LOCAL_VARIABLE MODULE',
    elements: [['value', 'java.lang.String[]']],
  },
  'java.lang.annotation.Native': { retention: 'SOURCE', targets: 'FIELD' },
  [Meta.documented]: meta,
  [Meta.inherited]: meta,
  [Meta.retention]: { ...meta, elements: [['value', 'java.lang.annotation.RetentionPolicy']] },
  [Meta.target]: { ...meta, elements: [['value', 'java.lang.annotation.ElementType[]']] },
  [Meta.repeatable]: {
    ...meta,
    elements: [['value', 'java.lang.Class', undefined, 'Ljava/lang/Class<+Ljava/lang/annotation/Annotation;>;']],
  },
};

/** Each line of the table is a class and its constants, as `NAME:kind:value`. */
function constantsOf(className: string): [name: string, value: Constant][] {
  const start = jdkConstants.indexOf(`\n${className} `) + 1;
  if (start === 0) return [];
  const [, ...constants] = jdkConstants.slice(start, jdkConstants.indexOf('\n', start)).split(' ');
  return constants.map((constant) => {
    const [name = '', kind, text = ''] = constant.split(':');
    return [name, constantOf(kind as Constant['kind'], text)];
  });
}

/** A string is percent-encoded, and a character is given by its number. */
function constantOf(kind: Constant['kind'], text: string): Constant {
  if (kind === 'string') return { kind, value: decodeURIComponent(text) };
  if (kind === 'char') return { kind, value: String.fromCharCode(Number(text)) };
  if (kind === 'boolean') return { kind, value: text === 'true' };
  if (kind === 'long') return { kind, value: BigInt(text) };
  return { kind, value: Number(text) };
}

/**
 * Each line of the table is a package and its types: `Name<2:Super,other.Super` for a class or interface, with the
 * number of its type parameters, and `Name=A,B` for an enum.
 */
const descriptions = once(() => {
  const byName = new Map<string, string>();
  for (const line of jdkTypes.trim().split('\n')) {
    const [packageName = '', ...types] = line.split(' ');
    for (const type of types) byName.set(`${packageName}.${/^[^<:=]+/.exec(type)?.[0] ?? ''}`, type);
  }
  return byName;
});
const models = new Map<string, ClassModel | undefined>();

export function isJdkName(name: string): boolean {
  return /^(?:java|jdk)\./.test(name);
}

/** Whether this name's package is built in completely. If so, a name that is missing from the table does not exist. */
export function isInBuiltinPackage(name: string): boolean {
  return /^java\.(?:io|lang|math|net|nio|text|time|util)(?:\.annotation|\.concurrent|\.function)?\.[^.]+$/.test(name);
}

export function isBuiltinAnnotation(name: string): boolean {
  return Object.hasOwn(annotationTypes, name);
}

export function builtinNames(lastName?: string): string[] {
  const names = [...Object.keys(annotationTypes), ...descriptions().keys()];
  if (lastName === undefined) return names;
  const matches = names.filter((name) => name.endsWith(lastName) && lastNameOf(name) === lastName);
  // `X509Certificate` means the one in `java.security.cert`, not its deprecated namesake in `javax`.
  const inJava = matches.filter((name) => name.startsWith('java.'));
  return inJava.length ? inJava : matches;
}

export function builtinClass(name: string): ClassModel | undefined {
  if (!/^javax?\./.test(name)) return undefined;
  return cached(models, name, () => {
    const annotation = annotationTypes[name];
    if (annotation) return annotationModel(name, annotation);
    const description = descriptions().get(name);
    return description === undefined ? undefined : describedModel(name, description);
  });
}

function metaAnnotation(type: string, value: Value): Annotation {
  return { type, elements: [{ name: 'value', value }] };
}

export function retentionOf(policy: string): Annotation {
  return metaAnnotation(Meta.retention, { kind: 'enum', type: 'java.lang.annotation.RetentionPolicy', name: policy });
}

function annotationModel(name: string, { retention, targets, elements = [] }: BuiltinAnnotation): ClassModel {
  const defaults = new Map<Member, Value>();
  const members = elements.map(([element, type, defaultValue, signature]) => {
    const member = newElementMethod(element, descriptorOfType(type), signature);
    if (defaultValue) defaults.set(member, defaultValue);
    return member;
  });
  const items = targets
    .split(' ')
    .map((target): Value => ({ kind: 'enum', type: 'java.lang.annotation.ElementType', name: target }));
  const stored = [retentionOf(retention), metaAnnotation(Meta.target, { kind: 'array', items })];
  return newClassModel({
    name,
    access: Access.public | annotationTypeAccess,
    interfaces: ['java.lang.annotation.Annotation'],
    members,
    defaults,
    annotations: new Map([[undefined, stored.map((annotation) => ({ annotation, visible: true }))]]),
  });
}

function describedModel(name: string, description: string): ClassModel {
  const [, parameters = '0', supertypes, enumConstants] =
    /^[^<:=]+(?:<(\d+))?(?::(.*))?(?:=(.*))?$/.exec(description) ?? [];
  const field = (fieldName: string, type: string, access: number, initialValue?: Constant): Member => ({
    kind: 'field',
    name: fieldName,
    descriptor: descriptorOfType(type),
    access: access | Access.public | Access.static | Access.final,
    initialValue,
  });
  if (enumConstants !== undefined) {
    const members = enumConstants.split(',').map((constant) => field(constant, name, Access.enum));
    return newClassModel({ name, access: Access.public | Access.enum, superName: 'java.lang.Enum', members });
  }
  return newClassModel({
    name,
    access: Access.public,
    superName: name === 'java.lang.Object' ? undefined : 'java.lang.Object',
    // Callers only ask whether one type is a subtype of another, so the superclass can be listed with the interfaces.
    interfaces: supertypes?.split(',').map((type) => (type.includes('.') ? type : `${packageOf(name)}.${type}`)) ?? [],
    signature:
      parameters === '0' ? undefined : `<${'T:Ljava/lang/Object;'.repeat(Number(parameters))}>Ljava/lang/Object;`,
    members: constantsOf(name).map(([constant, value]) =>
      field(constant, value.kind === 'string' ? 'java.lang.String' : value.kind, 0, value),
    ),
  });
}
