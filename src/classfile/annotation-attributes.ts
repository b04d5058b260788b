// The six attributes that hold annotations (JVMS 4.7.16 to 4.7.21).
import type { Member, Parameters, StoredAnnotation } from '../model/class-model.js';
import { fail } from '../model/diagnostic.js';
import { readAnnotation, writeAnnotation } from './annotation-codec.js';
import { ByteWriter } from './bytes.js';
import type { ConstantPool, PoolAppender } from './constant-pool.js';
import { readerOf, type RawAttribute } from './structure.js';
import { readTypeAnnotation, writeTypeAnnotation } from './type-annotation-codec.js';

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
  if (form === 'type') return reader.table(() => readTypeAnnotation(reader, pool, visible, inCode));
  if (form === 'declaration') return reader.table(() => ({ annotation: readAnnotation(reader, pool), visible }));
  // Only methods have parameters; anywhere else the JVM ignores this attribute.
  if (!member?.parameters) return [];
  const length = reader.u1();
  const first = firstParameterIn(length, member.parameters);
  const stored: StoredAnnotation[] = [];
  for (let parameter = first; parameter < first + length; parameter++) {
    for (let left = reader.u2(); left > 0; left--)
      stored.push({ annotation: readAnnotation(reader, pool), visible, parameter });
  }
  return stored;
}

export function writeAnnotationAttribute(
  annotations: readonly StoredAnnotation[],
  { form, visible }: AnnotationAttribute,
  pool: PoolAppender,
  member: Member | undefined,
): Buffer {
  const writer = new ByteWriter();
  const writeAll = (list: readonly StoredAnnotation[]): ByteWriter =>
    writer.table(list, 'annotations', (stored) =>
      stored.position
        ? writeTypeAnnotation(writer, pool, stored, stored.position, member !== undefined)
        : writeAnnotation(writer, pool, stored.annotation),
    );
  if (form !== 'parameter' || !member?.parameters) return writeAll(annotations).finish();

  const { tables, types } = member.parameters;
  // The attribute is a table with one entry for each parameter, and compilers differ on whether the parameters that
  // they add count. So an existing table keeps its length. A new one takes the length of the method's other table
  // (visible or invisible). If there is none, it covers only the source's parameters, as javac's tables do.
  const length = (tables.find((table) => table.visible === visible) ?? tables[0] ?? types).length;
  const first = firstParameterIn(length, member.parameters);
  if (length > 0xff || annotations.some(({ parameter = 0 }) => parameter < first || parameter >= first + length)) {
    fail('unknown-parameters', `the parameter table of ${member.name} has ${length} entries and no place for this one`);
  }
  writer.u1(length);
  for (let index = first; index < first + length; index++) {
    writeAll(annotations.filter(({ parameter }) => parameter === index));
  }
  return writer.finish();
}

/**
 * Which parameter of the source a table's first entry belongs to. The result is negative if the table also covers
 * parameters that the compiler added in front, as the tables of some compilers do:
 *
 *     enum E { A(1); E(@N int x) {} }   // compiled as E(String name, int ordinal, int x)
 *     javac's table:  [@N]              // begins at 0
 *     a full table:   [], [], [@N]      // begins at -2
 */
function firstParameterIn(tableLength: number, { total, leading }: Parameters): number {
  return tableLength === total && leading > 0 ? -leading : 0;
}
