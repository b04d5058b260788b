// Copies in generated classes that the engine has left as they are, because they were not certain.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { propertyNameOf } from '../../language/compilers/generators/derived-names.js';
import { isMarker } from '../../language/compilers/generators/signs.js';
import { sameAnnotation, type Annotation } from '../../model/annotation.js';
import type { ClassModel } from '../../model/class-model.js';
import { withRepetitions } from '../../model/nested-annotation.js';
import { storedAnnotations, type Site } from '../../model/site.js';
import { plainValuesIn, type AnnotationEdit, type Origin } from './annotation-edits.js';
import type { DerivedClass } from './derived-classes.js';

export interface LikelyCopy {
  readonly edit: AnnotationEdit;
  readonly copy: Site;
}

/** The sites of a derived class whose annotation seems to repeat, or to override, an edited one. */
export function likelyCopiesIn(derived: DerivedClass, origin: Origin): LikelyCopy[] {
  const { model, signs } = derived;
  if (!signs.looksGenerated && (signs.trigger === undefined || !derived.fitsGenerator)) return [];
  const inDerived = storedAnnotations(model).filter(({ site }) => !site.member?.bridged);
  return origin.edits.flatMap((edit) => {
    if (isAdvisory(edit.type) || isMarker(edit.type) || edit.position) return [];
    const copies = inDerived.filter(({ site, stored }) => {
      const ofType = withRepetitions(stored.annotation).filter(({ type }) => type === edit.type);
      const has = (wanted: Annotation | undefined): boolean =>
        wanted !== undefined && ofType.some((each) => sameAnnotation(each, wanted));
      if (ofType.length === 0 || site.position) return false;
      if (!correspondsTo(edit, site)) return has(edit.old) && isRecognisable(edit, origin.model);
      // Any other annotation of this type hides the new one there, also one that the generator wrote itself.
      return has(edit.old) || (edit.new !== undefined && !has(edit.new) && (derived.isPartOfSubtype || !edit.old));
    });
    return copies.map(({ site }) => ({ edit, copy: site }));
  });
}

function correspondsTo({ member, parameter }: AnnotationEdit, site: Site): boolean {
  if (!member || !site.member) return !member && !site.member;
  if (parameter !== undefined) return site.member.name === member.name && site.parameter === parameter;
  return propertyNameOf(site.member.name) === propertyNameOf(member.name);
}

/** Whether the old annotation has values, and no other member has an equal one. Its copy is then known anywhere. */
function isRecognisable({ old }: AnnotationEdit, origin: ClassModel): boolean {
  const equal = storedAnnotations(origin).filter(({ stored }) => old && sameAnnotation(stored.annotation, old));
  return (
    plainValuesIn(old).length > 0 &&
    new Set(equal.map(({ site }) => site.member && propertyNameOf(site.member.name))).size === 1
  );
}
