// kotlinc, which describes each class a second time in `@kotlin.Metadata`.
import type { Compiler } from '../compiler.js';
import { kotlinCopiesElsewhere, kotlinCopiesIn } from './copies.js';
import { propertyDoubts } from './doubts.js';
import { finishKotlinClass, kotlinRelatives } from './finish-class.js';
import { relatedClassesOf } from './kotlin-class.js';
import { metadataAnnotationOf } from './metadata/header.js';
import { propertySpellings, withPropertyMethods } from './properties.js';
import { isAddedParameter, kotlinSpellings } from './source-names.js';
import { kotlinAllows, kotlinTargetRefusal } from './targets.js';

export const kotlinc: Compiler = {
  appliesTo: (model) => metadataAnnotationOf(model) !== undefined,
  replacesJavac: true,
  copiedMembers: kotlinCopiesIn,
  copiesElsewhere: kotlinCopiesElsewhere,
  foreignCopies: { traceSuffix: '.kotlin_module', of: kotlinCopiesElsewhere },
  doubts: propertyDoubts,
  companionsOf: relatedClassesOf,
  sourceSpellings: (site, declarations) => [
    ...kotlinSpellings(site, declarations),
    ...propertySpellings(site, declarations),
  ],
  addedParameter: isAddedParameter,
  withPropertyMembers: withPropertyMethods,
  allows: kotlinAllows,
  keepsTypesApart: true,
  refusal: kotlinTargetRefusal,
  finish: finishKotlinClass,
  finishedWith: kotlinRelatives,
};
