// The six attributes that hold annotations (JVMS 4.7.16 to 4.7.21).
import type { Member, Parameters, StoredAnnotation } from '../../model/class-model.js';
import { fail } from '../../model/diagnostic.js';
import { counted } from '../../model/suggest.js';
import { ByteWriter } from '../format/bytes.js';
import type { ConstantPool } from '../format/constant-pool.js';
import { readerOf, type RawAttribute } from '../format/structure.js';
import { readAnnotation, writeAnnotation, type Encoding } from './annotation-codec.js';
import { readTypeAnnotation, writeTypeTarget } from './type-annotation-codec.js';

export interface AnnotationAttribute {
  readonly name: string;
  readonly form: 'declaration' | 'parameter' | 'type';
  readonly visible: boolean;
}

/** In the order in which javac writes them. */
export const annotationAttributes: readonly AnnotationAttribute[] = [
  { name: 'RuntimeVisibleAnnotations', form: 'declaration', visible: true },
  { name: 'RuntimeInvisibleAnnotations', form: 'declaration', visible: false },
  { name: 'RuntimeVisibleTypeAnnotations', form: 'type', visible: true },
  { name: 'RuntimeInvisibleTypeAnnotations', form: 'type', visible: false },
  { name: 'RuntimeVisibleParameterAnnotations', form: 'parameter', visible: true },
  { name: 'RuntimeInvisibleParameterAnnotations', form: 'parameter', visible: false },
];

export const annotationAttributesByName = new Map(annotationAttributes.map((attribute) => [attribute.name, attribute]));

export function isStoredIn({ form, visible }: AnnotationAttribute, stored: StoredAnnotation): boolean {
  const storedForm = stored.position ? 'type' : stored.parameter === undefined ? 'declaration' : 'parameter';
  return stored.visible === visible && storedForm === form;
}

export function readAnnotationAttribute(
  raw: RawAttribute,
  { form, visible }: AnnotationAttribute,
  pool: ConstantPool,
  member: Member | undefined,
  inCode: boolean,
): StoredAnnotation[] {
  const reader = readerOf(raw);
  const stored: StoredAnnotation[] = [];
  if (form !== 'parameter') {
    for (let left = reader.u2(); left > 0; left--) {
      stored.push(
        form === 'type'
          ? readTypeAnnotation(reader, pool, visible, inCode)
          : { annotation: readAnnotation(reader, pool), visible },
      );
    }
    return stored;
  }
  // Only methods have parameters; anywhere else the JVM ignores this attribute.
  if (!member?.parameters) return [];
  const length = reader.u1();
  const first = firstParameterIn(length, member.parameters);
  for (let parameter = first; parameter < first + length; parameter++) {
    for (let left = reader.u2(); left > 0; left--)
      stored.push({ annotation: readAnnotation(reader, pool), visible, parameter });
  }
  return stored;
}

export function writeAnnotationAttribute(
  annotations: readonly StoredAnnotation[],
  { form, visible }: AnnotationAttribute,
  encoding: Encoding,
  member: Member | undefined,
  wasEmpty: boolean,
): Buffer {
  const writer = new ByteWriter();
  const writeAll = (list: readonly StoredAnnotation[]): ByteWriter =>
    writer.table(list, 'annotations', ({ annotation, parameter, position }) => {
      if (position) writeTypeTarget(writer, parameter, position, member !== undefined);
      writeAnnotation(writer, encoding, annotation);
    });
  if (form !== 'parameter' || !member?.parameters) return writeAll(annotations).finish();

  const length = tableLength(member.parameters, visible, wasEmpty);
  const first = firstParameterIn(length, member.parameters);
  const coversAll = annotations.every(({ parameter = 0 }) => parameter >= first && parameter < first + length);
  // Reflection throws if a visible table has the wrong length. We cannot resize the table, because we would have to
  // guess which parameter each of its entries belongs to.
  if (length > 0xff || !coversAll || (visible && !fitsParameters(length, member.parameters))) {
    const sizes = `is for ${counted(length, 'parameter')}, but it has ${member.parameters.types.length}`;
    const advice = 'remove the annotations of its parameters, and add them again in a second run';
    fail('unknown-parameters', `the annotation table of ${member.name} ${sizes}; ${advice}`);
  }
  writer.u1(length);
  for (let index = first; index < first + length; index++) {
    writeAll(annotations.filter(({ parameter }) => parameter === index));
  }
  return writer.finish();
}

/** A table has an entry for each parameter of the descriptor, or for each parameter of the source (JVMS 4.7.18). */
export function fitsParameters(length: number, { total, types, certain }: Parameters): boolean {
  return length === total || length === types.length || (!certain && length > 0 && length < total);
}

/**
 * The number of entries to write in a parameter annotation table. Compilers differ on whether the parameters that they
 * add count, so an existing table keeps its length, unless the length is wrong and the table was empty. A new table
 * takes the length of the method's other table (visible or invisible). Failing that, it covers only the source's
 * parameters, as javac's tables do.
 */
function tableLength(parameters: Parameters, visible: boolean, wasEmpty: boolean): number {
  const { tables, types } = parameters;
  const usable = wasEmpty ? tables.filter(({ length }) => fitsParameters(length, parameters)) : tables;
  return (usable.find((table) => table.visible === visible) ?? usable[0] ?? types).length;
}

/**
 * Which parameter of the source a table's first entry belongs to. The result is negative if the table also covers
 * parameters that the compiler added in front, as the tables of some compilers do:
 *
 *     enum E { A(1); E(@N int x) {} }   // compiled as E(String name, int ordinal, int x)
 *     javac's table:  [@N]              // begins at 0
 *     a full table:   [], [], [@N]      // begins at -2
 */
export function firstParameterIn(tableLength: number, { total, leading }: Parameters): number {
  return tableLength === total && leading > 0 ? -leading : 0;
}
