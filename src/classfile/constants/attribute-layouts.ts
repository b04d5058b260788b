// Where each standard attribute, up to Java 25, holds constant pool indexes (JVMS 4.7). `constant-uses.ts` itself
// handles `Code` and `Record`, which hold other attributes, and `SourceDebugExtension`, which is only text.
import { fail } from '../../model/diagnostic.js';
import { limits } from '../../model/limits.js';
import { readTypeTarget } from '../annotations/type-annotation-codec.js';
import type { ByteReader } from '../format/bytes.js';
import { FrameItem, walkStackMap } from '../format/stack-map.js';

/** What a constant is used for. `annotation-name` is the name of a type, element or enum constant in an annotation. */
export type Role = 'annotation-value' | 'annotation-name' | 'constant-field' | 'code' | 'name';

/** For a constant in an annotation, `annotation` is the pool index of the outermost annotation's type. */
type Visit = (index: number, role: Role, annotation?: number) => void;
type Layout = (reader: ByteReader, visit: Visit) => void;

const constant =
  (role: Role): Layout =>
  (reader, visit) =>
    visit(reader.u2(), role);
const name = constant('name');
const skip =
  (length: number): Layout =>
  (reader) =>
    void reader.skip(length);
const row =
  (...parts: Layout[]): Layout =>
  (reader, visit) =>
    parts.forEach((part) => part(reader, visit));
const repeated =
  (count: 'u1' | 'u2', item: Layout): Layout =>
  (reader, visit) => {
    for (let left = reader[count](); left > 0; left--) item(reader, visit);
  };
const table = (...parts: Layout[]): Layout => repeated('u2', row(...parts));
const flags = skip(2);

function annotation(reader: ByteReader, visit: Visit, outermost?: number, depth = 0): void {
  const type = reader.u2();
  visit(type, 'annotation-name');
  reader.table(() => {
    visit(reader.u2(), 'annotation-name');
    elementValue(reader, visit, outermost ?? type, depth);
  });
}

function elementValue(reader: ByteReader, visit: Visit, outermost?: number, depth = 0): void {
  if (depth > limits.valueNesting) fail('damaged-class', 'an annotation value is nested too deeply');
  const tag = String.fromCharCode(reader.u1());
  if ('BCDFIJSZs'.includes(tag)) visit(reader.u2(), 'annotation-value', outermost);
  else if (tag === 'c') visit(reader.u2(), 'annotation-name');
  else if (tag === 'e') for (const index of [reader.u2(), reader.u2()]) visit(index, 'annotation-name');
  else if (tag === '@') annotation(reader, visit, outermost, depth + 1);
  else if (tag === '[') reader.table(() => elementValue(reader, visit, outermost, depth + 1));
  else fail('damaged-class', 'an annotation value has an unknown tag');
}

const stackMap: Layout = (reader, visit) =>
  walkStackMap(reader, (tag, operand) => {
    if (tag === FrameItem.object) visit(operand, 'name');
  });
const annotations = table(annotation);
const typeAnnotations = table((reader) => readTypeTarget(reader), annotation);
const localVariables = table(skip(4), name, name, skip(2));
const exportsOrOpens = table(name, flags, table(name));

export const attributeLayouts: ReadonlyMap<string, Layout> = new Map(
  Object.entries({
    ConstantValue: constant('constant-field'),
    StackMapTable: stackMap,
    Exceptions: table(name),
    InnerClasses: table(name, name, name, flags),
    EnclosingMethod: row(name, name),
    Synthetic: row(),
    Signature: name,
    SourceFile: name,
    LineNumberTable: table(skip(4)),
    LocalVariableTable: localVariables,
    LocalVariableTypeTable: localVariables,
    Deprecated: row(),
    RuntimeVisibleAnnotations: annotations,
    RuntimeInvisibleAnnotations: annotations,
    RuntimeVisibleParameterAnnotations: repeated('u1', annotations),
    RuntimeInvisibleParameterAnnotations: repeated('u1', annotations),
    RuntimeVisibleTypeAnnotations: typeAnnotations,
    RuntimeInvisibleTypeAnnotations: typeAnnotations,
    AnnotationDefault: elementValue,
    BootstrapMethods: table(name, table(constant('code'))),
    MethodParameters: repeated('u1', row(name, flags)),
    Module: row(
      row(name, flags, name),
      table(name, flags, name),
      exportsOrOpens,
      exportsOrOpens,
      table(name),
      table(name, table(name)),
    ),
    ModulePackages: table(name),
    ModuleMainClass: name,
    NestHost: name,
    NestMembers: table(name),
    PermittedSubclasses: table(name),
  }),
);
