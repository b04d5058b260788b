// Finds which parameters of a method were written in the source, and their names. A compiler adds parameters of its own
// to some constructors:
//
//     enum E { A(1); E(int x) {} }                // compiled as E(String name, int ordinal, int x)
//     class Outer { class In { In(int x) {} } }   // compiled as In(Outer this$0, int x)
import { Access, hasAccess, type Parameters } from '../../model/class-model.js';
import { parameterTypesOf } from '../../model/descriptor.js';
import { annotationAttributesByName } from '../annotations/annotation-attributes.js';
import { parseSignature } from '../format/signature.js';
import { findAttribute, looksLikeJavac, readOptional } from '../format/structure.js';
import type { MemberView } from './member-view.js';

interface Layout {
  /** How many parameters the compiler added before those of the source. */
  readonly leading: number;
  /** How many parameters the source has. */
  readonly count: number;
  /** False if the class file does not settle these numbers, so that they are a best guess. */
  readonly certain: boolean;
}

export function readParameters(method: MemberView): Parameters {
  const all = parameterTypesOf(method.descriptor);
  const tables = [];
  for (const attribute of method.raw.attributes) {
    const known = annotationAttributesByName.get(method.pool.utf8(attribute.nameIndex));
    const length = known?.form === 'parameter' ? readOptional(attribute, (reader) => reader.u1()) : undefined;
    if (known && length !== undefined) tables.push({ visible: known.visible, length });
  }
  const { leading, count, certain } =
    method.name === '<init>'
      ? constructorLayout(method, all, tables)
      : { leading: 0, count: all.length, certain: true };
  return {
    types: count === all.length ? all : all.slice(leading, leading + count),
    leading,
    total: all.length,
    certain,
    tables,
  };
}

function constructorLayout(constructor: MemberView, all: readonly string[], tables: Parameters['tables']): Layout {
  const { raw, name, nestedClasses } = constructor.owner;
  const after = (leading: number): Layout => ({ leading, count: all.length - leading, certain: true });
  if (raw.access_flags & Access.enum && all[0] === 'java.lang.String' && all[1] === 'int') return after(2);
  const nested = nestedClasses().find((candidate) => candidate.name === name);
  if (!nested || hasAccess(nested, Access.static)) return after(0);
  return nested.outer ? after(all[0] === nested.outer ? 1 : 0) : localClassLayout(constructor, all, tables);
}

/**
 * The constructor of a local class may get the enclosing instance as its first parameter, and the local variables that
 * the class uses as its last ones:
 *
 *     void run(String s) {
 *       class Local { Local(int x) { print(s); } }   // compiled as Local(Outer this$0, int x, String val$s)
 *     }
 *
 * If the constructor has a `MethodParameters` attribute, that flags the added parameters. Otherwise the count comes
 * from a parameter annotation table or the generic signature, which leave the added parameters out, and failing that
 * from the `this$` and `val$` fields.
 */
function localClassLayout(constructor: MemberView, all: readonly string[], tables: Parameters['tables']): Layout {
  const { raw, members } = constructor.owner;
  const added = (methodParameters(constructor) ?? []).map(isImplicit);
  if (added.length === all.length && added.includes(true)) {
    return { leading: added[0] ? 1 : 0, count: added.filter((isAdded) => !isAdded).length, certain: true };
  }

  const pool = constructor.pool;
  const enclosing = readOptional(findAttribute(pool, raw.attributes, 'EnclosingMethod'), (r) => pool.className(r.u2()));
  const fieldsNamed = (prefix: string): number =>
    members.filter((member) => member.kind === 'field' && member.name.startsWith(prefix)).length;
  const leading =
    fieldsNamed('this$') > 0 && (enclosing === undefined || all[0] === enclosing) ? Math.min(1, all.length) : 0;
  const most = all.length - leading;
  const recorded =
    tables.find(({ length }) => length > 0 && length < all.length)?.length ??
    parseSignature(constructor.signature)?.parameters.length;
  // javac 18 to 20 omit the field `this$0` when it is unused. They still pass the enclosing instance, and do not flag
  // that parameter as added, so nothing shows that it is there.
  const mayHideOuter = !leading && all[0] === enclosing && raw.major_version >= 62 && raw.major_version <= 64;
  if (recorded !== undefined && recorded <= most) {
    const outerIsLeft = mayHideOuter && recorded + fieldsNamed('val$') < all.length;
    return { leading: outerIsLeft ? 1 : leading, count: recorded, certain: true };
  }
  // javac keeps a field for each captured variable. ecj keeps none for a variable that only the constructor reads.
  const count = Math.max(0, most - fieldsNamed('val$'));
  return { leading, count, certain: count === 0 || (looksLikeJavac(raw) && !mayHideOuter) };
}

interface MethodParameter {
  readonly name: string | undefined;
  readonly access: number;
}

/** Reads the `MethodParameters` attribute (JVMS 4.7.24). */
export function methodParameters({ pool, raw }: Pick<MemberView, 'pool' | 'raw'>): MethodParameter[] | undefined {
  return readOptional(findAttribute(pool, raw.attributes, 'MethodParameters'), (reader) => {
    const parameters = [];
    for (let left = reader.u1(); left > 0; left--)
      parameters.push({ name: pool.optionalUtf8(reader.u2()), access: reader.u2() });
    return parameters;
  });
}

/** Whether the compiler added this parameter. */
export function isImplicit(parameter: MethodParameter): boolean {
  return hasAccess(parameter, Access.synthetic | Access.mandated);
}

/** The names come from `MethodParameters` (`javac -parameters`), or else from `LocalVariableTable` (`javac -g`). */
export function readParameterNames(method: MemberView, { leading, types, total }: Parameters): (string | undefined)[] {
  if (types.length === 0) return [];
  const declared = methodParameters(method) ?? [];
  if (declared.length === total && declared.every(({ name }) => name !== undefined))
    return declared.slice(leading, leading + types.length).map(({ name }) => name);
  const table = findAttribute(method.pool, method.codeAttributes, 'LocalVariableTable');
  const bySlot = readOptional(table, (reader) => {
    const names: (string | undefined)[] = [];
    for (let left = reader.u2(); left > 0; left--) {
      const start = reader.u2();
      reader.skip(2);
      const name = reader.u2();
      reader.skip(2);
      const slot = reader.u2();
      if (start === 0) names[slot] ??= method.pool.utf8(name);
    }
    return names;
  });
  let nextSlot = hasAccess(method, Access.static) ? 0 : 1;
  const names = parameterTypesOf(method.descriptor).map((type, index) => {
    const slot = nextSlot;
    nextSlot += type === 'long' || type === 'double' ? 2 : 1;
    const declaredName = declared[declared.length === total ? index : index - leading]?.name;
    return declaredName ?? bySlot?.[slot];
  });
  return names.slice(leading, leading + types.length);
}
