// The members that Lombok writes for a field, recognised by their names and types.
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { resultTypeOf } from '../../../model/descriptor.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { capitalised } from '../../syntax/name-pattern.js';
import { isAnnotated } from '../forwarders.js';

type Role = 'getter' | 'setter' | 'wither' | 'builder';

export interface FieldPart {
  readonly field: Member;
  readonly member: Member;
  /** `parameter` is a parameter that takes the field's value. The other roles are methods. */
  readonly role: Role | 'parameter';
  readonly parameter?: number | undefined;
}

/** The accessors and constructor parameters of a class's own fields. */
export function accessorParts(model: ClassModel): FieldPart[] {
  const fields = model.members.filter(({ kind }) => kind === 'field');
  const roles = new Map<string, { field: Member; role: Role }>();
  for (const field of fields) {
    // A boolean `isOn` has the accessors `isOn` and `setOn`.
    const property = field.descriptor === 'Z' ? field.name.replace(/^is(?=\p{Lu})/u, '') : field.name;
    for (const name of new Set([property, capitalised(property)])) {
      for (const prefix of ['get', 'is']) roles.set(`${prefix}${name}/0`, { field, role: 'getter' });
      roles.set(`set${name}/1`, { field, role: 'setter' }).set(`with${name}/1`, { field, role: 'wither' });
    }
    roles.set(`${field.name}/0`, { field, role: 'getter' }).set(`${field.name}/1`, { field, role: 'setter' });
  }
  return model.members.flatMap((member): FieldPart[] => {
    if (member.kind === 'constructor') return constructorParts(member, fields, model);
    const found = member.kind === 'method' && !member.bridged && roles.get(shapeOf(member));
    if (!found) return [];
    const type = member.parameters?.types[0] ?? resultTypeOf(member.descriptor);
    return type === resultTypeOf(found.field.descriptor) ? withParameter(member, found.field, found.role) : [];
  });
}

/** The methods of a builder that take the values of `built`'s fields. */
export function builderParts(builder: ClassModel, built: ClassModel): FieldPart[] {
  const byName = new Map<string, Member>();
  for (const field of built.members.filter((member) => member.kind === 'field' && !hasAccess(member, Access.static))) {
    for (const name of [field.name, `set${capitalised(field.name)}`, `with${capitalised(field.name)}`])
      byName.set(`${name}/1`, field);
  }
  return builder.members.flatMap((member) => {
    const field = member.kind === 'method' && !member.bridged && byName.get(shapeOf(member));
    return field ? withParameter(member, field, 'builder') : [];
  });
}

/** The outer class, if `builder` is a nested class with a method `build`. */
export function builtBy(builder: ClassModel, declarations: Declarations): ClassModel | undefined {
  const outer = builder.nestedClasses().find(({ name }) => name === builder.name)?.outer;
  const builds = outer !== undefined && builder.members.some((member) => shapeOf(member) === 'build/0');
  return builds ? declarations.inputClassNamed(outer) : undefined;
}

export function nestedClassesOf(model: ClassModel): string[] {
  return model.nestedClasses().flatMap(({ name, outer }) => (outer === model.name ? name : []));
}

function withParameter(member: Member, field: Member, role: Role): FieldPart[] {
  const method = { field, member, role };
  // The method for a `@Singular` field takes a collection of a wider type, and its parameter gets no copies.
  const takesValue = member.parameters?.types[0] === resultTypeOf(field.descriptor);
  return takesValue ? [method, { field, member, role: 'parameter', parameter: 0 }] : [method];
}

/** Matches parameters to fields by name. Without names, only an all-args or required-args constructor is recognised. */
function constructorParts(member: Member, fields: readonly Member[], model: ClassModel): FieldPart[] {
  const types = member.parameters?.types ?? [];
  const own = fields.filter((field) => !hasAccess(field, Access.static | Access.synthetic));
  const isRequired = (field: Member): boolean =>
    hasAccess(field, Access.final) || isAnnotated(model, field, 'lombok.NonNull');
  const named = (member.parameterNames ?? []).map((name) => own.find((field) => field.name === name));
  const taken = [named, own, own.filter(isRequired)].find(
    (list) =>
      list.length === types.length && list.every((field, at) => field && resultTypeOf(field.descriptor) === types[at]),
  );
  return taken?.flatMap((field, parameter) => (field ? { field, member, role: 'parameter', parameter } : [])) ?? [];
}

function shapeOf({ name, parameters }: Member): string {
  return `${name}/${parameters?.types.length ?? ''}`;
}
