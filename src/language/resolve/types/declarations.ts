import {
  containedIn,
  elementValue,
  sameValue,
  type Annotation,
  type Constant,
  type Value,
} from '../../../model/annotation.js';
import { Access, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { cached } from '../../../model/collections.js';
import { isPrimitive } from '../../../model/descriptor.js';
import { aliasesOf, hasExclusiveAliases } from './aliases.js';
import { annotationTypeOf, type AnnotationType } from './annotation-type.js';
import { isJdkName } from './builtins.js';
import type { ClassFinder } from './class-finder.js';

const arraySupertypes = ['java.lang.Object', 'java.lang.Cloneable', 'java.io.Serializable'];

/** Each rule has declarations of its own, but they all find the same model for a type that no rule has edited. */
const typesByModel = new WeakMap<ClassModel, AnnotationType>();

/**
 * Looks up what javac would know about the types in an edit. A result of undefined always means "not found", never
 * "no".
 */
export class Declarations {
  private readonly types = new Map<string, AnnotationType | undefined>();
  private readonly hierarchies = new Map<string, Hierarchy>();
  private readonly aliasGroups = new Map<string, ReadonlyMap<string, readonly string[]>>();

  constructor(readonly finder: ClassFinder) {}

  classNamed(name: string): ClassModel | undefined {
    return this.finder.find(name)?.model;
  }

  /** The class, if it is one that an edit can change. */
  inputClassNamed(name: string): ClassModel | undefined {
    const found = this.finder.find(name);
    return found?.origin === 'input' ? found.model : undefined;
  }

  annotationType(name: string): AnnotationType | undefined {
    return cached(this.types, name, () => {
      const model = this.classNamed(name);
      return model && hasAccess(model, Access.annotation)
        ? cached(typesByModel, model, () => annotationTypeOf(model))
        : undefined;
    });
  }

  /** Whether javac stores the uses of this type for reflection to see (JLS 9.6.4.2). */
  isVisible(type: string): boolean | undefined {
    const declared = this.annotationType(type);
    return declared && declared.retention === 'RUNTIME';
  }

  enumConstants(name: string): string[] | undefined {
    const model = this.classNamed(name);
    if (!model || !hasAccess(model, Access.enum)) return undefined;
    return model.members
      .filter((member) => member.kind === 'field' && hasAccess(member, Access.enum))
      .map((member) => member.name);
  }

  /** The fields of a class and of its supertypes, the nearest first. */
  fieldsOf(name: string): Member[] {
    return [...this.hierarchyOf(name).names]
      .flatMap((type) => this.classNamed(type)?.members ?? [])
      .filter((member) => member.kind === 'field');
  }

  /**
   * The constant value of each field, inherited ones included. A field that is not a constant gives undefined. It is
   * listed because it hides a supertype's constant of the same name.
   */
  constantsOf(name: string): Map<string, () => Constant | undefined> {
    const fields = this.fieldsOf(name);
    const isConstant = (field: Member): boolean => hasAccess(field, Access.static) && hasAccess(field, Access.final);
    return new Map(
      fields.reverse().map((field) => [field.name, () => (isConstant(field) ? field.initialValue : undefined)]),
    );
  }

  /** The other names of an element, by Spring's `@AliasFor`. */
  aliases(type: string, element: string): readonly string[] {
    const groups = cached(this.aliasGroups, type, () => aliasesOf(type, (name) => this.annotationType(name)));
    return groups.get(element) ?? [];
  }

  /** What a program would read: the stored value, that of an alias, or the default. */
  effectiveValue(annotation: Annotation, element: string): Value | undefined {
    const aliases = this.aliases(annotation.type, element);
    const deciding = aliases.length
      ? [element, ...aliases].find((name) => this.overridesDefault(annotation, name))
      : element;
    return elementValue(annotation, deciding ?? element) ?? this.defaultOf(annotation, element);
  }

  private defaultOf({ type }: Annotation, element: string): Value | undefined {
    return this.annotationType(type)?.elements.get(element)?.defaultValue;
  }

  /** Spring ignores an alias that holds its default: `@M(value = {}, path = "/a")` means `/a`. */
  private overridesDefault(annotation: Annotation, element: string): boolean {
    const value = elementValue(annotation, element);
    return value !== undefined && !sameValue(value, this.defaultOf(annotation, element));
  }

  /** Whether an element has its default while one of its aliases has another value. Setting it would then conflict. */
  isOverruledAlias(annotation: Annotation, element: string): boolean {
    const decides = (name: string): boolean => this.overridesDefault(annotation, name);
    return this.aliases(annotation.type, element).some(decides) && !decides(element);
  }

  /** Why the framework that reads this annotation would refuse two of its elements together. */
  aliasConflict(annotation: Annotation): { readonly element: string; readonly message: string } | undefined {
    const { type, elements } = annotation;
    for (const [index, { name, value }] of elements.entries()) {
      for (const rival of elements.slice(0, index).filter((other) => this.aliases(type, name).includes(other.name))) {
        const pair = `\`${rival.name}\` and \`${name}\``;
        if (hasExclusiveAliases(type)) {
          const message = `${pair} exclude each other, and a servlet container does not start with both; give one`;
          return { element: name, message };
        }
        const bothCount = this.overridesDefault(annotation, name) && this.overridesDefault(annotation, rival.name);
        if (bothCount && !sameValue(value, rival.value)) {
          return { element: name, message: `${pair} are aliases, and Spring refuses different values; give one` };
        }
      }
    }
    return undefined;
  }

  /** Whether an annotation is the `@Repeatable` container of the annotations in its `value`. */
  isContainer(annotation: Annotation): boolean | undefined {
    const [first] = containedIn(annotation);
    if (!first) return false;
    const declared = this.annotationType(first.type);
    return declared && declared.container === annotation.type;
  }

  /** A type's supertypes. A caller that has the type's model passes it as `self`, which saves a lookup. */
  hierarchyOf(type: string, self?: ClassModel): Hierarchy {
    const walk = (): Hierarchy => {
      const names = new Set([type]);
      const missing = [];
      for (const name of names) {
        const model = name === self?.name ? self : name === 'java.lang.Object' ? null : this.classNamed(name);
        if (model === undefined) missing.push(name);
        for (const supertype of model ? [model.superName ?? name, ...model.interfaces] : []) names.add(supertype);
      }
      return { names, missing };
    };
    return self ? walk() : cached(this.hierarchies, type, walk);
  }

  isSubtype(type: string, supertype: string): boolean | undefined {
    if (type === supertype) return true;
    if (type.endsWith('[]')) {
      if (!supertype.endsWith('[]')) return arraySupertypes.includes(supertype);
      return this.isSubtype(type.slice(0, -2), supertype.slice(0, -2));
    }
    if (isPrimitive(type) || isPrimitive(supertype) || supertype.endsWith('[]')) return false;
    const { names, missing } = this.hierarchyOf(type);
    if (supertype === 'java.lang.Object' || names.has(supertype)) return true;
    return missing.some((name) => mayExtend(name, supertype)) ? undefined : false;
  }
}

interface Hierarchy {
  /** A type and all its known supertypes, the nearest first. */
  readonly names: ReadonlySet<string>;
  /** The types among `names` that were not found. They may have further supertypes. */
  readonly missing: readonly string[];
}

/** Whether a class that was not found could extend `supertype`. A JDK class extends only JDK classes. */
export function mayExtend(missing: string, supertype: string): boolean {
  return !isJdkName(missing) || isJdkName(supertype);
}
