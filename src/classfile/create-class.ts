import { Access, firstAnnotatedVersion, hasAccess, type ClassModel, type Member } from '../model/class-model.js';
import { within } from '../model/diagnostic.js';
import { ByteWriter } from './format/bytes.js';
import { ConstantPool, PoolAppender } from './format/constant-pool.js';
import { emptyMethod, writeInnerClasses } from './format/new-parts.js';
import { newAttribute, writeStructure, type RawAttribute, type RawClass, type RawMember } from './format/structure.js';
import { readClass } from './read-class.js';
import { writeClass } from './write-class.js';

/** Writes an annotation type, a `package-info`, or a class whose methods are all static and empty. */
export function createClass(model: ClassModel): Buffer {
  // The class is first written without annotations. They are then added as an edit, so that `writeClass` encodes them.
  const bare = readClass(writeBareClass(model));
  const ordered = [...fieldsOf(model), ...methodsOf(model)];
  const twinOf = (member: Member): Member => bare.members[ordered.indexOf(member)] ?? member;
  return writeClass(bare, {
    ...bare.model,
    annotations: new Map([...model.annotations].map(([member, stored]) => [member && twinOf(member), stored])),
    defaults: new Map([...model.defaults].map(([member, value]) => [twinOf(member), value])),
  });
}

const fieldsOf = (model: ClassModel): Member[] => model.members.filter(({ kind }) => kind === 'field');
const methodsOf = (model: ClassModel): Member[] => model.members.filter(({ kind }) => kind === 'method');

const isStatic = (member: Member): boolean => hasAccess(member, Access.static);

function writeBareClass(model: ClassModel): Buffer {
  const empty = new ConstantPool(Buffer.alloc(1), 0, 1);
  const pool = new PoolAppender(empty);
  const pointer = (name: string, index: number | undefined): RawAttribute[] =>
    index ? [newAttribute(pool.utf8(name), new ByteWriter().u2(index).finish())] : [];
  const withoutCode = ({ access, name, descriptor, signature, initialValue }: Member): RawMember => ({
    access_flags: access,
    name_index: pool.utf8(name),
    descriptor_index: pool.utf8(descriptor),
    attributes: [
      ...pointer('ConstantValue', initialValue && pool.loadable(initialValue)),
      ...pointer('Signature', signature === undefined ? undefined : pool.utf8(signature)),
    ],
  });
  const fields = fieldsOf(model).map(withoutCode);
  const methods = methodsOf(model);
  const abstractMethods = methods.filter((method) => !isStatic(method)).map(withoutCode);
  const raw: RawClass = {
    minor_version: 0,
    major_version: model.majorVersion,
    constant_pool: empty,
    access_flags: model.access,
    this_class: pool.className(model.name),
    super_class: pool.className(model.superName ?? 'java.lang.Object'),
    interfaces: model.interfaces.map((name) => pool.className(name)),
    fields,
    methods: [...abstractMethods, ...methods.filter(isStatic).map((method) => emptyMethod(method, pool))],
    attributes: innerClasses(model, pool),
  };
  return writeStructure(raw, pool);
}

/** The `InnerClasses` attribute (JVMS 4.7.6), if the class needs one. */
function innerClasses(model: ClassModel, pool: PoolAppender): RawAttribute[] {
  const nested = model.nestedClasses();
  if (nested.length === 0) return [];
  return [newAttribute(pool.utf8('InnerClasses'), writeInnerClasses(nested, pool))];
}

/** Java 8 is the oldest version that has all kinds of annotation, and that current tools read with no warning. */
const preferredVersion = 52;

/** A generated class gets no newer version than the classes beside it, but at least that of Java 5. */
export function generatedClassBytes(model: ClassModel, neighbourVersion = preferredVersion): Buffer {
  const majorVersion = Math.max(firstAnnotatedVersion, Math.min(preferredVersion, neighbourVersion));
  return within(
    () => ({ target: model.name }),
    () => createClass({ ...model, majorVersion }),
  );
}
