import { parseSignature, type GenericType } from '../../../classfile/format/signature.js';
import { elementValue, itemsOf, type Annotation, type Value } from '../../../model/annotation.js';
import { Access, declarationAnnotations, hasAccess, type ClassModel, type Member } from '../../../model/class-model.js';
import { resultTypeOf } from '../../../model/descriptor.js';
import { Meta } from './builtins.js';

export interface ElementDeclaration {
  readonly name: string;
  /** Erased, such as `java.lang.String[]`. */
  readonly type: string;
  /** For `Class<X>` and arrays of it, the `X`. */
  readonly classArgument: GenericType | undefined;
  readonly defaultValue: Value | undefined;
  readonly member: Member;
}

/** What an `@interface` declares (JLS 9.6). */
export interface AnnotationType {
  readonly name: string;
  readonly model: ClassModel;
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly retention: string;
  /** The names of `ElementType` constants; undefined without `@Target`. */
  readonly targets: readonly string[] | undefined;
  readonly container: string | undefined;
  readonly metaAnnotations: readonly Annotation[];
}

export function annotationTypeOf(model: ClassModel): AnnotationType {
  const metaAnnotations = declarationAnnotations(model);
  const valueOf = (type: string): Value | undefined => {
    const annotation = metaAnnotations.find((candidate) => candidate.type === type);
    return annotation && elementValue(annotation, 'value');
  };
  const [target, repeatable] = [valueOf(Meta.target), valueOf(Meta.repeatable)];
  const elements = model.members
    .filter((each) => each.kind === 'method' && hasAccess(each, Access.abstract) && each.descriptor.startsWith('()'))
    .map((member) => ({
      name: member.name,
      type: resultTypeOf(member.descriptor),
      classArgument: classArgumentOf(member),
      defaultValue: model.defaults.get(member),
      member,
    }));
  return {
    name: model.name,
    model,
    elements: new Map(elements.map((element) => [element.name, element])),
    retention: constantNames(valueOf(Meta.retention))[0] ?? 'CLASS',
    targets: target && constantNames(target),
    container: repeatable?.kind === 'class' ? repeatable.type : undefined,
    metaAnnotations,
  };
}

/** The names of the enum constants in a value. */
export function constantNames(value: Value | undefined): string[] {
  return itemsOf(value).flatMap((item) => (item.kind === 'enum' ? item.name : []));
}

function classArgumentOf({ signature }: Member): GenericType | undefined {
  const type = parseSignature(signature)?.types[0];
  const base = type?.kind === 'array' ? type.element : type;
  return base?.kind === 'class' ? base.arguments[0] : undefined;
}

export function hasMeta({ metaAnnotations }: AnnotationType, meta: string): boolean {
  return metaAnnotations.some(({ type }) => type === meta);
}

/** JLS 9.6.4.1. Without `@Target`, an annotation fits every declaration and no type use. */
export function allowsTarget({ targets }: AnnotationType, target: string): boolean {
  if (!targets) return target !== 'TYPE_USE';
  const wider: Record<string, string[]> = {
    ANNOTATION_TYPE: ['TYPE', 'TYPE_USE'],
    TYPE: ['TYPE_USE'],
    TYPE_PARAMETER: ['TYPE_USE'],
  };
  return [target, ...(wider[target] ?? [])].some((candidate) => targets.includes(candidate));
}
