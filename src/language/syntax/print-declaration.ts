// Declarations as a reader knows them from the source: with generic types, and without packages.
import { parseSignature, rawType, type GenericType, type TypeParameter } from '../../classfile/format/signature.js';
import {
  Access,
  hasAccess,
  lastNameOf,
  withoutPackage,
  type ClassModel,
  type Member,
} from '../../model/class-model.js';
import { memoized } from '../../model/collections.js';
import { resultTypeOf } from '../../model/descriptor.js';
import { kindOf } from '../../model/site.js';
import { printSelectorName } from './print-selector.js';

/** Such as `interface com.acme.Repository<T>`. */
export function printClass(model: ClassModel): string {
  const name = printSelectorName(model.name);
  const kind = kindOf({ owner: model });
  if (kind !== 'class') return `${kind} ${name}`;
  const keyword = hasAccess(model, Access.annotation)
    ? '@interface'
    : hasAccess(model, Access.interface)
      ? 'interface'
      : ({ 'java.lang.Enum': 'enum', 'java.lang.Record': 'record' }[model.superName ?? ''] ?? 'class');
  return `${keyword} ${name}${printTypeParameters(parseSignature(model.signature)?.typeParameters)}`;
}

/** Such as `Set<Role> roles` or `<T> T find(Class<T> type)`. */
export function printMember(owner: ClassModel, member: Member): string {
  const { typeParameters, result, parameters } = printedTypesOf(member);
  if (!member.parameters) return `${result} ${printSelectorName(member.name)}`;
  const names = parameters.length ? member.parameterNames : undefined;
  let list = '';
  for (let index = 0; index < parameters.length; index++) {
    const type = parameters[index] ?? '';
    const isVarargs = index === parameters.length - 1 && hasAccess(member, Access.varargs);
    const name = names?.[index];
    list += (index ? ', ' : '') + (isVarargs ? type.replace(/\[\]$/, '...') : type);
    if (name) list += ` ${printSelectorName(name)}`;
  }
  const head =
    member.kind === 'constructor'
      ? printSelectorName(lastNameOf(owner.name))
      : `${result} ${member.name === '<clinit>' ? member.name : printSelectorName(member.name)}`;
  return `${typeParameters}${head}(${list})`;
}

interface PrintedTypes {
  /** With a space after them, if there are any. */
  readonly typeParameters: string;
  readonly result: string;
  readonly parameters: readonly string[];
}

/** Holds the printed types of the last member that had this signature or descriptor. */
const lastPrintedFor = memoized((): { descriptor?: string; types?: PrintedTypes } => ({}));

function printedTypesOf(member: Member): PrintedTypes {
  const { descriptor, signature = descriptor, parameters: layout } = member;
  // Where the compiler has added parameters, the descriptor does not say which are printed.
  const last = layout?.total === layout?.types.length ? lastPrintedFor(signature) : {};
  if (last.types && last.descriptor === descriptor) return last.types;
  const { typeParameters, result, parameters } = genericTypesOf(member);
  last.descriptor = descriptor;
  return (last.types = {
    typeParameters: typeParameters.length ? `${printTypeParameters(typeParameters)} ` : '',
    result: printType(result),
    parameters: parameters.map(printType),
  });
}

interface MemberTypes {
  readonly typeParameters: readonly TypeParameter[];
  /** A field's type, or a method's return type. */
  readonly result: GenericType;
  /** The parameters written in the source, without those that the compiler added. */
  readonly parameters: readonly GenericType[];
}

/** Reads the types from the member's generic signature, or from its descriptor if there is no usable signature. */
export function genericTypesOf(member: Member): MemberTypes {
  const signature = parseSignature(member.signature);
  const { types = [], leading = 0, total = 0 } = member.parameters ?? {};
  const declared = signature?.parameters ?? [];
  const own =
    declared.length === total && total > types.length ? declared.slice(leading, leading + types.length) : declared;
  return {
    typeParameters: signature?.typeParameters ?? [],
    result: signature?.types[0] ?? rawType(resultTypeOf(member.descriptor)),
    parameters: own.length === types.length ? own : types.map((type) => rawType(type)),
  };
}

const printWithoutPackage = memoized((name) =>
  printSelectorName(withoutPackage(name).replace(/(?<=\w)\$(?=[A-Z])/g, '.')),
);

export function printType(type: GenericType): string {
  switch (type.kind) {
    case 'primitive':
    case 'variable':
      return printSelectorName(type.name);
    case 'array':
      return `${printType(type.element)}[]`;
    case 'wildcard':
      return type.bound ? `? ${type.relation ?? 'extends'} ${printType(type.bound)}` : '?';
    case 'class': {
      const name = type.outer
        ? `${printType(type.outer)}.${printSelectorName(type.name.slice(type.outer.name.length + 1))}`
        : printWithoutPackage(type.name);
      if (type.arguments.length === 0) return name;
      return `${type.arguments.reduce((text, each, at) => text + (at ? ', ' : '<') + printType(each), name)}>`;
    }
  }
}

function printTypeParameters(parameters: readonly TypeParameter[] = []): string {
  const printed = parameters.map(({ name, bounds }) => {
    const said = bounds.flatMap((bound) =>
      !bound || (bound.kind === 'class' && bound.name === 'java.lang.Object') ? [] : bound,
    );
    return printSelectorName(name) + (said.length ? ` extends ${said.map(printType).join(' & ')}` : '');
  });
  return printed.length ? `<${printed.join(', ')}>` : '';
}
