// Where javac would store an annotation written at a target, and whether javac would accept it there (JLS 9.6.4.1).
import type { SourceView } from '../../../language/compilers/source-view.js';
import { allowsTarget, type AnnotationType } from '../../../language/resolve/types/annotation-type.js';
import { headPosition } from '../../../language/resolve/types/type-positions.js';
import { Access, hasAccess, type StoredAnnotation } from '../../../model/class-model.js';
import { baseTypeOf, isPrimitive, resultTypeOf } from '../../../model/descriptor.js';
import { fail } from '../../../model/diagnostic.js';
import { kindOf, type Site } from '../../../model/site.js';
import type { Target } from '../../select/instances.js';
import type { Step } from '../step.js';

/** The `ElementType` that a site is. */
function elementTypeOf(site: Site): string {
  const kind = kindOf(site);
  if (kind === 'class') return hasAccess(site.owner, Access.annotation) ? 'ANNOTATION_TYPE' : 'TYPE';
  return site.position?.target === 'type-parameter' ? 'TYPE_PARAMETER' : kind.toUpperCase().replace('-', '_');
}

/** Whether the compiler of the site's class accepts an annotation of this type at the site. */
export function fitsAt(declared: AnnotationType, site: Site, source: SourceView): boolean {
  return (
    allowsTarget(declared, elementTypeOf(site)) ||
    source.targetRulesAt(site).some((each) => each.allows?.(declared, site))
  );
}

/** The annotation that a new one replaces. */
export interface Predecessor {
  readonly sites: readonly Site[];
  readonly stored?: readonly StoredAnnotation[];
  readonly declared: AnnotationType | undefined;
}

export function sitesFor(step: Step, target: Target, declared: AnnotationType, old?: Predecessor): Site[] {
  const { source } = step.state;
  const isTypeAnnotation = allowsTarget(declared, 'TYPE_USE');
  const wasOnlyOnTypes = old?.sites.every(({ position }) => position);
  // The source had `java.lang.@A String s`. For `@A String s`, javac would have stored `A` on the declaration too.
  const isInsideType =
    wasOnlyOnTypes &&
    target.copies.some((copy) => !copy.position && old?.declared && allowsTarget(old.declared, elementTypeOf(copy)));
  const sites = target.copies.flatMap((copy): Site[] => {
    if (copy.member?.name === '<clinit>' && !copy.position) return [];
    // An enum constant has no type in the source, and javac stores a type annotation on the constant itself.
    if (copy.member?.kind === 'field' && hasAccess(copy.member, Access.enum) && !copy.position) {
      return isTypeAnnotation || fitsAt(declared, copy, source) ? [copy] : [];
    }
    const former = old?.sites.find(
      (site) => site.member === copy.member && site.parameter === copy.parameter && site.position,
    );
    const fits = !isInsideType && fitsAt(declared, copy, source);
    const position =
      isTypeAnnotation &&
      !(fits && source.targetRulesAt(copy).some(({ keepsTypesApart }) => keepsTypesApart)) &&
      !copy.position &&
      (former?.position ?? headPosition(source.originalOf(copy), step.declarations));
    return [...(fits ? [copy] : []), ...(position ? [{ ...copy, position }] : [])];
  });
  // A class that only has copies need not accept the annotation. The class with the original reports any error.
  if (sites.length === 0 && !step.selection.isHere(target.site)) return [];
  if (sites.length === 0) {
    const allowed = declared.targets
      ? `its @Target is {${declared.targets.join(', ')}}`
      : 'it has no @Target with TYPE_USE';
    const kind = isInsideType ? 'type use' : kindOf(target.site).replace('-', ' ');
    const message = `@${declared.name} cannot stand on this ${kind}: ${allowed}. --kind and --exclude narrow a selection`;
    fail('not-applicable', message);
  }
  if (wasOnlyOnTypes && sites.some(({ position }) => !position) && hasClassType(target.site)) {
    const message = `a replaced type annotation was taken to stand before its declaration, as in \`@A String s\`; had the source \`java.lang.@A String s\`, javac would keep @${declared.name} off the declaration`;
    step.notices.note('source-unknown', message);
  }
  for (const rules of source.targetRulesAt(target.site)) {
    const refusal = rules.refusal(declared.name, target.site, step.declarations);
    if (refusal) fail('not-applicable', refusal);
  }
  return sites;
}

/** Whether the declared type is a class or an array of one. Only then can the source have `java.lang.@A String`. */
function hasClassType({ member, parameter }: Site): boolean {
  const type =
    parameter === undefined ? member && resultTypeOf(member.descriptor) : member?.parameters?.types[parameter];
  return type !== undefined && !isPrimitive(baseTypeOf(type));
}
