// Jandex's rules for which parameters a method has, and for their names.
import type { RawMember } from '../../../../classfile/format/structure.js';
import { isImplicit, methodParameters } from '../../../../classfile/members/parameters.js';
import { Access } from '../../../../model/class-model.js';
import type { IndexedMember, Nesting } from '../model.js';
import { erasureOf, type Type } from '../types.js';
import type { ClassFile } from './class-file.js';

function isEnum({ raw, superName }: ClassFile): boolean {
  return (raw.access_flags & Access.enum) !== 0 && superName === 'java.lang.Enum';
}

/** The names come from `MethodParameters` (`javac -parameters`), or else from `LocalVariableTable` (`javac -g`). */
export function parameterNamesOf(file: ClassFile, method: RawMember): { names: string[]; hasOuterInstance: boolean } {
  let declared = methodParameters({ pool: file.pool, raw: method }) ?? [];
  let locals = file.firstLocals(method);
  if (locals[0] === 'this') locals = locals.slice(1);
  const startsWithOuter = /^this\$./.test(locals[0] ?? '');
  if (declared.length === 0) return { names: locals.slice(Number(startsWithOuter)), hasOuterInstance: startsWithOuter };

  let hasOuterInstance = false;
  if (file.pool.utf8(method.name_index) === '<init>' && file.superName !== 'java.lang.Record') {
    if (isEnum(file)) declared = declared.slice(2);
    else {
      hasOuterInstance = startsWithOuter && declared.slice(0, 1).some(isImplicit);
      if (hasOuterInstance) locals = locals.slice(1);
      declared = declared.filter((parameter) => !isImplicit(parameter));
    }
  }
  const names = declared.slice(0, locals.length || undefined).map(({ name }, at) => name ?? locals[at]);
  const known = names.slice(0, names.findLastIndex((name) => name !== undefined) + 1);
  return { names: known.every((name) => name !== undefined) ? known : [], hasOuterInstance };
}

/** A constructor's parameters without the implicit first ones: the outer instance, or an enum's name and ordinal. */
export function explicitParameters(
  file: ClassFile,
  nesting: Nesting | undefined,
  { parameters }: IndexedMember,
  hasOuterInstance: boolean,
): Type[] {
  const [first, second] = parameters.map(erasureOf);
  if (nesting && ((hasOuterInstance && !nesting.enclosingClass) || isInner(file, nesting))) {
    return parameters.slice(Number(first === (nesting.enclosingClass ?? nesting.method?.owner)));
  }
  return isEnum(file) && first === 'java.lang.String' && second === 'int' ? parameters.slice(2) : parameters;
}

function isInner({ raw, pool, name, nestedClasses }: ClassFile, nesting: Nesting): boolean {
  if (nesting.enclosingClass) return ((nestedClasses.get(name)?.access ?? 0) & Access.static) === 0;
  return raw.fields.some(
    (field) => field.access_flags & Access.synthetic && pool.utf8(field.name_index).startsWith('this$'),
  );
}
