// kotlinc, which describes each class a second time in `@kotlin.Metadata`.
import { metadataAnnotationOf } from '../kotlin/header.js';
import type { Compiler } from './compiler.js';
import { propertyDoubts } from './kotlin-copies-doubts.js';
import { kotlinCopiesElsewhere, kotlinCopiesIn } from './kotlin-copies.js';
import { finishKotlinClass, kotlinRelatives } from './kotlin-metadata.js';
import { relatedClassesOf } from './kotlin-names-class.js';
import { isAddedParameter, kotlinSpellings } from './kotlin-names.js';
import { propertySpellings, withPropertyMethods } from './kotlin-properties.js';
import { kotlinAllows, kotlinTargetRefusal } from './kotlin-targets.js';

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
