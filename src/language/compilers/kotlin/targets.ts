// `@kotlin.annotation.Target`, which tells apart what Java's `@Target` cannot: properties, accessors and functions.
import { elementValue } from '../../../model/annotation.js';
import { Access, hasAccess } from '../../../model/class-model.js';
import type { Site } from '../../../model/site.js';
import { constantNames, type AnnotationType } from '../../resolve/types/annotation-type.js';
import type { Declarations } from '../../resolve/types/declarations.js';
import { readKotlinMetadata } from './metadata/declarations.js';
import { metadataAnnotationOf } from './metadata/header.js';
import { isAnnotationsMethod, isSameMethod } from './properties.js';

/** Whether kotlinc takes an annotation at a site where Java's `@Target` would not. */
export function kotlinAllows(declared: AnnotationType, site: Site): boolean {
  if (!site.member || site.parameter !== undefined || site.position) return false;
  // For a property, `kotlinTargetRefusal` decides, since it can give the reason in Kotlin's terms.
  if (isAnnotationsMethod(site.member)) return true;
  const isEnumEntry = site.member.kind === 'field' && hasAccess(site.member, Access.enum);
  return isEnumEntry && kotlinTargetsOf(declared)?.includes('PROPERTY') === true;
}

export function kotlinTargetRefusal(type: string, site: Site, declarations: Declarations): string | undefined {
  const declared = declarations.annotationType(type);
  const target = declared && targetOf(site);
  if (!declared || !target) return undefined;
  const allowed = kotlinTargetsOf(declared);
  const refusal = `@${type} cannot stand on this ${target.toLowerCase().replace('_', ' ')}`;
  if (allowed?.includes(target)) return undefined;
  if (allowed) return `${refusal}: its @kotlin.annotation.Target is {${allowed.join(', ')}}`;
  if (target === 'TYPEALIAS') return `${refusal}: it has no @kotlin.annotation.Target with TYPEALIAS`;
  const isForJava = declared.targets !== undefined && !metadataAnnotationOf(declared.model);
  return target === 'PROPERTY' && isForJava
    ? `${refusal}, as Java's @Target knows no properties; select the field, the getter or the constructor's parameter`
    : undefined;
}

function kotlinTargetsOf({ metaAnnotations }: AnnotationType): string[] | undefined {
  const target = metaAnnotations.find(({ type }) => type === 'kotlin.annotation.Target');
  return target && constantNames(elementValue(target, 'allowedTargets'));
}

/** Kotlin's `AnnotationTarget` for a method. Java's `@Target` calls them all `METHOD`. */
function targetOf({ owner, member, parameter, position }: Site): string | undefined {
  if (member?.kind !== 'method' || parameter !== undefined || position) return undefined;
  const { functions = [], properties = [], typeAliases = [] } = readKotlinMetadata(owner) ?? {};
  if (isAnnotationsMethod(member)) {
    return typeAliases.some((alias) => member.name === `${alias}$annotations`) ? 'TYPEALIAS' : 'PROPERTY';
  }
  if (properties.some(({ getter }) => isSameMethod(getter, member))) return 'PROPERTY_GETTER';
  if (properties.some(({ setter }) => isSameMethod(setter, member))) return 'PROPERTY_SETTER';
  return functions.some(({ method }) => isSameMethod(method, member)) ? 'FUNCTION' : undefined;
}
