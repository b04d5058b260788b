// The stereotypes that spring-context-indexer finds for a class.
import { Access, hasAccess, lastNameOf, packageOf, type ClassModel } from '../../../model/class-model.js';
import { annotationTypesOn, isInherited, isSeenByProcessors, nestingOf, type SeenClass } from '../indexed-classes.js';

export const indexed = 'org.springframework.stereotype.Indexed';
export const component = 'org.springframework.stereotype.Component';

/** The meta-annotations that matter on Spring's own types, for a JAR that is edited without Spring on the class path. */
const knownMetaAnnotations = new Map<string, readonly string[]>([
  [indexed, []],
  [component, [indexed]],
  ...[
    'stereotype.Service',
    'stereotype.Repository',
    'stereotype.Controller',
    'context.annotation.Configuration',
    'web.bind.annotation.RestController',
    'web.bind.annotation.ControllerAdvice',
    'web.bind.annotation.RestControllerAdvice',
    'boot.autoconfigure.AutoConfiguration',
  ].map((name) => [`org.springframework.${name}`, [component]] as const),
]);

export interface Stereotypes {
  readonly names: readonly string[];
  /** Annotations and supertypes that were not found, and that could add further stereotypes. */
  readonly missingAnnotations: readonly string[];
  readonly missingSupertypes: readonly string[];
}

/** The indexer treats every `javax` and `jakarta` annotation as a stereotype, without looking for `@Indexed`. */
export function isStandard(type: string): boolean {
  return /^(?:javax|jakarta)\./.test(type);
}

export function isRecordOrEnum(model: ClassModel): boolean {
  return hasAccess(model, Access.enum) || model.superName === 'java.lang.Record';
}

/** The key of a class in the file. The indexer writes `$` for the innermost nesting only: `a.B.C$D`. */
export function keyOf(model: ClassModel): string {
  if (isPackageInfo(model)) return packageOf(model.name);
  const [self, ...around] = nestingOf(model);
  if (!self) return model.name;
  const outerNames = around.map(({ simpleName }) => simpleName).reverse();
  return `${[(around.at(-1) ?? self).outer, ...outerNames].join('.')}$${self.simpleName}`;
}

export function stereotypesOf(seen: SeenClass): Stereotypes {
  const { model, declarations } = seen;
  const none = { names: [], missingAnnotations: [], missingSupertypes: [] };
  if (isPackageInfo(model)) return { ...none, names: ['package-info'] };
  const isStatic = nestingOf(model).every((nested) => hasAccess(nested, Access.static));
  if (hasAccess(model, Access.annotation) || !isSeenByProcessors(model) || !isStatic) return none;

  const [names, visited, missingAnnotations] = [new Set<string>(), new Set<string>(), new Array<string>()];
  const nameOf = (type: string): string => keyOf(declarations.classNamed(type) ?? { ...model, name: type });
  const visit = (owner: string, types: readonly string[]): void => {
    for (const type of types) {
      if (type === indexed) names.add(nameOf(owner));
      if (visited.has(type) || isPlatformType(type)) continue;
      visited.add(type);
      const declared = declarations.classNamed(type);
      const metaAnnotations = declared ? annotationTypesOn(declared) : knownMetaAnnotations.get(type);
      if (metaAnnotations) visit(type, metaAnnotations);
      else missingAnnotations.push(type);
    }
  };
  const present = annotationsPresentOn(seen);
  visit(model.name, present);

  const hierarchy = declarations.hierarchyOf(model.name, model);
  for (const type of hierarchy.names) {
    const supertype = type === model.name ? model : declarations.classNamed(type);
    if (supertype && annotationTypesOn(supertype).includes(indexed)) names.add(keyOf(supertype));
  }
  if (!isRecordOrEnum(model)) for (const type of present.filter(isStandard)) names.add(nameOf(type));
  const missingSupertypes = hierarchy.missing.filter((type) => !isPlatformType(type));
  return { names: [...names], missingAnnotations, missingSupertypes };
}

/** The annotation types on a class, inherited ones first, as `Elements.getAllAnnotationMirrors` gives them. */
function annotationsPresentOn({ model, declarations }: SeenClass): string[] {
  const types = annotationTypesOn(model);
  const superNames = new Set([model.superName]);
  for (const name of superNames) {
    const superclass = name === undefined ? undefined : declarations.classNamed(name);
    if (!superclass) break;
    types.unshift(...annotationTypesOn(superclass).filter((type) => isInherited(type, declarations)));
    superNames.add(superclass.superName);
  }
  return types;
}

/** Types in these packages have no Spring annotations, so they need not be looked up. */
function isPlatformType(type: string): boolean {
  return /^(?:java|javax|jakarta|jdk|kotlin|scala|groovy|lombok)\./.test(type);
}

function isPackageInfo({ name }: ClassModel): boolean {
  return lastNameOf(name) === 'package-info';
}
