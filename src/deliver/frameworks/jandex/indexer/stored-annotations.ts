// The annotations in a class file's attributes, in the form in which an index stores them.
import { readAnnotation, readValue } from '../../../../classfile/annotations/annotation-codec.js';
import { readTypeAnnotation } from '../../../../classfile/annotations/type-annotation-codec.js';
import type { ByteReader } from '../../../../classfile/format/bytes.js';
import type { ConstantPool } from '../../../../classfile/format/constant-pool.js';
import { readOptional, type RawAttribute } from '../../../../classfile/format/structure.js';
import type { Annotation, Value } from '../../../../model/annotation.js';
import type { StoredAnnotation } from '../../../../model/class-model.js';
import { compareNames, Target } from '../model.js';
import { superclassNumber, type TypeAnnotation } from './type-annotations.js';

type FoundAnnotation = Pick<TypeAnnotation, 'instance' | 'path'>;

/** @param owner the target tag of the class or member that has the attribute */
export function annotationsIn(attribute: RawAttribute, pool: ConstantPool, owner: number): FoundAnnotation[] {
  const match = /^Runtime(Visible|Invisible)(Parameter|Type|)Annotations$/.exec(pool.utf8(attribute.nameIndex));
  if (!match) return [];
  const visible = match[1] === 'Visible';
  const declared = (reader: ByteReader, target: number, numbers: number[]): FoundAnnotation[] =>
    reader.table(() => ({
      instance: { annotation: sortedAnnotation(readAnnotation(reader, pool)), visible, target, numbers },
      path: [],
    }));
  const onType = (reader: ByteReader): FoundAnnotation[] => {
    const stored = readTypeAnnotation(reader, pool, visible, false);
    const [target, ...numbers] = typeTargetOf(stored, owner);
    if (target === undefined) return [];
    const annotation = sortedAnnotation(stored.annotation);
    return [{ instance: { annotation, visible, target, numbers }, path: stored.position?.path ?? [] }];
  };
  const read = (reader: ByteReader): FoundAnnotation[] => {
    if (match[2] === 'Type') return reader.table(() => onType(reader)).flat();
    if (match[2] === '') return declared(reader, owner, []);
    return Array.from({ length: reader.u1() }, (_, at) => declared(reader, Target.parameter, [at])).flat();
  };
  return readOptional(attribute, read) ?? [];
}

export function readDefault(reader: ByteReader, pool: ConstantPool): Value {
  return sortedValue(readValue(reader, pool));
}

/** The `Target` tag and its numbers. Empty for an annotation in code, or on a declaration that it does not fit. */
function typeTargetOf({ position, parameter }: StoredAnnotation, owner: number): number[] {
  const [inMethod, inClass] = [owner === Target.method, owner === Target.class];
  if (parameter !== undefined) return inMethod ? [Target.parameterType, parameter] : [];
  switch (position?.target) {
    case 'type-parameter':
      return [Target.typeParameter, ...position.numbers];
    case 'bound':
      return [Target.bound, ...position.numbers];
    case 'extends':
    case 'implements':
      return inClass ? [Target.supertype, position.numbers[0] ?? superclassNumber] : [];
    case 'type':
      return inMethod ? [] : [Target.plainType, 0];
    case 'return':
      return [Target.plainType, 0];
    case 'receiver':
      return [Target.plainType, 1];
    case 'throws':
      return inMethod ? [Target.thrownType, ...position.numbers] : [];
    default:
      return [];
  }
}

function sortedAnnotation({ type, elements }: Annotation): Annotation {
  const sorted = elements.toSorted((a, b) => compareNames(a.name, b.name));
  return { type, elements: sorted.map(({ name, value }) => ({ name, value: sortedValue(value) })) };
}

function sortedValue(value: Value): Value {
  if (value.kind === 'array') return { ...value, items: value.items.map(sortedValue) };
  return value.kind === 'annotation' ? { ...value, annotation: sortedAnnotation(value.annotation) } : value;
}
