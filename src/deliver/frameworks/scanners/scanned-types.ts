// The annotations by which scanners pick classes.
import type { Declarations } from '../../../language/resolve/types/declarations.js';

export const ofSpring = 'org\\.springframework\\.';
export const ofEnterprise = '(?:javax|jakarta)\\.';

export const beanDiscoveryTypes = new RegExp(
  `^${ofEnterprise}(?:enterprise\\.(?:context\\.(?:\\w+Scoped|NormalScope|Dependent)|inject\\.(?:Stereotype|Vetoed))|inject\\.Named|interceptor\\.Interceptor|decorator\\.Decorator)$`,
);
export const entityTypes = new RegExp(
  `^${ofEnterprise}persistence\\.(?:Entity|Embeddable|MappedSuperclass|Converter)$`,
);

/** Whether the type is one of `wanted`, or has one as a meta-annotation at any depth. */
export function standsFor(type: string, wanted: RegExp, declarations: Declarations): boolean {
  return withMetaTypes(type, declarations).some((each) => wanted.test(each));
}

export function withMetaTypes(type: string, declarations: Declarations): string[] {
  const types = new Set([type]);
  for (const name of types)
    for (const meta of declarations.annotationType(name)?.metaAnnotations ?? []) types.add(meta.type);
  return [...types];
}
