// The `Record` attribute (JVMS 4.7.30), and which members got their annotations from a component (JLS 8.10.3, 8.10.4).
import { Access, hasAccess, type Member } from '../../model/class-model.js';
import { ByteWriter } from '../format/bytes.js';
import { instructionsOf, Opcode, type Code } from '../format/code.js';
import {
  findAttribute,
  looksLikeJavac,
  readAttributes,
  readerOf,
  readOptional,
  writeAttributes,
  type RawAttribute,
  type RawMember,
} from '../format/structure.js';
import type { MemberView } from './member-view.js';
import { methodParameters } from './parameters.js';

/** From Java 21 on, javac flags the parameters of a compact constructor as mandated. */
const firstVersionThatFlagsCompact = 65;

export function readComponents(attribute: RawAttribute): RawMember[] {
  const reader = readerOf(attribute);
  return reader.table(() => ({
    access_flags: 0,
    name_index: reader.u2(),
    descriptor_index: reader.u2(),
    attributes: readAttributes(reader, attribute.bytes),
  }));
}

export function writeComponents(components: readonly RawMember[]): Buffer {
  const writer = new ByteWriter();
  return writer
    .table(components, 'components', (component) =>
      writeAttributes(writer.u2(component.name_index).u2(component.descriptor_index), component.attributes),
    )
    .finish();
}

/**
 * Says whether an accessor or canonical constructor got its annotations from the record's components. That is so only
 * if the compiler generated the member, or if it is a compact constructor:
 *
 *     record R(@A int x) {}                                // x() and the constructor's parameter get @A
 *     record R(@A int x) { R { check(x); } }               // compact: the parameter gets @A
 *     record R(@A int x) { public int x() { return x; } }  // written out: x() does not get @A
 *
 * No flag marks a generated member, so we judge by its code, its position among the methods and its line numbers.
 */
export function recordCopyOf(method: MemberView): Member['recordCopy'] {
  const components = method.owner.members.filter((member) => member.kind === 'record-component');
  const code = components.length > 0 && method.code;
  if (!code) return undefined;
  if (method.name === '<init>') {
    const isCanonical = method.descriptor === `(${components.map(({ descriptor }) => descriptor).join('')})V`;
    return isCanonical ? constructorCopy(method, code, components.length) : undefined;
  }
  return isAccessor(method) ? accessorCopy(method, code) : undefined;
}

function isAccessor({ owner, name, descriptor }: MemberView): boolean {
  return owner.members.some(
    (each) => each.kind === 'record-component' && each.name === name && `()${each.descriptor}` === descriptor,
  );
}

const certainly = (isCopy: boolean): Member['recordCopy'] => ({ isCopy, certain: true });

function accessorCopy(accessor: MemberView, code: Code): Member['recordCopy'] {
  const [load, get, ...rest] = instructionsOf(code);
  if (load?.opcode !== Opcode.aload0 || get?.opcode !== Opcode.getfield || rest.length !== 1) return certainly(false);
  if (accessor.pool.reference(get.index).name !== accessor.name) return certainly(false);
  const { members, raw } = accessor.owner;
  if (!looksLikeJavac(raw)) return certainly(true);
  // javac puts the accessors that it generates after its generated toString, hashCode and equals. If the source
  // declares all three, the line number decides: a generated accessor has the line of the record's header, and no other
  // code can have an earlier one.
  const generated = members.findIndex(isGeneratedObjectMethod);
  if (generated >= 0) return certainly(members.indexOf(accessor) > generated);
  const line = linesOf(accessor)[0]?.line;
  if (line !== undefined)
    return certainly(members.every((member) => linesOf(member).every((other) => other.line >= line)));
  // Without line numbers only the order is left: no method of the source comes after a generated accessor.
  const isWrittenOut = (member: MemberView): boolean =>
    !hasAccess(member, Access.synthetic) && member.name !== '<clinit>' && !isAccessor(member);
  return members.slice(members.indexOf(accessor) + 1).some(isWrittenOut)
    ? certainly(false)
    : { isCopy: true, certain: false };
}

function constructorCopy(constructor: MemberView, code: Code, components: number): Member['recordCopy'] {
  if (methodParameters(constructor)?.some((parameter) => hasAccess(parameter, Access.mandated))) return certainly(true);
  // A generated or compact constructor ends with `this.x = x` for each component, and then returns. Each assignment is
  // three instructions: load `this`, load the parameter, `putfield`.
  const instructions = instructionsOf(code);
  const stores = instructions.slice(-3 * components - 1, -1).filter((_, index) => index % 3 === 2);
  const lines = linesOf(constructor);
  const firstLine = lines[0]?.line;
  const lineAt = (offset: number): number | undefined => lines.findLast(({ start }) => start <= offset)?.line;
  if (!stores.every(({ opcode, offset }) => opcode === Opcode.putfield && lineAt(offset) === firstLine))
    return certainly(false);
  const { members, raw } = constructor.owner;
  const superCallAndReturn = 3;
  const hasOwnStatements = instructions.length > 3 * components + superCallAndReturn;
  const generated = members.find(isGeneratedObjectMethod);
  const headerLine = generated ? linesOf(generated)[0]?.line : firstLine;
  if (!hasOwnStatements && firstLine === headerLine) return certainly(true);
  if (raw.major_version >= firstVersionThatFlagsCompact || !looksLikeJavac(raw)) return certainly(false);
  // Written on one line, `R { check(x); }` and `R(int x) { check(x); this.x = x; }` compile to the same bytes.
  return lines.length > 1 ? certainly(true) : { isCopy: hasOwnStatements, certain: false };
}

export function isGeneratedObjectMethod(member: MemberView): boolean {
  const code =
    hasAccess(member, Access.final) && ['toString', 'hashCode', 'equals'].includes(member.name) && member.code;
  const instructions = code ? instructionsOf(code) : [];
  const loadsOnlyArguments =
    instructions.length === (member.name === 'equals' ? 4 : 3) && instructions[0]?.opcode === Opcode.aload0;
  return loadsOnlyArguments && instructions.at(-2)?.opcode === Opcode.invokedynamic;
}

export function linesOf(method: MemberView): { start: number; line: number }[] {
  const table = findAttribute(method.pool, method.code?.attributes ?? [], 'LineNumberTable');
  return readOptional(table, (reader) => reader.table(() => ({ start: reader.u2(), line: reader.u2() }))) ?? [];
}
