// Builds the index entry for one class file, as Jandex 3 builds it.
import { encodeModifiedUtf8 } from '../../../../classfile/format/modified-utf8.js';
import { parseSignature } from '../../../../classfile/format/signature.js';
import type { RawAttribute, RawMember } from '../../../../classfile/format/structure.js';
import { Access } from '../../../../model/class-model.js';
import { parameterTypesOf, resultTypeOf } from '../../../../model/descriptor.js';
import {
  compareNames,
  isOnType,
  membersOf,
  newMember,
  sortedByName,
  Target,
  type IndexedClass,
  type IndexedMember,
  type Members,
  type Nesting,
} from '../model.js';
import { newType, plainType, runtimeNameOf, type Instance, type Type } from '../types.js';
import type { ClassFile } from './class-file.js';
import { explicitParameters, parameterNamesOf } from './parameters.js';
import { annotationsIn, readDefault } from './stored-annotations.js';
import { attachTypeAnnotation, type TypeAnnotation } from './type-annotations.js';
import { scopeOf, spreadVariables, typeOf, typeParametersOf, type Scope } from './type-variables.js';

/** `classes` holds the enclosing classes, whose type variables the class may use. */
export function indexClass(file: ClassFile, classes: ReadonlyMap<string, IndexedClass> = new Map()): IndexedClass {
  const indexer = new ClassIndexer(file);
  const indexed = indexer.class();
  const finishers = indexer.typeAnnotations.map((each) => attachTypeAnnotation(each, indexed, file.nestedClasses));
  spreadVariables(indexed, classes);
  for (const finish of finishers) finish?.();
  return indexed;
}

/** The classes whose `getKnownUsers` in Jandex includes this class. Annotations do not count. */
export function classesUsedBy(file: ClassFile): Set<string> {
  const indexed = new ClassIndexer(file).class();
  const used = new Set(file.classesInPool());
  const add = (type: Type): void => {
    if (type.kind === 'class' || type.kind === 'parameterized') used.add(type.name);
    type.parts.forEach(add);
  };
  headerTypesOf(indexed).forEach(add);
  membersOf(indexed).flatMap(typesOf).forEach(add);
  return used;
}

export function headerTypesOf({ typeParameters, superType, interfaces }: IndexedClass): Type[] {
  return [...typeParameters, ...(superType ? [superType] : []), ...interfaces];
}

export function typesOf({ typeParameters, type, parameters, exceptions, receiver }: IndexedMember): Type[] {
  return [...typeParameters, type, ...parameters, ...exceptions, ...(receiver ? [receiver] : [])];
}

const classType = (name: string): Type => newType('class', name);

class ClassIndexer {
  readonly typeAnnotations: TypeAnnotation[] = [];
  private readonly instances: Instance[] = [];
  private readonly nesting: Nesting | undefined;

  constructor(private readonly file: ClassFile) {
    this.nesting = file.nesting();
  }

  class(): IndexedClass {
    const { file } = this;
    const { raw, name, pool } = file;
    const signature = parseSignature(file.signature(raw));
    const typeParameters = typeParametersOf(signature?.typeParameters ?? [], name);
    const scope = scopeOf(typeParameters);
    const [superType, ...interfaces] = signature?.types.map((type) => typeOf(type, scope)) ?? [
      file.superName === undefined ? undefined : classType(file.superName),
      ...raw.interfaces.map((index) => classType(pool.className(index))),
    ];
    const fields = raw.fields.map((field) => this.member(field, Target.field, scope));
    const methods = raw.methods.map((method) => this.member(method, Target.method, scope));
    let components: IndexedMember[] = [];
    for (const attribute of raw.attributes) {
      if (pool.utf8(attribute.nameIndex) !== 'Record') this.collect([attribute], Target.class, undefined, !!signature);
      else components = file.components().map((component) => this.member(component, Target.recordComponent, scope));
    }
    return {
      name,
      flags: file.nestedClasses.get(name)?.access ?? raw.access_flags,
      hasNoArgsConstructor: methods.some((each) => each.name === '<init>' && each.descriptorParameters.length === 0),
      superType,
      typeParameters,
      interfaces: interfaces.filter((type) => type !== undefined),
      nesting: this.nesting,
      memberClasses: [...file.nestedClasses.values()].flatMap((nested) => (nested.outer === name ? nested.name : [])),
      permittedSubclasses: file.classNames(raw, 'PermittedSubclasses'),
      fields: inOrder(fields),
      methods: inOrder(methods),
      components: inOrder(components),
      annotations: this.instances,
    };
  }

  private member(raw: RawMember, target: number, inClass: Scope): IndexedMember {
    const { file } = this;
    const { pool } = file;
    const descriptor = pool.utf8(raw.descriptor_index);
    const member = newMember(pool.utf8(raw.name_index), raw.access_flags, plainType(resultTypeOf(descriptor)));
    const signature = parseSignature(file.signature(raw));
    if (target === Target.method) {
      const { names, hasOuterInstance } = parameterNamesOf(file, raw);
      member.parameterNames = names;
      member.descriptorParameters = parameterTypesOf(descriptor).map(plainType);
      member.parameters = [...member.descriptorParameters];
      if (member.name === '<init>')
        member.parameters = explicitParameters(file, this.nesting, member, hasOuterInstance);
      member.exceptions = file.classNames(raw, 'Exceptions').map(classType);
      member.defaultValue = file.attribute(raw, 'AnnotationDefault', (reader) => readDefault(reader, pool));
    }
    if (signature) {
      member.typeParameters = typeParametersOf(signature.typeParameters, file.name, inClass);
      const scope = scopeOf(member.typeParameters, inClass);
      const [type = member.type, ...exceptions] = signature.types.map((each) => typeOf(each, scope));
      member.type = type;
      member.parameters = signature.parameters.map((each) => typeOf(each, scope));
      if (exceptions.length) member.exceptions = exceptions;
    }
    member.annotations = sortedByName(this.collect(raw.attributes, target, member, !!signature));
    return member;
  }

  private collect(
    attributes: readonly RawAttribute[],
    target: number,
    member: IndexedMember | undefined,
    hasSignature: boolean,
  ): Instance[] {
    const found = attributes.flatMap((attribute) => annotationsIn(attribute, this.file.pool, target));
    for (const { instance, path } of found) {
      this.instances.push(instance);
      if (isOnType(instance)) this.typeAnnotations.push({ instance, path, member, hasSignature });
    }
    return found.map(({ instance }) => instance);
  }
}

function inOrder(members: readonly IndexedMember[]): Members {
  const sorted = members.toSorted(compareMembers);
  const hasPositions = members.length > 1 && members.length <= 256;
  return { sorted, positions: Buffer.from(hasPositions ? members.map((member) => sorted.indexOf(member)) : []) };
}

function compareMembers(a: IndexedMember, b: IndexedMember): number {
  if (a.name !== b.name) return encodeModifiedUtf8(a.name).compare(encodeModifiedUtf8(b.name));
  for (const [at, type] of a.parameters.entries()) {
    const other = b.parameters[at];
    const order = other && compareNames(runtimeNameOf(type), runtimeNameOf(other));
    if (order) return order;
  }
  const generated = Access.synthetic | Access.bridge;
  return a.parameters.length - b.parameters.length || (a.flags & generated) - (b.flags & generated);
}
