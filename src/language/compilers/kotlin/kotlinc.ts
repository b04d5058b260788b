// kotlinc, which describes each class a second time in `@kotlin.Metadata`.
import type { Compiler } from '../compiler.js';
import { kotlinCopiesElsewhere, kotlinCopiesIn } from './copies.js';
import { propertyDoubts } from './doubts.js';
import { finishKotlinClass, kotlinRelatives } from './finish-class.js';
import { relatedClassesOf } from './kotlin-class.js';
import { metadataAnnotationOf } from './metadata/header.js';
import { propertySpellings, withPropertyMethods } from './properties.js';
import { declaredInKotlin, isAddedParameter, kotlinSpellings } from './source-names.js';
import { kotlinAllows, kotlinTargetRefusal } from './targets.js';

export const kotlinc: Compiler = {
  appliesTo: (model) => metadataAnnotationOf(model) !== undefined,
  copies: {
    keepsKinds: true,
    copiedMembers: kotlinCopiesIn,
    companionsOf: relatedClassesOf,
    elsewhere: kotlinCopiesElsewhere,
  },
  inheritedCopies: { markerSuffix: '.kotlin_module', of: kotlinCopiesElsewhere },
  names: {
    spellingsOf: (site, declarations) => [
      ...kotlinSpellings(site, declarations),
      ...propertySpellings(site, declarations),
    ],
    declaredAs: (site, declarations) =>
      propertySpellings(site, declarations).at(-1) ?? declaredInKotlin(site, declarations),
    isAddedParameter,
    withPropertyMembers: withPropertyMethods,
  },
  targets: { refusal: kotlinTargetRefusal, allows: kotlinAllows, keepsTypesApart: true },
  doubts: propertyDoubts,
  description: { update: finishKotlinClass, relatives: kotlinRelatives },
};
