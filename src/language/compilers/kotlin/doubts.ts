// From Kotlin 2.4 on, and by an option before, one annotation on a constructor's `val` goes to two sites:
//
//     class User(@A val name: String)                   // the parameter, and the property or its field
//     class User(@param:A @field:A val name: String)    // two annotations, and the same class file
import { sameAnnotation } from '../../../model/annotation.js';
import type { Outcome } from '../../../model/change.js';
import { sameSite, sameWithinMember, type Site } from '../../../model/site.js';
import { likelyCopy, type Doubt } from '../compiler.js';
import { kotlinClassOf } from './kotlin-class.js';

const reason = "kotlinc can put one annotation both on a constructor's parameter and on the property that it declares";

export function propertyDoubts({ site, old }: Outcome): Doubt[] {
  if (!old || !site.member || site.position) return [];
  const hasOld = (other: Site): boolean =>
    (site.owner.annotations.get(other.member) ?? []).some(
      (stored) => sameWithinMember(stored, other) && sameAnnotation(stored.annotation, old),
    );
  return counterpartsOf(site)
    .filter(hasOld)
    .map((copy) => likelyCopy(copy, reason));
}

function counterpartsOf(site: Site): Site[] {
  const { owner } = site;
  const kotlinClass = kotlinClassOf(owner);
  const { metadata, primaryConstructor } = kotlinClass;
  const parameters = metadata?.constructors.find((each) => each.isPrimaryConstructor)?.parameters ?? [];
  return parameters.flatMap(({ name }, parameter) => {
    const property = metadata?.properties.find((each) => each.name === name && !each.receiver);
    if (!property || !primaryConstructor) return [];
    const onParameter = { owner, member: primaryConstructor, parameter };
    const onProperty = [property.field, property.annotationsMethod]
      .flatMap((each) => kotlinClass.memberAt(each) ?? [])
      .map((member) => ({ owner, member }));
    if (sameSite(site, onParameter)) return onProperty;
    return onProperty.some((each) => sameSite(each, site)) ? [onParameter] : [];
  });
}
