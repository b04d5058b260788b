// Copies the bounds of a type variable, with their annotations, into each use of the variable, as Jandex does.
import type { GenericType, TypeParameter } from '../../../../classfile/format/signature.js';
import { Access } from '../../../../model/class-model.js';
import type { IndexedClass, IndexedMember } from '../model.js';
import { arrayOf, childrenOf, erasuresOf, mapChildren, newType, plainType, type Type } from '../types.js';

/** Finds a type variable by its name. */
export type Scope = (name: string) => Type | undefined;

export function scopeOf(variables: readonly Type[], outer?: Scope): Scope {
  return (name) => variables.find((variable) => variable.name === name) ?? outer?.(name);
}

export function typeOf(generic: GenericType, scope: Scope): Type {
  switch (generic.kind) {
    case 'primitive':
      return plainType(generic.name);
    case 'variable':
      return scope(generic.name) ?? newType('unresolved', generic.name);
    case 'array': {
      const element = typeOf(generic.element, scope);
      return element.dimensions ? { ...element, dimensions: element.dimensions + 1 } : arrayOf(element, 1);
    }
    case 'wildcard':
      return newType('wildcard', generic.relation ?? 'extends', generic.bound ? [typeOf(generic.bound, scope)] : []);
    case 'class': {
      const owner = generic.outer && typeOf(generic.outer, scope);
      if (generic.arguments.length === 0 && owner?.kind !== 'parameterized') return newType('class', generic.name);
      const parts = generic.arguments.map((argument) => typeOf(argument, scope));
      return { ...newType('parameterized', generic.name, parts), owner };
    }
  }
}

/** In a recursive bound, as in `T extends Comparable<T>`, the use of the type variable becomes a reference. */
export function typeParametersOf(parameters: readonly TypeParameter[], className: string, outer?: Scope): Type[] {
  const variables: Type[] = [];
  for (const { name, bounds } of parameters) {
    const scope: Scope = (wanted) => (wanted === name ? undefined : scopeOf(variables, outer)(wanted));
    const parts = bounds.flatMap((bound) => (bound ? typeOf(bound, scope) : []));
    variables.push({ ...newType('variable', name, parts), lacksClassBound: !bounds[0] });
  }
  const own = scopeOf(variables);
  const isRecursive = (type: Type, within: readonly string[]): boolean => {
    if (isVariable(type) || type.kind === 'reference') {
      if (within.includes(type.name)) return true;
      const bounds = (type.kind === 'unresolved' ? own(type.name) : type)?.parts ?? [];
      return bounds.some((bound) => isRecursive(bound, [...within, type.name]));
    }
    return childrenOf(type).some((child) => isRecursive(child, within));
  };
  variables.forEach((variable, at) => {
    const recursive = isRecursive(variable, []);
    const resolve = (type: Type): Type => {
      if (type.kind !== 'unresolved') return mapChildren(type, resolve);
      if (recursive && own(type.name)) return { ...newType('reference', type.name), className };
      return own(type.name) ?? outer?.(type.name) ?? type;
    };
    variables[at] = resolve(variable);
  });
  return variables;
}

/** Copies the annotated bounds into each use of a type variable. The enclosing classes must have been indexed first. */
export function spreadVariables(indexed: IndexedClass, classes: ReadonlyMap<string, IndexedClass>): void {
  const inClass = completeParameters(indexed.typeParameters, scopeAround(indexed, classes));
  indexed.superType &&= spread(indexed.superType, inClass);
  indexed.interfaces = indexed.interfaces.map((type) => spread(type, inClass));
  for (const member of [...indexed.fields.sorted, ...indexed.components.sorted])
    member.type = spread(member.type, inClass);
  for (const method of indexed.methods.sorted) {
    const scope = completeParameters(method.typeParameters, isStatic(method) ? undefined : inClass);
    method.type = spread(method.type, scope);
    method.receiver &&= spread(method.receiver, scope);
    method.parameters = method.parameters.map((type) => spread(type, scope));
    method.exceptions = method.exceptions.map((type) => spread(type, scope));
  }
}

function isVariable({ kind }: Type): boolean {
  return kind === 'variable' || kind === 'unresolved';
}

function isStatic({ flags }: IndexedClass | IndexedMember): boolean {
  return (flags & Access.static) !== 0;
}

function completeParameters(variables: Type[], outer: Scope | undefined): Scope {
  const scope = scopeOf(variables, outer);
  variables.forEach((variable, at) => {
    const withBounds = mapChildren(variable, (bound) => spread(bound, scope));
    variables[at] = linked(withBounds, scope);
  });
  return scope;
}

function spread(type: Type, scope: Scope): Type {
  if (!isVariable(type)) return mapChildren(type, (child) => spread(child, scope));
  const variable = scope(type.name);
  return linked(variable ? { ...variable, annotations: type.annotations } : type, scope);
}

/** A copy of the type in which each reference leads to the innermost type variable of its name. */
function linked(type: Type, scope: Scope): Type {
  if (type.kind === 'reference') return { ...type, follow: () => scope(type.name) };
  const inner: Scope = type.kind === 'variable' ? (name) => (name === type.name ? copy : scope(name)) : scope;
  const copy: Type = mapChildren(type, (child) => linked(child, inner));
  return copy;
}

/** The type variables of the classes and methods that a class is declared in, as far as the index has them. */
function scopeAround(inner: IndexedClass, classes: ReadonlyMap<string, IndexedClass>): Scope {
  const variables: Type[] = [];
  const seen = new Set<IndexedClass>();
  for (let current = inner; !isStatic(current) && !seen.has(current);) {
    seen.add(current);
    const { enclosingClass, method } = current.nesting ?? {};
    const outer = classes.get(enclosingClass ?? method?.owner ?? '');
    if (!outer) break;
    if (!enclosingClass && method) {
      const wanted = erasuresOf(method.parameters);
      const found = outer.methods.sorted.find(
        ({ name, parameters }) => name === method.name && erasuresOf(parameters) === wanted,
      );
      variables.push(...(found?.typeParameters ?? []));
      if (!found || isStatic(found)) break;
    }
    variables.push(...outer.typeParameters);
    current = outer;
  }
  return scopeOf(variables);
}
